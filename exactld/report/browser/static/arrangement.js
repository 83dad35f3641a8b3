// Which layout the picture has. It is kept through edits, so that no card moves unasked.

import { arrange } from "./layout.js";
import { inRing } from "./ring.js";

export class Arrangement {
  /** @type {Outline | null} */
  #outline = null;
  /** @type {number[] | null} */
  #order = null;
  /** @type {string[]} By id. */
  #names = [];

  forget() {
    [this.#outline, this.#order] = [null, null];
  }

  /** Whether laying the scene out afresh would change anything. @param {Scene} scene */
  isUntidy({ outline, game }) {
    const [kept, fresh] = game?.seats
      ? [this.#order, orderOf(game.seats)]
      : [this.#outline, outline];
    return JSON.stringify(kept) !== JSON.stringify(fresh);
  }

  /** @param {View} view @param {number} room @param {Size} card */
  layout({ scene, agents }, room, card) {
    const names = Array.from({ length: scene.count }, (_, id) => agents.get(id)?.name ?? "");
    if (names.length !== this.#names.length) {
      const staying = this.#order
        ?.map((id) => names.indexOf(this.#names[id]))
        .filter((id) => id >= 0);
      this.#order = staying ? [...new Set([...staying, ...names.keys()])] : null;
      this.#outline = null;
    }
    this.#names = names;
    if (scene.game?.seats) {
      this.#order ??= orderOf(scene.game.seats);
      return inRing(this.#order, room, card);
    }
    this.#outline ??= /** @type {Outline} */ (scene.outline);
    return arrange(this.#outline, room, card);
  }
}

/** @param {number[]} seats */
function orderOf(seats) {
  return [...seats.keys()].sort((one, other) => seats[one] - seats[other]);
}
