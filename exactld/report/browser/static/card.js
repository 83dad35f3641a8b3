// What an agent's card says, and how large that makes it. A name may be shortened, a figure never.

import { shareWas } from "./changes.js";
import { fill, h, shortened } from "./dom.js";

const [NARROWEST, ROOMY, WIDEST_NAME] = [78, 112, 128];
const PADDING = { name: 14, figure: 12, small: 8 };
const [HEIGHT, DETAIL_HEIGHT] = [52, 13];
const FONTS = { name: "13px", figure: "bold 14px", small: "10px" }; // as in forest.css

const pen = /** @type {CanvasRenderingContext2D} */ (h("canvas").getContext("2d"));
const family = getComputedStyle(document.body).fontFamily;

/** @param {keyof typeof FONTS} font @param {string[]} texts */
function widest(font, texts) {
  pen.font = `${FONTS[font]} ${family}`;
  // Digits all have one width on the page, though a canvas cannot be told so.
  const shapes = new Set(texts.map((text) => text.replace(/\d/g, "0")));
  return PADDING[font] + Math.max(0, ...[...shapes].map((text) => pen.measureText(text).width));
}

/** What tells the agents apart, besides their power. @param {Scene} scene */
export function detailsOf({ agents, game }) {
  /** @param {"weight" | "support"} field */
  const varies = (field) => agents.some((agent) => agent[field] !== agents[0][field]);
  const [weights, supports] = [varies("weight"), varies("support")];
  return (/** @type {Agent} */ agent) => [
    ...(weights ? [`weight ${agent.weight}`] : []),
    ...(supports ? [`support ${agent.support}`] : []),
    ...(game?.neighbors ? [`accuracy ${game.accuracies[agent.id]}`] : []),
  ];
}

/** @param {Agent} agent */
function figureOf(agent) {
  if (agent.role !== "lost") return agent.share;
  return agent.delegate ? "no guru" : "abstains";
}

/** @param {View} view @param {number} room The picture's width. @returns {Size} */
export function cardSize({ scene, before }, room) {
  const { agents } = scene;
  const details = agents.map(detailsOf(scene));
  // Leave room for what the next edit will say, unless that is a long range.
  const next = scene.exact ? agents : [];
  const oldShares = [...next, ...(before?.agents.values() ?? [])].map(({ share }) => share);
  const small = [...details.flat(), ...oldShares.map((share) => `▲ from ${share}`)];
  const needed = Math.max(widest("figure", agents.map(figureOf)), widest("small", small));
  const names = agents.map(({ name }) => shortened(name, 24));
  const wanted = Math.max(widest("name", names), agents.length <= 12 ? ROOMY : 0);
  const threeAcross = room / 3 - 20;
  return {
    width: Math.ceil(Math.max(NARROWEST, needed, Math.min(wanted, WIDEST_NAME, threeAcross))),
    height: HEIGHT + DETAIL_HEIGHT * details[0].length,
  };
}

/** @param {string} name @param {number} width */
function fitted(name, width) {
  let letters = Math.min(24, [...name].length);
  while (letters > 4 && widest("name", [shortened(name, letters)]) > width) letters -= 1;
  return shortened(name, letters);
}

/**
 * @param {HTMLElement} card @param {View} view @param {Agent} agent
 * @param {string[]} details @param {number} width
 */
export function inscribe(card, view, agent, details, width) {
  const move = view.standing?.moves.find((one) => one.agent === agent.id);
  const goal = move && view.agents.get(move.to);
  fill(
    card,
    h("bdi", { class: "name" }, fitted(agent.name, width)),
    h("b", {}, figureOf(agent)),
    details.map((detail) => h("small", {}, detail)),
    shareWas(view, agent),
    goal &&
      h("span", { class: "wish" }, goal === agent ? "vote?" : `→ ${shortened(goal.name, 8)}?`),
  );
}
