// The form and the text beside it, or how a table was read.

import { byId, element, fill } from "./page.js";

const fields = [...document.querySelectorAll(".field")].map((box) => ({
  box,
  key: box.dataset.key,
  control: box.querySelector("input, select"),
  mistake: box.querySelector(".mistake"),
}));

export function showDocument(own) {
  byId("form").hidden = byId("source").hidden = Boolean(own.table);
  byId("table").hidden = !own.table;
  byId("file-name").disabled = Boolean(own.table);
  if (byId("file-name").value !== own.name) byId("file-name").value = own.name;
  if (!own.table) showText(own.text);
}

// Brings the first line that differs into view.
function showText(text) {
  const area = byId("text");
  if (area.value === text) return;
  const [before, after] = [area.value, text].map((own) => own.split("\n"));
  const row = after.findIndex((line, place) => line !== before[place]);
  const top = area.scrollTop;
  area.value = text;
  const at = (area.scrollHeight * row) / after.length;
  area.scrollTop = row < 0 || (at > top && at < top + area.clientHeight - 40) ? top : at - area.clientHeight / 3;
}

// `isTyped` tells the fields that hold newer text than the reading does.
export function showReading(reading, isTyped) {
  if (reading.table !== undefined) return fill("table", reading.table);
  byId("form").inert = !reading.fields;
  for (const field of reading.fields ? fields : []) showField(field, reading.fields[field.key], isTyped(field));
  for (const details of byId("form").querySelectorAll("details")) {
    const count = [...details.querySelectorAll("input, select")].filter((control) => control.value).length;
    details.querySelector(".count").textContent = count ? `${count} set` : "";
  }
  showMistakes(reading.mistakes);
}

function showField({ control }, { text, usual, options }, isTyped) {
  if (control.tagName === "SELECT") {
    const words = [...new Set(["", ...options, text])];
    const labels = words.map((word) => word || (text ? "the default" : usual));
    if ([...control.options].map((option) => option.text).join() !== labels.join()) {
      const chosen = control.value;
      control.replaceChildren(...words.map((word, place) => new Option(labels[place], word)));
      control.value = chosen;
    }
    control.classList.toggle("usual", !text);
  } else {
    control.placeholder = usual;
  }
  if (!isTyped && control.value !== text) control.value = text;
}

function showMistakes(mistakes) {
  for (const { box, key, control, mistake } of fields) {
    const words = mistakes
      .filter((own) => own.key === key)
      .map((own) => own.remedy)
      .join(". ");
    if (words !== mistake.textContent) mistake.textContent = words;
    control.setAttribute("aria-invalid", Boolean(words));
    for (let fold = box.closest("details"); fold && words; fold = fold.parentElement.closest("details"))
      fold.open = true;
  }
  const ofTheText = mistakes.filter((own) => own.text);
  byId("text").setAttribute("aria-invalid", ofTheText.length > 0);
  byId("mistakes").replaceChildren(
    ...ofTheText.map((own) => element("button", { onclick: () => goTo(own) }, own.text)),
  );
}

function goTo({ line, key }) {
  if (!line) return (byId(`key-${key}`) ?? byId("text")).focus();
  const area = byId("text");
  const lines = area.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, own) => sum + own.length + 1, 0);
  area.setSelectionRange(start, start);
  area.focus();
  area.setSelectionRange(start, start + lines[line - 1].length);
}
