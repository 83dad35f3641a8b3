// A saved page: one result, with nothing to edit and no server behind it.

import { part } from "./dom.js";
import { show, showSelection, viewOf } from "./view.js";

/** @type {{origin: string, scene: Scene, explanations: Explanation[]}} */
const { origin, scene, explanations } = JSON.parse(part("start").textContent);

const view = viewOf(scene, null, {
  edit: null,
  select(id) {
    view.selected = id;
    view.explanation = explanations[id ?? -1] ?? null;
    showSelection(view);
  },
});
part("title").textContent = scene.summary;
part("summary").textContent = origin;
show(view);
