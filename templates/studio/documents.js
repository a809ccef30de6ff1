// The one or two files that are open, and their history. A document is a series file's text, or a table.

const MOST_STEPS = 200;
const ONE_STEP = 1200; // ms within which typing in one place is undone together

export const state = { documents: [], active: 0, sideBySide: false };
const onDisk = new Map(); // by a document's id: its name, text and digest when it was opened or saved
const [past, future] = [[], []];
let lastChange = {};

export const current = () => state.documents[state.active];
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

export function opened({ digest, ...content }) {
  const own = { ...content, id: crypto.randomUUID() };
  onDisk.set(own.id, { name: own.name, text: own.text, digest });
  return own;
}

export function markSaved(own, digest) {
  onDisk.set(own.id, { name: own.name, text: own.text, digest });
}

// Under another name it is a new file, and replaces none.
export function digestOf(own) {
  return onDisk.get(own.id).name === own.name ? onDisk.get(own.id).digest : null;
}

export const isChanged = (own) => own.text !== onDisk.get(own.id).text;
export const isSaved = (own) => Boolean(own.table) || (Boolean(digestOf(own)) && !isChanged(own));

const snapshot = () => ({ ...state, documents: state.documents.map((own) => ({ ...own })) });

// Call it before a change. `place` names where the user is typing, if anywhere.
export function remember(place) {
  const goesOn = place && place === lastChange.place && performance.now() - lastChange.time < ONE_STEP;
  lastChange = { place, time: performance.now() };
  future.length = 0;
  if (!goesOn) past.push(snapshot());
  if (past.length > MOST_STEPS) past.shift();
}

function travel(from, to) {
  if (!from.length) return;
  to.push(snapshot());
  Object.assign(state, from.pop());
  lastChange = {};
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);

// The document that is being edited comes first.
export function inRequest() {
  return { documents: [current(), ...state.documents.filter((own) => own !== current())] };
}

// A reload keeps the work. A file that is too large for the browser's store is opened anew.
export function keep() {
  try {
    sessionStorage.setItem(
      document.baseURI,
      JSON.stringify([state, state.documents.map(({ id }) => [id, onDisk.get(id)])]),
    );
  } catch {
    sessionStorage.removeItem(document.baseURI);
  }
}

export function restore(first) {
  const [kept, files] = JSON.parse(sessionStorage.getItem(document.baseURI)) ?? [{ documents: [opened(first)] }, []];
  Object.assign(state, kept);
  for (const [id, file] of files) onDisk.set(id, file);
}
