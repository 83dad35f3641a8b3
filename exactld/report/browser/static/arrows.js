// The arrows of the forest: delegations, and in a game the options and the moves that pay.

import { fill, svg } from "./dom.js";

const MOST_MOVES_DRAWN = 4;
const RADIUS = 8;
const HEAD = { viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 10, markerHeight: 10 };

/** @param {SVGElement} sheet @param {View} view @param {Layout} layout */
export function drawArrows(sheet, view, { points, routes, card }) {
  /** @param {string} kind @param {number} from @param {number | null} to */
  function arrow(kind, from, to) {
    const [start, end, route] = [points.get(from), points.get(to ?? from), routes.get(from)];
    if (!start || !end || start === end) return false;
    const d = route?.to === to ? rounded(route.corners) : bowed(start, end, card);
    return svg("path", { class: kind, d, "marker-end": `url(#head-${kind})` });
  }
  const neighbors = view.scene.game?.neighbors ?? [];
  const network = neighbors.every((others) => others.length < 2) ? neighbors : [];
  const moves = view.standing?.moves ?? [];
  const drawn = moves.filter((move) => {
    return moves.length <= MOST_MOVES_DRAWN || move.agent === (view.selected ?? moves[0].agent);
  });
  fill(
    sheet,
    ["option", "delegation", "move"].map((kind) =>
      svg(
        "marker",
        { id: `head-${kind}`, class: kind, orient: "auto", markerUnits: "userSpaceOnUse", ...HEAD },
        svg("polygon", { points: "0,0.5 10,5 0,9.5" }),
      ),
    ),
    network.map((others, agent) => others.map((to) => arrow("option", agent, to))),
    view.scene.agents.map((agent) => arrow("delegation", agent.id, agent.choice)),
    drawn.map((move) => arrow("move", move.agent, move.to)),
  );
}

/** A path through these corners. @param {Point[]} all */
function rounded(all) {
  const corners = all.filter((corner, k) => !k || distance(corner, all[k - 1]) > 0.5);
  const steps = corners.map((corner, k) => {
    if (!k || k === corners.length - 1) return `${k ? "L" : "M"}${text(corner)}`;
    const [into, out] = [corners[k - 1], corners[k + 1]].map((other) =>
      between(corner, other, Math.min(0.5, RADIUS / distance(corner, other))),
    );
    return `L${text(into)} Q${text(corner)} ${text(out)}`;
  });
  return steps.join(" ");
}

/** An arrow without a route bows out sideways, so that it hides none of the others.
 * @param {Point} from @param {Point} to @param {Size} card
 */
function bowed(from, to, card) {
  const bow = 80 / distance(from, to);
  const middle = between(from, to, 0.5);
  const bend = { x: middle.x + (to.y - from.y) * bow, y: middle.y - (to.x - from.x) * bow };
  [bend.x, bend.y] = [Math.max(bend.x, 0), Math.max(bend.y, -12)]; // or it would leave the board
  const [start, end] = [from, to].map((centre) => {
    const [across, down] = [Math.abs(bend.x - centre.x), Math.abs(bend.y - centre.y)];
    return between(centre, bend, 0.5 / Math.max(across / card.width, down / card.height));
  });
  return `M${text(start)} Q${text(bend)} ${text(end)}`;
}

/** @param {Point} from @param {Point} to @param {number} part How far along, from 0 to 1. */
function between(from, to, part) {
  return { x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part };
}

/** @param {Point} one @param {Point} other */
function distance(one, other) {
  return Math.hypot(one.x - other.x, one.y - other.y);
}

/** @param {Point} point */
function text({ x, y }) {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}
