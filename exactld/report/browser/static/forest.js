// The delegations as cards and arrows. A card is filled in proportion to the agent's power.

import { Arrangement } from "./arrangement.js";
import { drawArrows, isDense } from "./arrows.js";
import { cardSize, detailsOf, inscribe } from "./card.js";
import { button, dropDown, fill, h, labelled, part, svg } from "./dom.js";
import { choiceText, listen } from "./dragging.js";

const READ = "Click an agent to see why it has its power.";
/** @type {[Tool, string, string][]} Each with its label, and what it invites to do. */
const TOOLS = [
  ["delegate", "delegates", "Drag it onto another to delegate, or into the open to vote."],
  ["edge", "draws an edge", "Drag it onto another to draw an edge, and again to delete it."],
  ["both", "draws an edge both ways", "Drag it onto another to join them, and again to part them."],
];
const NARROW = 900; // as in narrow.css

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
/** @type {Tool} */
let tool = "delegate";
const tools = h("div", { class: "row" });
const arrangement = new Arrangement();

part("forest").append(tools, invitation, frame, key, hint);
listen(
  { frame, board, hint, cards },
  () => /** @type {View} */ (shown?.view),
  () => tool,
);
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
  if (shown?.view !== view && view.isFresh) {
    arrangement.forget();
    tool = "delegate";
    frame.scrollTo(0, 0);
  }
  for (const [id, card] of cards) {
    if (id >= view.scene.count || (shown?.view !== view && view.isFresh)) {
      card.remove();
      cards.delete(id);
    }
  }
  if (!view.scene.game) tool = "delegate";
  shown = { view, room, layout: arrangement.layout(view, room, size) };
  place(view, shown.layout);
  mark(view, shown.layout);
}

/** @param {View} view */
function showTools(view) {
  const { rebuild, scene } = view;
  tools.hidden = !rebuild;
  if (!rebuild) return;
  function again() {
    shown = { view, room, layout: arrangement.layout(view, room, cardSize(view, room)) };
    place(view, shown.layout);
    mark(view, shown.layout);
  }
  /** @param {string} chosen */
  function take(chosen) {
    tool = /** @type {Tool} */ (chosen);
    showTools(view);
    invite(view);
  }
  function tidy() {
    arrangement.forget();
    again();
  }
  const mayPlay = !scene.game && !scene.rule?.ballots;
  fill(
    tools,
    button("Add agent", () => rebuild({ kind: "add" })),
    mayPlay && button("Make it a game", () => rebuild({ kind: "play" })),
    button("Tidy up", tidy, { enabled: arrangement.isUntidy(scene) }),
    scene.game && labelled("Dragging", dropDown("tool", TOOLS, tool, take)),
  );
}

/** @param {View} view */
function invite({ edit }) {
  const dragging = edit && TOOLS.find(([name]) => name === tool)?.[2];
  const byTouch = dragging && matchMedia("(pointer: coarse)").matches && "Hold it first.";
  const more = frame.classList.contains("scrolls") && "Scroll for more.";
  invitation.textContent = [READ, dragging, byTouch, more].filter(Boolean).join(" ");
}

/** Scroll the picture, and not the page, to an agent. @param {number} id */
export function bringIntoFrame(id) {
  const point = shown?.layout.points.get(id);
  if (point) frame.scrollTo(point.x - frame.clientWidth / 2, point.y - frame.clientHeight / 2);
}

/** What depends on the result alone. @param {View} view @param {Layout} layout */
function place(view, { points, card: size, width, height, centre }) {
  const { scene, edit } = view;
  board.classList.toggle("ring", !!centre);
  hint.hidden = !edit;
  Object.assign(board.style, { width: `${width}px`, height: `${height}px` });
  const tallest = innerWidth > NARROW ? Math.max(420, innerHeight - 130) : Number.POSITIVE_INFINITY;
  frame.style.maxHeight = `${Math.min(height + 20, tallest)}px`;
  frame.classList.toggle("scrolls", height > tallest);
  showTools(view);
  invite(view);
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
    arrows.querySelector("path.option") && entry("option", "may delegate to"),
    !!view.standing?.moves.length && entry("move", "a suggestion: it would gain by this move"),
    !!view.explanation?.members.length && entry("member", "a coalition that it swings"),
    isDense(view.scene) && h("span", {}, "Of so many edges, only the chosen agent's are drawn."),
    h("span", {}, `Number and fill: ${view.scene.sampled ? "estimated " : ""}share of power`),
  );
}
