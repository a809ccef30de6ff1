// What all parts of the page use. Users' text is only ever set as text; HTML comes from the studio's templates.

import { Problems } from "./server.js";

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function notices(lines, tone) {
  return lines.map((line) => element("div", { className: `notice ${tone}` }, element("p", {}, line)));
}

// Runs `change`, and then gives the focus back to the control of the same `data-focus`, or else to the results.
export function keepingFocus(change) {
  const before = document.activeElement;
  change();
  if (before.isConnected) return;
  const same = [...document.querySelectorAll("[data-focus]")].find((own) => own.dataset.focus === before.dataset.focus);
  (same ?? byId("results")).focus({ preventScroll: true });
}

const shown = new Map();

export function fill(id, html) {
  if (shown.get(id) === html) return;
  shown.set(id, html);
  const open = [...byId(id).querySelectorAll("details[id][open]")].map((details) => details.id);
  keepingFocus(() => (byId(id).innerHTML = html));
  for (const own of open) byId(own)?.setAttribute("open", "");
}

// Each tab is [text, whether it is chosen, what a click does].
export function showTabs(id, tabs) {
  const buttons = tabs.map(([text, chosen, onclick], place) => {
    const button = element("button", { onclick }, text);
    button.dataset.focus = `${id} ${place}`;
    if (chosen !== null) button.setAttribute("aria-pressed", chosen);
    return button;
  });
  keepingFocus(() => byId(id).replaceChildren(...buttons));
}

// Work that tells no share gets a bar that only moves.
export function showProgress(bar, step) {
  bar.hidden = !step;
  if (step?.done) bar.value = step.done;
  else bar.removeAttribute("value");
}

// Returns the sentences of an error that is meant for the user. Work that was given up has none.
export function linesOf(error) {
  if (error instanceof Problems) return error.lines;
  if (error.name === "AbortError") return [];
  throw error;
}
