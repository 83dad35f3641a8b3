// The delegations as cards and arrows. A card is filled in proportion to the agent's power.

import { shareWas } from "./changes.js";
import { fill, h, part, shortened, svg } from "./dom.js";
import { choiceText, listen } from "./dragging.js";
import { arrange, arrowPath } from "./geometry.js";

const MOST_MOVES_DRAWN = 4;
const READ = "Click an agent to see why it has its power.";
const EDIT = `${READ} Drag it onto another to delegate, or into the open to vote.`;

// Cards outlive a redraw, so that they glide to their new places and keep the focus.
/** @type {Map<number, HTMLButtonElement>} */
const cards = new Map();
const arrows = svg("svg", { "aria-hidden": "true" });
const board = h("div", { class: "board" }, arrows);
const frame = h("div", { class: "frame" }, board);
const invitation = h("p", { class: "quiet" });
const key = h("p", { class: "key" });
const hint = h("p", { class: "hint", "aria-live": "polite" });
/** @type {View} */
let shown;

part("forest").append(invitation, frame, key, hint);
listen(board, hint, cards, () => shown);
let room = 0;
new ResizeObserver(() => {
  if (shown && frame.clientWidth !== room) requestAnimationFrame(() => showForest(shown));
}).observe(frame);

/** @param {View} view */
export function showForest(view) {
  shown = view;
  const { trees, game, count, agents } = view.scene;
  part("forest").hidden = !trees;
  if (!trees) return;
  invitation.textContent = view.edit ? EDIT : READ;
  hint.hidden = !view.edit;
  room = frame.clientWidth;
  const wordy = agents.some((agent) => agent.name.length > 8 || agent.share.length > 8);
  const layout = arrange(trees, room, {
    width: wordy || count <= 12 ? 116 : 80,
    height: game?.neighbors ? 70 : 54,
  });
  board.style.width = `${layout.width}px`;
  board.style.height = `${layout.height}px`;
  for (const [id, card] of cards) {
    if (id >= count) {
      card.remove();
      cards.delete(id);
    }
  }
  const strongest = Math.max(...agents.map((agent) => agent.high)) || 1;
  const [tabStop] = view.selected === null ? layout.points.keys() : [view.selected];
  for (const agent of [...agents].sort((one, other) => one.id - other.id)) {
    const card = cardOf(view, agent, layout);
    card.style.setProperty("--level", `${(100 * agent.high) / strongest}%`);
    card.tabIndex = agent.id === tabStop ? 0 : -1;
  }
  drawArrows(view, layout);
  showKey(view);
}

/** @param {View} view @param {Agent} agent @param {import("./geometry.js").Layout} layout */
function cardOf(view, agent, { points, card: size }) {
  const card = cards.get(agent.id) ?? h("button", { type: "button", "data-agent": agent.id });
  const { x, y } = points.get(agent.id) ?? { x: 0, y: 0 };
  const move = view.standing?.moves.find((one) => one.agent === agent.id);
  const game = view.scene.game?.neighbors && view.scene.game;
  card.className = `card ${agent.role}`;
  card.classList.toggle("member", view.explanation?.members.includes(agent.id) ?? false);
  card.setAttribute("aria-pressed", String(agent.id === view.selected));
  card.title = `${agent.name} ${choiceText(agent)}`;
  card.style.width = `${size.width}px`;
  card.style.height = `${size.height}px`;
  card.style.translate = `${x - size.width / 2}px ${y - size.height / 2}px`;
  const letters = Math.floor(size.width / 8.4);
  const wish = move?.to === agent.id ? "vote" : `→ ${view.agents.get(move?.to ?? -1)?.name}`;
  fill(
    card,
    h("bdi", { class: "name" }, shortened(agent.name, letters)),
    h("b", {}, agent.role !== "lost" ? agent.share : agent.delegate ? "no guru" : "abstains"),
    game && h("small", {}, `${letters > 11 ? "accuracy" : "acc."} ${game.accuracies[agent.id]}`),
    shareWas(view, agent),
    move && h("span", { class: "wish" }, shortened(wish, letters - 2)),
  );
  if (!cards.has(agent.id)) cards.set(agent.id, board.appendChild(card));
  return card;
}

/** @param {View} view @param {import("./geometry.js").Layout} layout */
function drawArrows(view, { points, card }) {
  /** @param {string} kind @param {number} from @param {number | null} to */
  function arrow(kind, from, to) {
    const [start, end] = [points.get(from), points.get(to ?? from)];
    if (!start || !end || start === end) return false;
    const d = arrowPath(start, end, card, kind !== "move");
    return svg("path", { class: kind, d, "marker-end": `url(#head-${kind})` });
  }
  const neighbors = view.scene.game?.neighbors ?? [];
  const network = neighbors.every((others) => others.length < 2) ? neighbors : [];
  const moves = view.standing?.moves ?? [];
  const drawn = moves.filter((move) => {
    return moves.length <= MOST_MOVES_DRAWN || move.agent === (view.selected ?? moves[0].agent);
  });
  const head = { viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 10, markerHeight: 10 };
  fill(
    arrows,
    ["option", "delegation", "move"].map((kind) =>
      svg(
        "marker",
        { id: `head-${kind}`, class: kind, orient: "auto", markerUnits: "userSpaceOnUse", ...head },
        svg("polygon", { points: "0,0.5 10,5 0,9.5" }),
      ),
    ),
    network.map((others, agent) => others.map((to) => arrow("option", agent, to))),
    drawn.map((move) => arrow("move", move.agent, move.to)),
    view.scene.agents.map((agent) => arrow("delegation", agent.id, agent.choice)),
  );
}

/** @param {View} view */
function showKey(view) {
  /** @param {string} kind @param {string} meaning */
  const entry = (kind, meaning) => h("span", {}, h("i", { class: kind }), meaning);
  fill(
    key,
    entry("guru", "guru: votes"),
    entry("delegator", "delegates"),
    view.scene.agents.some((agent) => agent.role === "lost") && entry("lost", "has no guru"),
    arrows.querySelector("path.option") && entry("option", "may delegate"),
    !!view.standing?.moves.length && entry("move", "would gain by moving"),
    !!view.explanation?.members.length && entry("member", "a coalition that it swings"),
    h("span", {}, "Number and fill: share of power"),
  );
}
