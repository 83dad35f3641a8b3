// The voting rule: the index and the quota, or a vote with turnout; and members and support.

import { ballotControls, ruleChoice } from "./ballots.js";
import { button, dropDown, fill, h, labelled, part, textBox } from "./dom.js";

const INDICES = [
  ["delegative-banzhaf", "Delegative Banzhaf"],
  ["guru-banzhaf", "Guru Banzhaf"],
  ["shapley-shubik", "Shapley-Shubik"],
];
const MOST_AGENTS_LIVE = 60; // with more, the figures wait until the slider is let go

export class RulePanel {
  #session;
  // The slider outlives a redraw, which would otherwise end the drag.
  #slider = h("input", { type: "range", min: 1, max: 100, "aria-label": "Quota in per cent" });
  #main = h("div");
  #more = h("div");
  #expanded = false;
  #gesture = 1;
  #following = false;

  /** @param {import("./session.js").Session} session */
  constructor(session) {
    this.#session = session;
    for (const boundary of ["pointerdown", "blur"]) {
      this.#slider.addEventListener(boundary, () => this.#gesture++);
    }
    this.#slider.addEventListener("input", () => {
      const box = /** @type {HTMLInputElement} */ (this.#main.querySelector("input"));
      box.defaultValue = `${this.#slider.value}%`;
      box.value = box.defaultValue;
      if (this.#isLive()) this.#follow();
    });
    this.#slider.addEventListener("change", () => this.#isLive() || this.#send());
    part("rule").append(this.#main, this.#slider, this.#more);
  }

  /** @param {Scene} scene */
  show(scene) {
    const edit = (/** @type {Edits} */ edits) => this.#session.edit(edits);
    const [choice, ballots] = [ruleChoice(this.#session, scene), scene.rule?.ballots];
    this.#slider.hidden = !!ballots;
    if (ballots) {
      fill(this.#main, choice, ballotControls(this.#session, scene, ballots));
      fill(this.#more);
      return;
    }
    const index = this.#session.state.draft.edits.index ?? INDICES[0][0];
    const indices = dropDown("index", INDICES, index, (index) => edit({ index }));
    const quota = textBox("quota", scene.rule?.quota ?? "", (quota) => edit({ quota }), {
      placeholder: "majority",
      title: "A weight, a share such as 60%, or nothing for a majority",
    });
    fill(this.#main, choice, labelled("Index", indices), labelled("Quota", quota));
    if (!this.#following) this.#slider.value = String(Math.round(100 * scene.quotaShare));
    this.#showMore(scene);
  }

  /** @param {Scene} scene */
  #showMore(scene) {
    const edit = (/** @type {Edits} */ edits) => this.#session.edit(edits);
    const { members = "", support = "" } = scene.rule ?? {};
    const supported = scene.agents[0].support !== undefined;
    const expand = () => {
      this.#expanded = true;
      this.#showMore(scene);
    };
    if (!members && !supported && (!this.#expanded || scene.game?.neighbors)) {
      const offer = button("More rules", expand, { key: "members", kind: "link" });
      fill(this.#more, !scene.game?.neighbors && offer);
      return;
    }
    const least = textBox("members", members, (members) => edit({ members }), {
      placeholder: "any",
      title: "A coalition must also accrue this many agents: a count, or a share such as 55%",
    });
    const chance = textBox("support", support, (support) => edit({ support }), {
      placeholder: supported ? "varies" : "1/2",
      title: "Every agent's chance of joining a coalition",
    });
    fill(this.#more, labelled("Least members", least), labelled("Support of all", chance));
  }

  #isLive() {
    const { scene } = this.#session.state;
    return !!scene?.exact && scene.count <= MOST_AGENTS_LIVE;
  }

  #send() {
    return this.#session.edit({ quota: `${this.#slider.value}%` }, { gesture: this.#gesture });
  }

  /** One request at a time, each for where the slider then is. */
  async #follow() {
    if (this.#following) return;
    this.#following = true;
    for (let sent; sent !== this.#slider.value; await this.#send()) sent = this.#slider.value;
    this.#following = false;
  }
}
