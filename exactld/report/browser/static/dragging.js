// Choosing a card, and moving it onto another, by pointer or by keyboard.

import { complain } from "./messages.js";

const SLOP = 5; // pixels that a click may wander
const [EDGE, SPEED] = [24, 12]; // pixels: where a drag scrolls, and how far in a frame
const HOLD = 400; // milliseconds that a finger rests on a card to lift it; sooner, it scrolls
const KEYS = `Keys: arrows move, Enter chooses, D delegates, V votes, Delete removes. In a game, \
E draws or deletes an edge, and B does so both ways.`;
/** @type {Record<string, Tool>} */
const TOOL_KEYS = { d: "delegate", e: "edge", b: "both" };
/** @type {Record<string, [number, number]>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {Agent} agent */
export function choiceText(agent) {
  if (agent.delegate) return `delegates to ${agent.delegate}`;
  return agent.choice === null ? "abstains" : "votes directly";
}

/** @param {View} view @param {number} agent @param {number} to */
export function mayChoose(view, agent, to) {
  return to === agent || (view.scene.game?.neighbors?.[agent].includes(to) ?? true);
}

/** @param {EventTarget | null | undefined} target */
function idOf(target) {
  const card = target instanceof Element ? target.closest(".card") : null;
  return card ? Number(card.getAttribute("data-agent")) : null;
}

/**
 * @param {{frame: HTMLElement, board: HTMLElement, hint: HTMLElement, cards: Map<number, HTMLElement>}} parts
 * @param {() => View} current @param {() => Tool} chosenTool
 */
export function listen({ frame, board, hint, cards }, current, chosenTool) {
  /** @type {number | null} */
  let lifted = null;
  /** @type {{id: number, at: Point, latest: PointerEvent} | null} */
  let press = null;
  let dropped = false;
  /** @type {Tool} */
  let tool = "delegate";

  /** @param {number | null} id */
  function lift(id, using = chosenTool()) {
    [lifted, tool] = [id, using];
    board.toggleAttribute("data-dragging", id !== null);
    for (const [other, card] of cards) {
      const isBarred = id !== null && tool === "delegate" && !mayChoose(current(), id, other);
      card.toggleAttribute("data-lifted", other === id);
      card.toggleAttribute("data-barred", isBarred);
      card.style.transform = "";
    }
    const name = current().agents.get(id ?? -1)?.name;
    const question =
      tool === "delegate" ? `To whom does ${name} delegate?` : `An edge from ${name} to whom?`;
    hint.textContent = name ? `${question} Escape leaves it as it is.` : KEYS;
  }

  /** @param {number} agent @param {number} to */
  function drop(agent, to) {
    if (tool === "delegate") {
      choose(agent, to);
      return;
    }
    const [view, both] = [current(), tool === "both"];
    const leads = (/** @type {number} */ from, /** @type {number} */ other) =>
      view.scene.game?.neighbors?.[from].includes(other);
    const isThere = leads(agent, to) && (!both || leads(to, agent));
    lift(null);
    if (to !== agent) view.rebuild?.({ kind: isThere ? "unlink" : "link", agent, to, both });
  }

  /** @param {number} id @param {number} to */
  function choose(id, to) {
    const view = current();
    lift(null);
    if (!mayChoose(view, id, to)) {
      const [name, other] = [id, to].map((agent) => view.agents.get(agent)?.name);
      complain(
        `In this game ${name} cannot delegate to ${other}, who is not its neighbor. Draw that edge first.`,
      );
    } else if (view.agents.get(id)?.choice !== to) view.edit?.({ choices: { [id]: to } });
  }

  /** @param {PointerEvent} event */
  function onBoard({ clientX, clientY }) {
    const { left, top } = board.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /** @param {{at: Point, latest: PointerEvent}} press */
  function pulled({ at, latest }) {
    const now = onBoard(latest);
    return [now.x - at.x, now.y - at.y];
  }

  /** In each frame of a drag: scroll if the pointer is at an edge, and keep the card under it. */
  function carry() {
    if (!press || lifted === null) return;
    scrollTowards(frame, board, press.latest.clientY);
    const [dx, dy] = pulled(press);
    cards.get(lifted)?.style.setProperty("transform", `translate(${dx}px, ${dy}px)`);
    requestAnimationFrame(carry);
  }

  board.addEventListener("pointerdown", (event) => {
    const id = idOf(event.target);
    dropped = false;
    if (id === null || event.button || !current().edit || lifted !== null) return;
    const own = { id, at: onBoard(event), latest: event };
    press = own;
    if (event.pointerType !== "touch") return;
    setTimeout(() => {
      if (press !== own) return;
      lift(id);
      carry();
    }, HOLD);
  });
  board.addEventListener("touchmove", (event) => lifted !== null && event.preventDefault(), {
    passive: false,
  });
  board.addEventListener("contextmenu", (event) => press && event.preventDefault());
  addEventListener("pointermove", (event) => {
    if (!press) return;
    press.latest = event;
    if (lifted !== null || Math.hypot(...pulled(press)) <= SLOP) return;
    if (event.pointerType === "touch") {
      press = null;
      return;
    }
    lift(press.id);
    carry();
  });
  addEventListener("pointerup", (event) => {
    if (press && lifted !== null) {
      const under = document.elementsFromPoint(event.clientX, event.clientY);
      const to = under.map(idOf).find((id) => id !== null && id !== lifted);
      const home = cards.get(lifted)?.getBoundingClientRect().height ?? 0;
      const strayed = Math.hypot(...pulled(press)) > home / 2;
      dropped = true;
      if (strayed && under.includes(board)) drop(lifted, to ?? lifted);
      else lift(null);
    }
    press = null;
  });
  addEventListener("pointercancel", () => {
    if (press) lift(null);
    press = null;
  });
  board.addEventListener("click", (event) => {
    const id = idOf(event.target);
    if (id === null || (dropped && event.detail)) return;
    if (lifted === null) current().select(id);
    else drop(lifted, id);
    cards.get(id)?.scrollIntoView({ block: "nearest" });
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || lifted === null) return;
    [press, dropped] = [null, true];
    lift(null);
  });
  board.addEventListener("keydown", (event) => {
    const id = idOf(event.target);
    if (id === null || event.ctrlKey || event.metaKey || event.altKey) return;
    const [{ edit, rebuild, scene }, letter] = [current(), event.key.toLowerCase()];
    const mayLift = letter in TOOL_KEYS && (letter === "d" || scene.game);
    if (event.key in DIRECTIONS) {
      nearest(cards, id, DIRECTIONS[event.key], board.classList.contains("ring"))?.focus();
    } else if (mayLift && edit) lift(id, TOOL_KEYS[letter]);
    else if (letter === "v" && edit) choose(id, id);
    else if (event.key === "Delete" && rebuild) {
      cards.get(Math.max(id - 1, 0))?.focus();
      rebuild({ kind: "remove", agent: id });
    } else return;
    event.preventDefault();
  });
  hint.textContent = KEYS;
}

/** Show more of the board above or below: by the frame's own scrolling, or else the window's.
 * @param {HTMLElement} frame @param {HTMLElement} board @param {number} y
 */
function scrollTowards(frame, board, y) {
  const [opening, all] = [frame.getBoundingClientRect(), board.getBoundingClientRect()];
  if (y < Math.max(opening.top, 0) + EDGE) {
    if (opening.top < 0) scrollBy(0, -SPEED);
    else frame.scrollTop -= SPEED;
  } else if (y > Math.min(opening.bottom, innerHeight) - EDGE) {
    if (opening.bottom > innerHeight) scrollBy(0, SPEED);
    else if (all.bottom > opening.bottom) frame.scrollTop += SPEED;
  }
}

/**
 * Left and right go through the cards in reading order, or in a ring by their ids; up and down go to the nearest.
 * @param {Map<number, HTMLElement>} cards @param {number} id @param {[number, number]} direction
 * @param {boolean} isRing
 */
function nearest(cards, id, [right, down], isRing) {
  if (right && isRing) return cards.get((id + right + cards.size) % cards.size);
  const placed = [...cards].map(([agent, card]) => {
    const [x, y = 0] = card.style.translate.split(" ").map(Number.parseFloat);
    return { agent, card, x, y };
  });
  placed.sort((one, other) => one.y - other.y || one.x - other.x);
  const rank = placed.findIndex((place) => place.agent === id);
  if (right) return placed[rank + right]?.card;
  const here = placed[rank];
  const distance = (/** @type {typeof here} */ { x, y }) => Math.hypot(x - here.x, y - here.y);
  const beyond = placed.filter((place) => (place.y - here.y) * down > 0);
  return beyond.sort((one, other) => distance(one) - distance(other))[0]?.card;
}
