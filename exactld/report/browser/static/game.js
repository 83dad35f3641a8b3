// The game: who would move, better responses one at a time, and a search for equilibria.

import { button, fill, folding, h, labelled, part, textBox } from "./dom.js";
import { sentence } from "./messages.js";
import { ask, Lane, Refusal } from "./server.js";
import { fingerprint } from "./session.js";
import { save } from "./toolbar.js";
import { gainOf, loopStart, profileOf, showTrail } from "./trail.js";

const PACE = 1100; // milliseconds between moves, while playing

const SOLUTION_FILES = [
  ["certificate.zip", "Save a certificate"],
  ["Claim.v", "Coq file"],
  ["table.tex", "LaTeX table"],
  ["picture.pdf", "Figure"],
];

/** What an answer of `solve` depends on: all but the profile. @param {Draft} draft */
function gameOf(draft) {
  return fingerprint(draft, "choices", "index");
}

export class GamePanel {
  #session;
  #solving = new Lane();
  /** @type {View | null} */
  #view = null;
  /** @type {(Solution & {every: boolean}) | null} */
  #solution = null;
  #listOpen = false;
  #game = "";
  #problem = "";
  #playing = false;
  #timer = 0;

  /** @param {import("./session.js").Session} session */
  constructor(session) {
    this.#session = session;
  }

  /** Take a new state. The panel is drawn once its verdict is in. @param {View} view */
  open(view) {
    clearTimeout(this.#timer);
    const { draft, trail } = this.#session.state;
    this.#view = view;
    this.#playing &&= trail.length > 0;
    if (this.#game !== gameOf(draft)) {
      [this.#game, this.#solution] = [gameOf(draft), null];
      this.#solving.stop();
    }
    showTrail(trail, view);
    part("game").hidden = !view.scene.game;
    part("game").setAttribute("aria-busy", "true");
  }

  /** @param {View} view @param {AbortSignal} signal */
  async verify(view, signal) {
    this.#problem = "The search for moves was cancelled.";
    try {
      if (view.scene.game?.neighbors && !view.standing) {
        view.standing = await ask("verify", this.#session.state.draft, {}, signal);
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#problem = sentence(error.message);
    } finally {
      if (!signal.aborted) this.#goOn(view);
    }
  }

  /** @param {View} view */
  #goOn(view) {
    this.#playing &&= !!view.standing?.moves.length && !this.#hasLooped();
    if (this.#playing) this.#timer = setTimeout(() => this.#playOn(), PACE);
    part("game").removeAttribute("aria-busy");
    this.draw();
  }

  /** @param {Step[]} earlier The trail that this move extends. */
  #step(move = this.#view?.standing?.moves[0], earlier = this.#session.state.trail) {
    const moves = this.#view?.standing?.moves;
    if (!move || !this.#view || !moves?.includes(move)) return;
    const step = { move, from: profileOf(this.#view), movers: moves.map(({ agent }) => agent) };
    this.#session.edit({ choices: { [move.agent]: move.to } }, { trail: [...earlier, step] });
  }

  #hasLooped() {
    return !!this.#view && loopStart(this.#session.state.trail, this.#view) >= 0;
  }

  /** Playing gives way to whatever else the user has begun. */
  #playOn() {
    this.#playing = !this.#session.busy && this.#session.state.scene === this.#view?.scene;
    if (this.#playing) this.#step();
    else this.draw();
  }

  #togglePlay() {
    clearTimeout(this.#timer);
    this.#playing = !this.#playing;
    if (this.#playing) this.#step(undefined, this.#hasLooped() ? [] : undefined);
    this.draw();
  }

  /** @param {boolean} every */
  #solve(every) {
    this.#solving.run(async (signal) => {
      const solution = await ask("solve", this.#session.state.draft, { every }, signal);
      this.#solution = { ...solution, every };
      this.#listOpen = !solution.refuted;
      this.draw();
    });
  }

  draw() {
    const [view, game] = [this.#view, this.#view?.scene.game];
    if (!view || !game) return;
    if (!game.neighbors) {
      fill(part("game"), h("h2", {}, "A game"), this.#invitation());
      return;
    }
    const moves = view.standing?.moves ?? [];
    const offered = moves.filter((move) => move.why);
    const enabled = moves.length > 0;
    const alpha = textBox("alpha", game.alpha, (value) => this.#session.edit({ alpha: value }));
    const exponent = game.alpha === "1" ? "" : `, to the power ${game.alpha},`;
    const power = `its delegative Banzhaf index${exponent}`;
    fill(
      part("game"),
      h("div", { class: "heading" }, h("h2", {}, "The game"), labelled("alpha", alpha)),
      h(
        "p",
        { class: "quiet" },
        `Each agent wants the most utility: ${power} times its guru's accuracy. Delegating \
can bring a more accurate guru, at a cost in power.`,
      ),
      h(
        "div",
        { class: "row" },
        button(this.#playing ? "Pause" : "Play", () => this.#togglePlay(), {
          key: "play",
          enabled,
          kind: "primary",
        }),
        button("Step", () => this.#step(), { enabled }),
        button("Solve", () => this.#solve(false)),
        button("List all", () => this.#solve(true)),
        game.neighbors.some((others) => others.length < view.scene.count - 1) &&
          button("Join all", () => this.#session.rebuild({ kind: "complete" })),
      ),
      this.#solved(),
      h("p", { class: "verdict", role: "status" }, view.standing?.summary ?? this.#problem),
      h(
        "ul",
        { class: "moves" },
        offered.map((move) => this.#offer(move)),
      ),
      moves.length > offered.length &&
        h("p", { class: "quiet" }, "The other moves are marked on the agents."),
      view.standing?.notices.map((notice) => h("p", { class: "quiet" }, notice)),
    );
  }

  #invitation() {
    const connect = () => this.#session.rebuild({ kind: "complete" });
    return [
      h(
        "p",
        { class: "quiet" },
        "These agents have accuracies. With a network, they can play. Draw or paste its edges, or:",
      ),
      button("Let anyone delegate to anyone", connect),
    ];
  }

  /** @param {Move} move */
  #offer(move) {
    const act = button(move.text, () => this.#step(move), { key: "move", kind: "link" });
    return h("li", {}, act, gainOf(move));
  }

  #solved() {
    if (!this.#solution) return false;
    const { summary, refuted, profiles, every } = this.#solution;
    const { draft, scene } = this.#session.state;
    const saves = SOLUTION_FILES.map(([file, label]) =>
      button(label, () => save(draft, file, { every })),
    );
    const items = profiles.map(({ text, note, choices }, rank) => {
      const adopt = () => this.#session.edit({ choices: { ...choices } });
      const link = button(text, adopt, { key: `profile ${rank}`, kind: "link" });
      return h("li", {}, link, h("small", {}, note));
    });
    const title = refuted
      ? `All ${items.length} profiles, and what breaks each`
      : "Choose one to see it";
    const toggled = (/** @type {boolean} */ open) => {
      this.#listOpen = open;
    };
    const list = folding(
      title,
      this.#listOpen,
      toggled,
      h("ul", { class: "moves profiles" }, items),
    );
    return h(
      "div",
      { class: "solution" },
      h("p", { class: "verdict", role: "status" }, summary),
      items.length > 0 && list,
      h("div", { class: "row" }, saves),
      h("p", {}, h("code", {}, `${scene?.commands?.solve}${every ? " --all" : ""}`)),
    );
  }
}
