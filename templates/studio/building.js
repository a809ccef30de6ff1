// The dialog that builds the catalog. Closing it stops a build, and leaves the earlier catalog as it was.

import { inRequest } from "./documents.js";
import { byId, element, linesOf, notices, showProgress } from "./page.js";
import { follow } from "./server.js";

let running;

function show(step, ...said) {
  showProgress(byId("build-progress"), step);
  byId("build-status").replaceChildren(...said);
  byId("start-build").disabled = Boolean(step);
  byId("building").querySelector(".close").textContent = step ? "Stop" : "Close";
}

async function build() {
  const options = {
    folder: byId("folder").value.trim(),
    language: byId("language").value,
    solids: byId("with-solids").checked,
  };
  running = new AbortController();
  byId("catalog").hidden = true;
  show({}, "Starting…");
  byId("building").querySelector(".close").focus();
  try {
    for await (const answer of follow("build", { ...inRequest(), ...options }, running.signal)) {
      if (answer.progress)
        show(answer.progress, answer.progress.task === "writing" ? "Writing the files…" : "Working…");
      if (!answer.built) continue;
      show(null, element("p", {}, answer.built), ...notices(answer.notices, "warning"));
      Object.assign(byId("catalog"), { hidden: false, href: `built/${encodeURIComponent(options.folder)}/index.html` });
      byId("start-build").classList.remove("primary");
      byId("catalog").focus();
    }
  } catch (error) {
    show(null, ...notices(linesOf(error), "error"));
  }
}

export function offerBuild() {
  show(null);
  byId("catalog").hidden = true;
  byId("start-build").classList.add("primary");
  byId("building").showModal();
}

byId("start-build").onclick = build;
byId("building").onclose = () => running?.abort();
