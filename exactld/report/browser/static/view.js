// The panels that the live page and a saved one share.

import { showAgent } from "./agent.js";
import { was } from "./changes.js";
import { showCurve } from "./charts.js";
import { fill, h, part } from "./dom.js";
import { showForest } from "./forest.js";
import { showList } from "./list.js";

/**
 * @param {Scene} scene
 * @param {View | null} old What was shown of the same file before, to compare with.
 * @param {Pick<View, "select" | "edit">} actions
 * @returns {View}
 */
export function viewOf(scene, old, actions) {
  const agents = new Map(scene.agents.map((agent) => [agent.id, agent]));
  return {
    scene,
    agents,
    before: old && { agents: old.agents, figures: old.scene.figures },
    selected: old?.selected ?? null,
    explanation: scene.explanation?.id === old?.selected ? (scene.explanation ?? null) : null,
    standing: scene.standing ?? null,
    ...actions,
  };
}

/** @param {View} view */
export function show(view) {
  const { figures, notices } = view.scene;
  part("result").hidden = false;
  fill(
    part("figures"),
    Object.entries(figures).map(([name, value]) =>
      h(
        "div",
        {},
        h("dt", {}, name),
        h("dd", {}, h("b", {}, value), was(value, view.before?.figures[name])),
      ),
    ),
  );
  part("notices").hidden = !notices.length;
  fill(
    part("notices"),
    notices.map((notice) => h("p", {}, notice)),
  );
  showSelection(view);
  showCurve(view.scene);
}

/** @param {View} view */
export function showSelection(view) {
  showForest(view);
  showAgent(view);
  showList(view);
}
