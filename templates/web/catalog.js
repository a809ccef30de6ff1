"use strict";

// NaN for what is no plain number, or could be read in two ways such as 2,500; null for an empty field.
function typed(input, mayBeThousands) {
  const text = input.value.replace(/\s/g, "").replace("−", "-");
  if (!text) return null;
  const foreignMark = document.documentElement.lang === "en" ? /^[1-9]\d{0,2},\d{3}$/ : /^[1-9]\d{0,2}\.\d{3}$/;
  if (mayBeThousands && foreignMark.test(text)) return NaN;
  return /^-?(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? Math.abs(Number(text.replace(",", "."))) : NaN;
}

function setUpSelector(form, table) {
  const heads = [...table.tHead.rows[0].cells];
  const rows = [...table.tBodies[0].rows];
  const valueAt = (row, index) => parseFloat(row.cells[index].dataset.value);
  const valueOf = (row, key) => valueAt(row, heads.findIndex((head) => head.dataset.key === key));
  const linkOf = (row) => row.querySelector("a");

  // For a house's own index page that asks for no duty; ours has selector.js.
  function filter() {
    if (form.elements.cycle) return;
    const fields = [form.elements.ratio, form.elements.torque, form.elements.size];
    const wishes = fields.map((field, index) => typed(field, index > 0));
    fields.forEach((field, index) => field.setAttribute("aria-invalid", Number.isNaN(wishes[index])));
    document.getElementById("unreadable").hidden = !wishes.some(Number.isNaN);
    const [ratio, torque, size] = wishes;
    for (const row of rows) {
      row.hidden = !(
        (ratio === null || Math.abs(Math.abs(valueOf(row, "ratio")) / ratio - 1) <= Number(form.elements.within.value)) &&
        (torque === null || valueOf(row, "torque_continuous") >= torque) &&
        (size === null || valueOf(row, "size") <= size)
      );
    }
    document.getElementById("count").textContent = rows.filter((row) => !row.hidden).length;
  }

  function sort(head, index) {
    const direction = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    heads.forEach((other) => other.removeAttribute("aria-sort"));
    head.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    const byCode = (a, b) => linkOf(a).textContent.localeCompare(linkOf(b).textContent, undefined, { numeric: true });
    const byValue = (a, b) => (valueAt(a, index) || 0) - (valueAt(b, index) || 0);
    rows.sort((a, b) => direction * (index ? byValue(a, b) : byCode(a, b)));
    table.tBodies[0].append(...rows);
  }

  function compare() {
    const ticked = rows.filter((row) => row.querySelector("input").checked);
    const section = document.getElementById("comparison");
    const result = section.querySelector("table");
    section.hidden = !ticked.length;
    result.replaceChildren();
    const parts = [result.createTHead(), result.createTBody()];
    heads.forEach((head, index) => {
      const line = parts[Math.min(index, 1)].insertRow();
      const contents = ticked.map((row) => (index ? row.cells[index].textContent : linkOf(row).cloneNode(true)));
      [head.textContent, ...contents].forEach((content, column) => {
        const cell = line.appendChild(document.createElement(index ? "td" : "th"));
        cell.className = column ? "r" : "l";
        cell.append(content);
      });
    });
  }

  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  table.addEventListener("change", compare);
  heads.forEach((head, index) => head.addEventListener("click", () => sort(head, index)));
  // The browser restores what was typed and ticked when the reader comes back.
  window.addEventListener("pageshow", () => {
    filter();
    compare();
  });
}

function setUpTrain(train, turning) {
  const apply = () => (turning.checked ? train.unpauseAnimations() : train.pauseAnimations());
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) turning.checked = false;
  turning.addEventListener("change", apply);
  apply();
}

// The drawing stays where there is no WebGL, or where a house's own templates leave the 3D view out.
function showSolids(canvas) {
  if (!canvas || typeof setUpTrain3d !== "function") return false;
  canvas.hidden = false;
  const controls = { explode: byId("explode"), turning: byId("turning") };
  const shown = Boolean(setUpTrain3d(canvas, JSON.parse(byId("scene").textContent), controls));
  canvas.hidden = byId("spatial").hidden = !shown;
  for (const id of ["train", "flat"]) byId(id)?.toggleAttribute("hidden", shown);
  if (shown) byId("train")?.pauseAnimations();
  return shown;
}

const byId = (id) => document.getElementById(id);
if (byId("selector")) setUpSelector(byId("selector"), byId("offers"));
if (!showSolids(byId("solids")) && byId("train")) setUpTrain(byId("train"), byId("turning"));
