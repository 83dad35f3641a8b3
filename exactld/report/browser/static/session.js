// The states that the page has been in, and the way from one to the next.

import { complain } from "./messages.js";
import { ask, Lane, Refusal, upload } from "./server.js";

const MOST_AGENTS_KEPT = 500_000; // over all states, so that undo cannot fill the memory

/** @typedef {Partial<Pick<State, "trail" | "gesture">>} How */

export class Session {
  /** @type {State[]} */
  #states = [];
  #at = -1;
  /** @type {Draft | null} An edit still being computed, on which the next one builds. */
  #pending = null;
  #running = 0;
  #lane = new Lane();
  #show;
  #maxUpload;
  /** @type {number | null} The chosen agent, whose explanation may then come with the figures. */
  agent = null;

  /** @param {(state: State) => void} show @param {number} maxUpload */
  constructor(show, maxUpload) {
    this.#show = show;
    this.#maxUpload = maxUpload;
  }

  get state() {
    return this.#states[this.#at];
  }

  get busy() {
    return this.#running > 0;
  }

  /** @param {number} by */
  canGo(by) {
    return this.#at + by in this.#states;
  }

  /** Undo, or with a positive step redo. @param {number} by */
  go(by) {
    const undoesPending = this.#pending && by < 0;
    if (!undoesPending && !this.canGo(by)) return;
    this.#lane.stop();
    this.#pending = null;
    if (!undoesPending) this.#at += by;
    complain();
    this.#show(this.state);
  }

  /** @param {string} source @param {ReadingOptions} reading @param {Edits} edits */
  open(source, reading = {}, edits = {}) {
    return this.#run((signal) => this.#read({ source, reading, edits }, signal));
  }

  /** Open a file or, with `option`, use it as that second file. @param {File} file */
  openFile(file, option = "") {
    return this.#run(async (signal) => {
      if (file.size > this.#maxUpload) {
        const most = this.#maxUpload / 1e6;
        throw new Refusal(`${file.name}: larger than ${most} MB; drop what is not needed.`);
      }
      const key = await upload(file, signal);
      const old = option ? this.state.draft : { source: key, reading: {} };
      const reading = option ? { ...old.reading, [option]: key } : {};
      await this.#read({ source: old.source, reading, edits: {} }, signal);
    });
  }

  /** @param {Edits} edits @param {How} how */
  edit(edits, how = {}) {
    const old = this.#pending ?? this.state.draft;
    return this.#compute({ ...old, edits: merged(old.edits, edits) }, how);
  }

  /** Change who the agents are, or their network. @param {Change} change */
  rebuild(change) {
    const old = this.#pending ?? this.state.draft;
    const { choices, weights, support, supports, accuracies, stages = [], ...rest } = old.edits;
    const stage = { edits: { choices, weights, support, supports, accuracies }, change };
    return this.#compute({ ...old, edits: { ...rest, stages: [...stages, stage] } }, {});
  }

  /** @param {Draft} draft @param {How} how */
  #compute(draft, { trail = [], gesture }) {
    const { account } = this.state;
    return this.#run(async (signal) => {
      this.#pending = draft;
      const scene = await ask("power", draft, { agent: this.agent }, signal);
      this.#push({ draft, account, scene, trail, gesture });
    });
  }

  /** What was read is shown at once, and stays if the computation fails or is cancelled.
   * @param {Draft} draft @param {AbortSignal} signal
   */
  async #read(draft, signal) {
    const account = await ask("read", draft, {}, signal);
    /** @type {State} */
    const state = { draft, account, scene: null, trail: [] };
    this.#push(state);
    if (account.problem) return;
    state.scene = await ask("power", draft, {}, signal);
    this.#show(state);
  }

  /** @param {(signal: AbortSignal) => Promise<void>} work */
  async #run(work) {
    complain();
    this.#pending = null;
    this.#running += 1;
    await this.#lane.run(work, () => {
      this.#pending = null;
      if (this.state) this.#show(this.state);
    });
    this.#running -= 1;
  }

  /** @param {State} state */
  #push(state) {
    const kept = Math.ceil(MOST_AGENTS_KEPT / (state.scene?.agents.length ?? 1));
    const amends = state.gesture && state.gesture === this.state.gesture;
    const earlier = this.#states.slice(0, amends ? this.#at : this.#at + 1);
    this.#states = [...earlier.slice(-kept), state];
    this.#at = this.#states.length - 1;
    this.#pending = null;
    this.#show(state);
  }
}

/** A text that is the same for drafts which differ only in the `ignored` edits.
 * @param {Draft} draft @param {(keyof Edits)[]} ignored
 */
export function fingerprint({ source, reading, edits }, ...ignored) {
  const blanks = Object.fromEntries(ignored.map((key) => [key, undefined]));
  const kept = Object.entries({ ...merged(edits, {}), ...blanks }).filter(
    ([, value]) => value !== undefined,
  );
  return JSON.stringify([source, reading, kept.sort()]);
}

/** @param {Edits} old @param {Edits} edits @returns {Edits} */
function merged(old, edits) {
  return {
    ...old,
    ...edits,
    choices: { ...old.choices, ...edits.choices },
    weights: { ...old.weights, ...edits.weights },
    supports: "support" in edits ? {} : { ...old.supports, ...edits.supports },
    accuracies: { ...old.accuracies, ...edits.accuracies },
  };
}
