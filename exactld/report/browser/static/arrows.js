// The arrows of the picture: delegations, and in a game the network and the moves that pay.

import { fill, svg } from "./dom.js";
import { ARROW_ROOM } from "./layout.js";

const MOST_MOVES_DRAWN = 4;
const CLEARANCE = 4;
const RADIUS = 8;
const HEAD = { viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 10, markerHeight: 10 };

/** Whether there are so many edges that only the chosen agent's are drawn. @param {Scene} scene */
export function isDense({ game }) {
  return !!game?.neighbors && !game.seats;
}

/** @param {SVGElement} sheet @param {View} view @param {Layout} layout */
export function drawArrows(sheet, view, layout) {
  /** @param {string} kind @param {number} from @param {number | null} to */
  function arrow(kind, from, to, isMutual = false) {
    if (to === null || to === from) return false;
    // Two delegations to each other, or a move along an edge, must not hide one another.
    const isMet = kind === "delegation" && view.agents.get(to)?.choice === from;
    const d = path(layout, from, to, kind === "move" ? 22 : isMet ? 14 : 0);
    const head = `url(#head-${kind})`;
    return svg("path", { class: kind, d, "marker-end": head, "marker-start": isMutual && head });
  }
  const [neighbors, dense] = [view.scene.game?.neighbors ?? [], isDense(view.scene)];
  const edges = neighbors.map((others, agent) => {
    if (dense && agent !== view.selected) return false;
    return others.map((to) => {
      const isMutual = !dense && neighbors[to].includes(agent);
      return (!isMutual || agent < to) && arrow("option", agent, to, isMutual);
    });
  });
  const moves = view.standing?.moves ?? [];
  const drawn = moves.filter((move) => {
    return moves.length <= MOST_MOVES_DRAWN || move.agent === (view.selected ?? moves[0].agent);
  });
  const turning = { orient: "auto-start-reverse", markerUnits: "userSpaceOnUse" };
  const byId = [...view.scene.agents].sort((one, other) => one.id - other.id);
  fill(
    sheet,
    ["option", "delegation", "move"].map((kind) =>
      svg(
        "marker",
        { id: `head-${kind}`, class: kind, ...turning, ...HEAD },
        svg("polygon", { points: "0,0.5 10,5 0,9.5" }),
      ),
    ),
    svg("g", {}, edges),
    svg(
      "g",
      {},
      byId.map((agent) => arrow("delegation", agent.id, agent.choice)),
    ),
    drawn.map((move) => arrow("move", move.agent, move.to)),
  );
}

/** @param {Layout} layout @param {number} from @param {number} to @param {number} bow In a ring. */
function path(layout, from, to, bow) {
  const route = layout.routes.get(from);
  if (route?.to === to) return rounded(route.corners);
  if (!layout.centre) return rounded(detour(layout, from, to));
  const [start, end] = [from, to].map((agent) => /** @type {Point} */ (layout.points.get(agent)));
  const others = [...layout.points.values()].filter((point) => point !== start && point !== end);
  const [middle, sideways] = [between(start, end, 0.5), (2 * bow) / distance(start, end)];
  let bend = middle;
  for (const pull of [0, 0.3, 0.6, 1, 1.5]) {
    const { x, y } = between(middle, layout.centre, pull);
    bend = { x: x + (end.y - start.y) * sideways, y: y - (end.x - start.x) * sideways };
    if (!crosses([start, bend, end], others, layout.card)) break;
  }
  const [first, last] = [start, end].map((centre) => {
    const [across, down] = [Math.abs(bend.x - centre.x), Math.abs(bend.y - centre.y)];
    const { width, height } = layout.card;
    return between(centre, bend, 0.5 / Math.max(across / width, down / height));
  });
  return `M${text(first)} Q${text(bend)} ${text(last)}`;
}

/** Whether a curve passes under a card. @param {Point[]} curve @param {Point[]} others @param {Size} card */
function crosses([start, bend, end], others, { width, height }) {
  for (let part = 0.05; part < 1; part += 0.05) {
    const { x, y } = between(between(start, bend, part), between(bend, end, part), part);
    const covers = (/** @type {Point} */ other) =>
      Math.abs(other.x - x) < width / 2 + CLEARANCE &&
      Math.abs(other.y - y) < height / 2 + CLEARANCE;
    if (others.some(covers)) return true;
  }
  return false;
}

/**
 * The corners of a way between the cards, for an arrow that the layout did not foresee: along the
 * gap beside each row, and between them through the nearest upright lane that is free.
 * @param {Layout} layout @param {number} from @param {number} to
 */
function detour({ points, card }, from, to) {
  const [start, end] = [from, to].map((agent) => /** @type {Point} */ (points.get(agent)));
  const edge = card.height / 2;
  const leaving = end.y < start.y ? -1 : 1;
  const entering = end.y === start.y ? 1 : -leaving;
  // Lanes and doors differ by agent, and from the layout's own, so that arrows seldom run together.
  const lane = (0.36 + (from % 2) * 0.12) * ARROW_ROOM;
  const gap = (/** @type {Point} */ point, /** @type {number} */ side) =>
    point.y + side * edge + (side > 0 ? lane : lane - ARROW_ROOM);
  const [near, far] = [gap(start, leaving), gap(end, entering)];
  const [out, into] = [start.x + card.width / 4, end.x - card.width / 5 - (from % 3) * 6];
  const passed = [...points.values()].filter(({ y }) => (y - near) * (y - far) < 0);
  const reach = card.width / 2 + CLEARANCE;
  const lanes = [out, into, ...passed.flatMap(({ x }) => [x - reach - 1, x + reach + 1])];
  const length = (/** @type {number} */ x) => Math.abs(x - out) + Math.abs(x - into);
  const [upright] = lanes
    .filter((x) => passed.every((other) => Math.abs(other.x - x) > reach))
    .sort((one, other) => length(one) - length(other));
  return [
    { x: out, y: start.y + leaving * edge },
    { x: out, y: near },
    { x: upright, y: near },
    { x: upright, y: far },
    { x: into, y: far },
    { x: into, y: end.y + entering * edge },
  ];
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
