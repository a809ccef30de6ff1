"use strict";

// The form of the index page: reads a duty, and lists what carries it. catalog.js sorts and compares.
(function () {
  const FIRST_ROWS = 20, NEAR_MISSES = 3, NEAR_RATIO = 0.05, DAILY_HOURS = 8;
  const MOST_STEPS = 1000, MOST_TORQUE = 1e9, MOST_SPEED = 1e5;
  const RANGES = {
    ratio: [-1e6, 1e6],
    torque: [1e-6, MOST_TORQUE],
    speed: [0.01, MOST_SPEED],
    hours: [0.01, 1e6],
    daily_hours: [0.01, 24],
    size: [0.01, 1e6],
    radial_force: [0, 1e9],
    axial_force: [0, 1e9],
  };
  const element = (id) => document.getElementById(id);
  const form = element("selector"), table = element("offers"), body = table.tBodies[0];
  const words = JSON.parse(element("words").textContent);
  const english = document.documentElement.lang === "en";
  const heads = [...table.tHead.rows[0].cells];
  const column = (key) => heads.findIndex((head) => head.dataset.key === key);
  const [RATIO, SIZE, UTILIZATION, LIMIT] = ["ratio", "housing_diameter", "utilization", "duty_limit"].map(column);
  const rate = dutyRater(RATINGS);
  const rows = [...body.rows];
  const offers = RATINGS.series
    .flatMap((series) => series.products.map((product) => ({ series, product })))
    .map((offer, index) => {
      const row = rows[index], valueAt = (place) => parseFloat(row.cells[place].dataset.value);
      return { ...offer, row, ratio: valueAt(RATIO), size: valueAt(SIZE) };
    });
  let showsAll = false;

  const say = (key, values = {}) => words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const written = (number) => String(number).replace(".", english ? "." : ",").replace("-", "−");

  // NaN for what is no plain number, or could be read in two ways such as 2,500 or 1.500; null for nothing.
  function numberIn(typed, mayBeThousands) {
    const text = typed.replace(/\s/g, "").replace("−", "-");
    if (!text) return null;
    if (mayBeThousands && /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) return NaN;
    return /^-?(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : NaN;
  }

  function readCycle(text, refuse) {
    const steps = [], lines = text.split("\n");
    for (const [index, line] of lines.entries()) {
      if (!line.trim()) continue;
      const cells = /[;\t]/.test(line) ? line.split(/[;\t]/) : line.trim().split(/ +/);
      const [torque, speed, time] = cells.map((cell) => numberIn(cell, true) ?? NaN);
      const sound = Math.abs(torque) <= MOST_TORQUE && Math.abs(speed) <= MOST_SPEED && time > 0 && time <= 1e12;
      if (cells.length !== 3 || !sound) return refuse(say("badStep", { line: index + 1 }));
      steps.push({ torque, speed, time });
    }
    if (!steps.length) return null;
    if (steps.length > MOST_STEPS || !steps.some((step) => step.torque)) return refuse(say("badCycle", { most: MOST_STEPS }));
    return steps;
  }

  // Returns what was typed, with a message for each field that cannot be used.
  function readForm() {
    const typed = {}, faults = new Map();
    for (const [name, [least, most]] of Object.entries(RANGES)) {
      const value = (typed[name] = numberIn(form.elements[name]?.value ?? "", name !== "ratio"));
      if (Number.isNaN(value)) faults.set(name, say("noNumber"));
      else if (value === 0 && name === "ratio") faults.set(name, say("noRatio"));
      else if (value !== null && (value < least || value > most)) {
        faults.set(name, say("outOfRange", { least: written(least), most: written(most) }));
      }
    }
    const cycle = readCycle(form.elements.cycle.value, (message) => void faults.set("cycle", message));
    if (cycle && typed.speed && typed.torque === null) faults.set("speed", say("ownSpeeds"));
    for (const name of ["radial_force", "axial_force"]) {
      if (typed[name] && !cycle && typed.torque === null) faults.set(name, say("needsTorque"));
    }
    const within = Number(form.elements.within.value), load = form.elements.load.value;
    return { wish: { ...typed, cycle, within, load, dailyHours: typed.daily_hours ?? DAILY_HOURS }, faults };
  }

  // A nominal ratio is met by its variants. A ratio typed without a sign takes either sense of rotation.
  function ratioMiss(offer, wanted) {
    if (wanted === null) return 0;
    const [actual, nominal] = [offer.ratio, offer.product.nominal].map((ratio) => (wanted < 0 ? ratio : Math.abs(ratio)));
    if (Number.isNaN(actual)) return Infinity;
    return Math.abs(nominal / wanted - 1) < 1e-9 ? 0 : Math.abs(actual / wanted - 1);
  }

  // Returns the offers at the ratio, or else those nearest to it, each with the reasons why it does not fit.
  function tried(wish, loaded) {
    const misses = offers.map((offer) => ratioMiss(offer, wish.ratio));
    const closest = misses.reduce((a, b) => Math.min(a, b), Infinity), within = wish.within + 1e-12;
    return offers.flatMap((offer, index) => {
      if (misses[index] > (closest <= within ? within : closest + NEAR_RATIO)) return [];
      const rating = loaded ? rate(offer.series, offer.product, wish) : { utilization: 0 };
      const reasons = [], cells = offer.row.cells;
      if (misses[index] > within) reasons.push(say("otherRatio", { ratio: cells[RATIO].textContent }));
      if (wish.size !== null && !(offer.size <= wish.size)) reasons.push(say("tooLarge", { size: cells[SIZE].textContent }));
      if (rating?.utilization > 1) reasons.push(overload(rating));
      return [{ ...offer, rating, reasons }];
    });
  }

  function overload({ utilization, limit, unframed }) {
    if (!limit) return say("unrated");
    const values = { limit: words.limits[limit], share: written(Math.floor(100 / utilization)) };
    if (limit === "forces") return say(unframed ? "unframed" : "tooMuchForce", values);
    return say(utilization === Infinity ? "tooFast" : "tooWeak", values);
  }

  function showFaults(faults) {
    for (const field of form.elements) field.setAttribute("aria-invalid", faults.has(field.name));
    const lines = [...faults].map(([name, message]) => `${form.elements[name].labels[0].firstChild.textContent}: ${message}`);
    element("unreadable").replaceChildren(...lines.map((line) => Object.assign(document.createElement("p"), { textContent: line })));
    element("unreadable").hidden = !faults.size;
  }

  function showRatings(rated, loaded) {
    const ratings = new Map(rated.map(({ row, rating }) => [row, rating]));
    heads[UTILIZATION].hidden = heads[LIMIT].hidden = element("cautious").hidden = !loaded;
    for (const row of rows) {
      const { utilization, limit } = ratings.get(row) ?? {}, known = limit && utilization < Infinity;
      row.cells[UTILIZATION].hidden = row.cells[LIMIT].hidden = !loaded;
      row.cells[UTILIZATION].dataset.value = known ? utilization : "";
      row.cells[UTILIZATION].textContent = known ? `${Math.ceil(100 * utilization)} %` : "–";
      row.cells[LIMIT].dataset.value = RATINGS.limits.indexOf(limit);
      row.cells[LIMIT].textContent = words.limits[limit] ?? "–";
    }
  }

  function showNearest(misses) {
    const excess = (offer) => Math.min(Math.max(offer.rating.utilization, 1), Number.MAX_VALUE);
    misses.sort((a, b) => excess(a) - excess(b) || a.product.bulk - b.product.bulk);
    const items = misses.slice(0, NEAR_MISSES).map(({ row, reasons }) => {
      const item = document.createElement("li");
      item.append(row.querySelector("a").cloneNode(true), `: ${reasons.join(" ")}`);
      return item;
    });
    element("nearest").querySelector("ul").replaceChildren(...items);
    element("nearest").hidden = !items.length;
  }

  // The smallest comes first, unless the reader has sorted by a column.
  function arrange(fitting, asked) {
    const sorted = heads.findIndex((head) => head.hasAttribute("aria-sort"));
    if (sorted < 0) {
      if (asked) fitting.sort((a, b) => a.product.bulk - b.product.bulk);
    } else if (sorted === UTILIZATION || sorted === LIMIT) {
      const direction = heads[sorted].getAttribute("aria-sort") === "ascending" ? 1 : -1;
      fitting.sort((a, b) => direction * (a.row.cells[sorted].dataset.value - b.row.cells[sorted].dataset.value));
    } else return;
    for (const { row } of fitting) body.append(row);
  }

  function fold() {
    const fitting = [...body.rows].filter((row) => !row.hidden);
    fitting.forEach((row, index) => row.classList.toggle("folded", !showsAll && index >= FIRST_ROWS));
    element("more").hidden = showsAll || fitting.length <= FIRST_ROWS;
    element("more").textContent = say("more", { count: fitting.length });
  }

  function update() {
    const { wish, faults } = readForm();
    const loaded = !faults.size && Boolean(wish.torque || wish.cycle);
    const candidates = faults.size ? [] : tried(wish, loaded);
    const rated = candidates.filter((offer) => offer.rating);
    const fitting = rated.filter((offer) => !offer.reasons.length), shown = new Set(fitting.map((offer) => offer.row));
    showFaults(faults);
    showRatings(rated, loaded);
    showNearest(fitting.length ? [] : rated);
    element("beyond").hidden = rated.length === candidates.length;
    element("count").textContent = fitting.length;
    for (const row of rows) row.hidden = !shown.has(row);
    table.hidden = !fitting.length;
    arrange(fitting, loaded || wish.ratio !== null);
    fold();
    table.dispatchEvent(new Event("change")); // the comparison shows the utilization too
  }

  form.addEventListener("input", update);
  table.tHead.addEventListener("click", fold);
  element("more").addEventListener("click", () => {
    showsAll = true;
    fold();
  });
  // The browser restores what was typed when the reader comes back, and a cycle must not count unseen.
  window.addEventListener("pageshow", () => {
    if (form.elements.cycle.value) form.querySelector("details").open = true;
    update();
  });
})();
