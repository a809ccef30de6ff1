// The chosen variant in motion: flat, or in the catalog's 3D view.

import { byId, fill } from "./page.js";

let figure = { flat: "", scene: null };
let replaceScene; // undefined until it is first needed, and false where there is no WebGL
let sceneShown;

export function showFigure(name, own) {
  figure = own;
  byId("drawn").textContent = figure.scene || !name ? name : `${name} has a wheel that cannot be cut.`;
  fill("flat", figure.flat);
  show();
}

function show() {
  const wanted = Boolean(figure.scene) && (byId("spatial").checked || !figure.flat);
  if (wanted && replaceScene !== false && sceneShown !== figure.scene) {
    const controls = { explode: byId("explode"), turning: byId("turning") };
    if (replaceScene) replaceScene(figure.scene);
    else replaceScene = setUpTrain3d(byId("solids"), figure.scene, controls);
    sceneShown = figure.scene;
  }
  const spatial = wanted && Boolean(replaceScene);
  byId("solids").hidden = byId("exploding").hidden = !spatial;
  byId("flat").hidden = spatial;
  byId("spatial").parentElement.hidden = !figure.flat || replaceScene === false;
  byId("turning").parentElement.hidden = !figure.scene;
  if (byId("turning").checked && !spatial) byId("train")?.unpauseAnimations();
  else byId("train")?.pauseAnimations();
}

if (matchMedia("(prefers-reduced-motion: reduce)").matches) byId("turning").checked = false;
for (const id of ["spatial", "turning"]) byId(id).addEventListener("change", show);
