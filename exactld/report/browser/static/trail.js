// The better responses made so far, and the loop that they may have closed.

import { fill, h, part } from "./dom.js";

const MOST_SHOWN = 12;

/** @param {View} view */
export function profileOf(view) {
  return Array.from({ length: view.scene.count }, (_, id) => view.agents.get(id)?.choice).join();
}

/** The step that last left the present profile, or -1. @param {Step[]} trail @param {View} view */
export function loopStart(trail, view) {
  return trail.map((step) => step.from).lastIndexOf(profileOf(view));
}

/** What a move gains, and what it trades for that. @param {Move} move */
export function gainOf(move) {
  return [`: ${move.utility}`, move.why?.map((line) => h("small", {}, line))];
}

/** @param {Step[]} trail @param {View} view */
export function showTrail(trail, view) {
  part("trail").hidden = !trail.length;
  const loop = loopStart(trail, view);
  const first = Math.max(0, Math.min(trail.length - MOST_SHOWN, loop < 0 ? trail.length : loop));
  const steps = trail.map(({ move }, rank) =>
    h("li", { class: loop >= 0 && rank >= loop && "looping" }, h("b", {}, move.text), gainOf(move)),
  );
  fill(
    part("trail"),
    h("h2", {}, "Moves so far"),
    loop >= 0 && h("p", { class: "notice", role: "status" }, loopText(trail, loop)),
    h("ol", { class: "moves", start: first + 1 }, steps.slice(first)),
  );
}

/** @param {Step[]} trail @param {number} start */
function loopText(trail, start) {
  const loop = trail.slice(start);
  const setOff = loop.every(({ move }, rank) => !loop.at(rank - 1)?.movers.includes(move.agent));
  return [
    `A loop: moves ${start + 1} to ${trail.length} lead back to where they began. `,
    setOff
      ? "No mover could gain until the move before its own had shifted the balance. "
      : "Each pays its mover, but changes what the others have or could get. ",
    "So play can go round for ever. Solve decides whether some other profile is an equilibrium.",
  ];
}
