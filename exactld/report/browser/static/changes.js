// Showing how a figure changed with the last edit.

import { h } from "./dom.js";

/** The old value, if it was another. @param {string} now @param {string | undefined} before */
export function was(now, before) {
  return before !== undefined && before !== now && h("span", { class: "was" }, `was ${before}`);
}

/**
 * An agent's old share. It has an arrow only if the two intervals lie apart.
 * @param {View} view @param {Agent} agent
 */
export function shareWas(view, agent) {
  const old = view.before?.agents.get(agent.id);
  if (!old || old.share === agent.share) return false;
  const [kind, arrow] = agent.low > old.high ? ["up", "▲"] : ["down", "▼"];
  if (agent.low > old.high || agent.high < old.low) {
    return h("span", { class: "was" }, h("span", { class: kind }, arrow), ` from ${old.share}`);
  }
  return was(agent.share, old.share);
}
