// What the user does, and what follows from it: the text changes, it is read, and then it is solved.

import { offerBuild } from "./building.js";
import * as documents from "./documents.js";
import { current, state } from "./documents.js";
import { showDocument, showReading } from "./editor.js";
import { byId, element, linesOf, showTabs } from "./page.js";
import * as results from "./results.js";
import { ask, Problems } from "./server.js";

const start = JSON.parse(byId("start").textContent);
const PAUSE = 120; // ms after a keystroke, before the text is read
const typed = new Map(); // by key: the fields' text that is not in the document yet
let unclear = []; // mistakes in such text
let queue = Promise.resolve();
let reading = new AbortController();
let timer;
let lastTyped; // the control
let done = ""; // what to say once the results are there
let opensBeside = false;

// Actions run one after the other, each after what was typed before it.
function act(action) {
  clearTimeout(timer);
  queue = queue
    .then(async () => {
      results.showProblems([]);
      try {
        await enterFields();
        await action();
      } catch (error) {
        results.showProblems(linesOf(error));
      }
      showState();
      if (reading.signal.aborted) refresh();
    })
    .catch(reportError);
}

async function enterFields() {
  if (!typed.size) return;
  const [fields, before] = [Object.fromEntries(typed), current().text];
  const answer = await ask("edit", { documents: [current()], fields }).catch((error) => {
    if (!(error instanceof Problems)) throw error;
    return { text: current().text, unclear: Object.keys(fields).map((key) => ({ key, remedy: error.message })) };
  });
  outdate();
  if (current().text !== before) return; // the user has gone on in the text
  unclear = answer.unclear;
  for (const [key, text] of Object.entries(fields)) {
    if (typed.get(key) === text && !unclear.some((own) => own.key === key)) typed.delete(key);
  }
  if (answer.text === current().text) return;
  documents.remember(Object.keys(fields).join());
  current().text = answer.text;
}

function outdate() {
  reading.abort();
  results.outdate();
}

// Whatever changes the documents but typing goes through here. It drops what could not be read of the fields.
function change(how, undoable = true) {
  if (undoable) documents.remember();
  how();
  typed.clear();
  unclear = [];
  outdate();
}

async function refresh() {
  const { signal } = (reading = new AbortController());
  const [own, said] = [current(), done];
  done = "";
  if (own.table) results.say("Reading the table…");
  try {
    const read = await ask("read", { documents: [own] }, signal);
    own.entry = read.entry ?? 0;
    // The field that the user is typing in keeps its spelling.
    const isTyped = ({ key, control }) =>
      typed.has(key) || (control === document.activeElement && control === lastTyped);
    showReading({ ...read, mistakes: [...unclear, ...(read.mistakes ?? [])] }, isTyped);
    if (read.is_valid && !unclear.length) results.solve(said);
    else
      results.giveUp(
        own.table ? "Choose in the menus what the headers mean." : "Mend what is marked, and the series follows.",
      );
    if (read.refusals?.length) results.showProblems(read.refusals);
  } catch (error) {
    if (signal.aborted) return;
    results.showProblems(linesOf(error));
    results.giveUp("");
  }
}

function showState() {
  const own = current();
  showDocument(own);
  const tabs = state.documents.map((each, place) => [each.name, place === state.active, () => act(() => edit(place))]);
  byId("documents").hidden = tabs.length < 2;
  showTabs("documents", [...tabs, ["Close this one", null, () => act(close)]]);
  byId("undo").disabled = !documents.canUndo();
  byId("redo").disabled = !documents.canRedo();
  byId("save").disabled = Boolean(own.table);
  byId("save").classList.toggle("due", !documents.isSaved(own));
  document.title = `${own.name} · gearcat studio`;
  documents.keep();
}

function typing(control) {
  lastTyped = control;
  outdate();
  clearTimeout(timer);
  timer = setTimeout(() => act(() => {}), PAUSE);
}

function edit(place) {
  change(() => (state.active = place), false);
}

function close() {
  change(() =>
    Object.assign(state, {
      documents: state.documents.filter((own) => own !== current()),
      active: 0,
      sideBySide: false,
    }),
  );
}

function open(content, beside) {
  const own = documents.opened(content);
  const leaves = beside ? state.documents.find((other) => other !== current()) : current();
  if (leaves && documents.isChanged(leaves)) done = `${leaves.name} was not saved; Undo brings it back.`;
  change(() => {
    if (beside) Object.assign(state, { documents: [current(), own], active: own.table ? 1 : 0, sideBySide: true });
    else state.documents[state.active] = own;
  });
}

async function upload(file, beside) {
  if (file.size > start.most_bytes) {
    throw new Problems([`${file.name}: it is over the limit of ${start.most_bytes / 2 ** 20} MB; split the file.`]);
  }
  open(await ask(`upload?name=${encodeURIComponent(file.name)}`, file), beside);
}

async function offerFiles(beside) {
  const { examples, files } = await ask("files");
  const choice = (words, asked) => {
    const onclick = () => {
      byId("opening").close();
      act(async () => open(await ask("open", asked), beside));
    };
    return element("button", { onclick }, words);
  };
  opensBeside = beside;
  byId("opening-title").textContent = beside ? `Compare ${current().name} with` : "Open";
  byId("examples").replaceChildren(...Object.entries(examples).map(([example, title]) => choice(title, { example })));
  byId("files").replaceChildren(...files.map((file) => choice(file, { file })));
  byId("opening").showModal();
}

async function rewrite(route, asked, said) {
  const before = current().text;
  const { text } = await ask(route, { documents: [current()], ...asked });
  if (current().text !== before) return;
  done = said;
  change(() => (current().text = text));
}

async function save() {
  if (current().table) return;
  refuseUnclear();
  if (!current().name.toLowerCase().endsWith(".toml") && !documents.digestOf(current())) current().name += ".toml";
  const own = { ...current(), digest: documents.digestOf(current()) };
  documents.markSaved(own, (await ask("save", { documents: [own] })).digest);
  done = `Saved ${own.name}.`;
  results.say(done);
  if (!reading.signal.aborted) done = "";
}

function refuseUnclear() {
  if (unclear.length) throw new Problems(["A field of the form cannot be read; mend it first."]);
}

const derived = (route, beside) => async () => {
  refuseUnclear();
  open(await ask(route, { documents: [current()] }), beside);
};
const travel = (way) => () => {
  lastTyped = null;
  change(unclear.length ? () => {} : way, false);
};
const actions = {
  open: () => offerFiles(false),
  "open-beside": () => offerFiles(true),
  save,
  undo: travel(documents.undo),
  redo: travel(documents.redo),
  "other-satellites": derived("other_satellites", true),
  freeze: derived("freeze"),
  build() {
    refuseUnclear();
    offerBuild();
  },
};
for (const [id, action] of Object.entries(actions)) byId(id).onclick = () => act(action);

results.handlers.take = (design) => act(() => rewrite("take", design, "The design is taken, and stands in the file."));
results.handlers.view = (place, series) =>
  act(() =>
    change(() => {
      state.sideBySide = place === undefined;
      if (state.sideBySide) return;
      state.active = place;
      current().series = series;
    }, false),
  );
byId("series").addEventListener("click", ({ target }) => {
  const edits = target.closest("[data-edits]")?.dataset.edits;
  if (edits && results.isFresh()) act(() => rewrite("edit", { edits: JSON.parse(edits) }, "The advice is applied."));
});

byId("form").onsubmit = (event) => event.preventDefault();
byId("form").oninput = ({ target }) => {
  typed.set(target.closest(".field").dataset.key, target.value);
  typing(target);
};
byId("text").oninput = ({ target }) => {
  documents.remember("text");
  current().text = target.value;
  typed.clear();
  unclear = [];
  typing(target);
};
byId("file-name").oninput = ({ target }) => {
  current().name = target.value;
  typing(target);
};
byId("file-name").addEventListener("keydown", ({ key }) => key === "Enter" && act(save));
byId("table").onchange = ({ target: { dataset, value } }) =>
  act(() =>
    change(() => {
      const { [dataset.header]: _, ...others } = current().columns;
      if (dataset.header) current().columns = value ? { ...others, [dataset.header]: value } : others;
      else current()[dataset.option] = dataset.option === "satellites" ? Number(value) || null : value;
    }),
  );
byId("table").addEventListener(
  "click",
  ({ target }) => target.id === "as-series-file" && act(derived("as_series_file")),
);
byId("upload").onchange = ({ target }) => {
  const [file] = target.files;
  byId("opening").close();
  target.value = "";
  if (file) act(() => upload(file, opensBeside));
};
byId("skip").onclick = () => byId("results").focus();
for (const button of document.querySelectorAll("dialog .close"))
  button.onclick = () => button.closest("dialog").close();

const hasFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!hasFiles(event)) return;
  event.preventDefault();
  const [file] = event.dataTransfer.files;
  const beside = byId("opening").open && opensBeside;
  byId("opening").close();
  act(() => upload(file, beside));
});
addEventListener("keydown", (event) => {
  const name = { s: "save", o: "open", z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
  if (!name || !(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  act(actions[name]);
});
addEventListener("beforeunload", (event) => state.documents.some(documents.isChanged) && event.preventDefault());

documents.restore(start.document);
act(outdate);
