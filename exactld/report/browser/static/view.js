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
 * @param {Pick<View, "select" | "edit" | "rebuild" | "showCoalition">} actions
 * @returns {View}
 */
export function viewOf(scene, old, actions) {
  const agents = new Map(scene.agents.map((agent) => [agent.id, agent]));
  // Once an agent is added or removed, an id may mean another agent than before.
  const same = old?.scene.count === scene.count ? old : null;
  const name = old?.agents.get(old.selected ?? -1)?.name;
  const selected = same
    ? same.selected
    : (scene.agents.find((one) => one.name === name)?.id ?? null);
  return {
    scene,
    agents,
    before: same && { agents: same.agents, figures: same.scene.figures },
    isFresh: !old,
    selected,
    explanation: scene.explanation?.id === selected ? (scene.explanation ?? null) : null,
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
        h("dt", {}, name, view.scene.sampled && value.includes(" to ") && ", estimated"),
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
