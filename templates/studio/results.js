// The right half of the page. Each request for it gives up the one before, and so its search.

import { current, inRequest, state } from "./documents.js";
import { showFigure } from "./motion.js";
import { byId, fill, linesOf, notices, showProgress, showTabs } from "./page.js";
import { setUpPicker } from "./region.js";
import { ask, follow } from "./server.js";

let [solving, drawing] = [new AbortController(), new AbortController()];
let shownId; // of the document whose results are on the page
export const handlers = {}; // studio.js puts `take` and `view` here

export function say(words) {
  byId("status").textContent = words;
}

export function showProblems(lines) {
  byId("problems").replaceChildren(...notices(lines, "error"));
  if (lines.length) byId("problems").scrollIntoView({ block: "nearest" });
}

// What is shown belongs to an earlier text, so none of its buttons may act.
export function outdate() {
  solving.abort();
  drawing.abort();
  showProgress(byId("progress"), null);
  byId("results").setAttribute("aria-busy", true);
}

export function giveUp(words) {
  showProgress(byId("progress"), null);
  byId("results").setAttribute("aria-busy", false);
  byId("results").classList.add("outdated");
  if (shownId !== current().id) byId("series").hidden = byId("comparison").hidden = true;
  showViews();
  say(words);
}

export const isFresh = () => byId("results").ariaBusy === "false" && !byId("results").classList.contains("outdated");

export async function solve(done = "") {
  const { signal } = (solving = new AbortController());
  const [began, request] = [performance.now(), { ...inRequest(), side_by_side: state.sideBySide }];
  let answered = false;
  try {
    for await (const answer of follow("solve", request, signal)) {
      if (answer.progress && !answered) {
        showProgress(byId("progress"), answer.progress);
        const words = answer.progress.task === "starting" ? "Starting" : `Searching ${answer.progress.task}`;
        say(`${words.trim()}… ${((performance.now() - began) / 1000).toFixed(0)} s`);
      } else if (answer.series) {
        answered = true;
        show(answer, request.documents);
        say(answer.is_final === false ? `${done} Looking for advice…` : done);
      } else if (answer.notes !== undefined) {
        fill("notes", answer.notes);
        say(done);
      }
    }
  } catch (error) {
    if (signal.aborted) return;
    showProblems(linesOf(error));
    if (answered) say(done);
    else giveUp("");
  }
}

function show(answer, documents) {
  showProgress(byId("progress"), null);
  byId("results").setAttribute("aria-busy", false);
  byId("results").classList.remove("outdated");
  shownId = documents[0].id;
  documents.forEach((own, place) => Object.assign(own, { series: answer.shown[place], names: answer.series[place] }));
  showViews();
  byId("comparison").hidden = !answer.comparison;
  byId("series").hidden = Boolean(answer.comparison);
  if (answer.comparison) return fill("comparison", answer.comparison);
  for (const [id, html] of Object.entries(answer.slots)) fill(id, html);
  const choices = [...byId("overview").querySelectorAll("input")];
  choose(choices.find((own) => own.value === current().variant) ?? choices[0]);
}

function showViews() {
  const { documents, active, sideBySide } = state;
  const ofSeries = documents.flatMap((own, place) =>
    (own.names ?? []).map((name) => [
      name,
      !sideBySide && place === active && name === own.series,
      () => handlers.view(place, name),
    ]),
  );
  showTabs(
    "views",
    documents.length > 1 ? [["Side by side", sideBySide, () => handlers.view()], ...ofSeries] : ofSeries,
  );
}

async function choose(radio) {
  drawing.abort();
  if (!radio) {
    showFigure("", { flat: "", scene: null });
    return fill("details", "");
  }
  radio.checked = true;
  current().variant = radio.value;
  const { signal } = (drawing = new AbortController());
  const request = { documents: [current()] };
  byId("details").setAttribute("aria-busy", true);
  try {
    showFigure(radio.value, await ask("figure", request, signal));
    fill("details", (await ask("details", request, signal)).details);
    byId("details").setAttribute("aria-busy", false);
    if (byId("picker")) setUpPicker(byId("picker"), (point) => take({ point }));
  } catch (error) {
    if (!signal.aborted) showProblems(linesOf(error));
  }
}

// Until the details of the chosen variant have come, those of another one are shown.
function take(design) {
  if (isFresh() && byId("details").ariaBusy === "false") handlers.take(design);
}

byId("overview").addEventListener("change", (event) => isFresh() && choose(event.target));
byId("overview").addEventListener("click", (event) => {
  if (!event.target.closest("label")) event.target.closest("tbody tr")?.querySelector("input").click();
});
byId("details").addEventListener(
  "click",
  ({ target }) => target.dataset.rank && take({ rank: Number(target.dataset.rank) }),
);
