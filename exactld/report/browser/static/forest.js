// The delegations as cards and arrows. A card is filled in proportion to the agent's power.

import { drawArrows } from "./arrows.js";
import { cardSize, detailsOf, inscribe } from "./card.js";
import { fill, h, part, svg } from "./dom.js";
import { choiceText, listen } from "./dragging.js";
import { arrange } from "./layout.js";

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
/** @type {{view: View, room: number, layout: Layout} | null} */
let shown = null;
let room = 0;

part("forest").append(invitation, frame, key, hint);
listen({ frame, board, hint, cards }, () => /** @type {View} */ (shown?.view));
new ResizeObserver(() => {
  room = frame.clientWidth;
  requestAnimationFrame(() => room && shown && shown.room !== room && showForest(shown.view));
}).observe(frame);

/** @param {View} view */
export function showForest(view) {
  const { outline } = view.scene;
  part("forest").hidden = !outline;
  if (!outline) {
    shown = null;
    return;
  }
  // Asking the browser for the width would make it lay out a half-drawn page.
  room ||= frame.clientWidth;
  if (shown?.view === view && shown.room === room) {
    mark(view, shown.layout);
    return;
  }
  const size = cardSize(view, room);
  if (view.before && shown?.room === room) {
    size.width = Math.max(size.width, shown.layout.card.width); // or each edit might move all
  }
  if (shown?.view !== view && (!view.before || cards.size !== view.scene.count)) {
    for (const card of cards.values()) card.remove();
    cards.clear();
    frame.scrollTo(0, 0);
  }
  shown = { view, room, layout: arrange(outline, room, size) };
  place(view, shown.layout);
  mark(view, shown.layout);
}

/** Scroll the picture, and not the page, to an agent. @param {number} id */
export function bringIntoFrame(id) {
  const point = shown?.layout.points.get(id);
  if (point) frame.scrollTo(point.x - frame.clientWidth / 2, point.y - frame.clientHeight / 2);
}

/** What depends on the result alone. @param {View} view @param {Layout} layout */
function place({ scene, edit }, { points, card: size, width, height }) {
  hint.hidden = !edit;
  Object.assign(board.style, { width: `${width}px`, height: `${height}px` });
  const tallest = Math.max(420, innerHeight - 130);
  frame.style.maxHeight = `${tallest}px`;
  const scrolls = frame.classList.toggle("scrolls", height > tallest);
  invitation.textContent = `${edit ? EDIT : READ}${scrolls ? " Scroll for more." : ""}`;
  board.style.setProperty("--card-width", `${size.width}px`);
  board.style.setProperty("--card-height", `${size.height}px`);
  const strongest = Math.max(...scene.agents.map((agent) => agent.high)) || 1;
  for (const agent of [...scene.agents].sort((one, other) => one.id - other.id)) {
    const card = cards.get(agent.id) ?? h("button", { type: "button", "data-agent": agent.id });
    const { x, y } = /** @type {Point} */ (points.get(agent.id));
    card.className = `card ${agent.role}`;
    card.title = `${agent.name} ${choiceText(agent)}`;
    card.style.translate = `${x - size.width / 2}px ${y - size.height / 2}px`;
    card.style.setProperty("--level", `${(100 * agent.high) / strongest}%`);
    if (!cards.has(agent.id)) cards.set(agent.id, board.appendChild(card));
  }
}

/** What also depends on the chosen agent, and on the game. @param {View} view @param {Layout} layout */
function mark(view, layout) {
  const members = new Set(view.explanation?.members);
  const details = detailsOf(view.scene);
  const tabStop = view.selected ?? view.scene.outline?.roots[0];
  for (const agent of view.scene.agents) {
    const card = /** @type {HTMLElement} */ (cards.get(agent.id));
    card.classList.toggle("member", members.has(agent.id));
    card.setAttribute("aria-pressed", String(agent.id === view.selected));
    const tabIndex = agent.id === tabStop ? 0 : -1;
    if (card.tabIndex !== tabIndex) card.tabIndex = tabIndex; // setting it forces a restyle
    inscribe(card, view, agent, details(agent), layout.card.width);
  }
  drawArrows(arrows, view, layout);
  showKey(view);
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
