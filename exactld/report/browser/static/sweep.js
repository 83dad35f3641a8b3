// Power at other quotas.

import { chart } from "./charts.js";
import { button, fill, h, labelled, part, shortened, table, textBox } from "./dom.js";
import { complain } from "./messages.js";
import { ask, Lane } from "./server.js";
import { fingerprint } from "./session.js";

export class SweepPanel {
  #lane = new Lane();
  #quotas = "50%:90%:5%";
  #body = h("div");
  #controls = h("div");
  /** @type {Draft | null} */
  #draft = null;
  /** @type {number | null} */
  #agent = null;
  #varied = "";

  constructor() {
    part("sweep").append(this.#controls, this.#body);
    part("sweep").hidden = false;
  }

  /**
   * Take a new state. A sweep that is shown stays if only the quota changed.
   * @param {Draft} draft @param {View | null} view
   * @param {boolean} follows Whether to sweep again otherwise.
   */
  open(draft, view, follows) {
    const [old, varied] = [this.#draft, view?.scene.rule?.ballots ? "Quorum" : "Quota"];
    const isSameKind = varied === this.#varied;
    [this.#draft, this.#agent, this.#varied] = [draft, view?.selected ?? null, varied];
    if (!isSameKind) this.#showControls();
    else if (old && fingerprint(old, "quota") === fingerprint(draft, "quota")) return;
    this.#lane.stop();
    if (follows && isSameKind && this.#body.querySelector("svg")) this.#run();
    else this.#clear();
  }

  /** Include this agent from now on. @param {number | null} agent */
  follow(agent) {
    this.#agent = agent;
    if (agent !== null && this.#body.querySelector("svg")) this.#run();
  }

  #showControls() {
    this.#quotas = this.#varied === "Quota" ? "50%:90%:5%" : "0%:50%:10%";
    const box = textBox("quotas", this.#quotas, () => {}, { class: "wide" });
    const run = () => {
      complain();
      this.#quotas = box.value;
      this.#run();
    };
    box.addEventListener("keydown", (event) => event.key === "Enter" && run());
    this.#controls.replaceChildren(
      h("h2", {}, `Other ${this.#varied.toLowerCase()}s`),
      h("div", { class: "row" }, labelled(`${this.#varied}s`, box), button("Sweep", run)),
    );
  }

  #clear() {
    const help = `From, to and step, or a list such as 50%,2/3. The chart follows the chosen \
agent and the present leaders.`;
    this.#fill(h("p", { class: "quiet" }, help));
  }

  #run() {
    const [draft, quotas] = [this.#draft, this.#quotas];
    if (!draft) return;
    this.#body.setAttribute("aria-busy", "true");
    this.#lane.run(
      async (signal) => {
        const sweep = await ask("sweep", draft, { quotas, agent: this.#agent }, signal);
        this.#fill(drawn(sweep, this.#varied, this.#body.clientWidth));
      },
      () => this.#clear(),
    );
  }

  /** @param {Child} content */
  #fill(content) {
    this.#body.removeAttribute("aria-busy");
    fill(this.#body, content);
  }
}

/** @param {Sweep} sweep @param {string} varied @param {number} width */
function drawn({ names, points, caveat }, varied, width) {
  const quotas = points.map((point) => point.at);
  const labels = names.map((name) => shortened(name, 11));
  const bands = alike(points, labels.length).map((ranks, colour) => ({
    kind: `series s${colour}`,
    label: ranks.map((rank) => labels[rank]).join(", "),
    low: points.map((point) => point.shares[ranks[0]].low),
    high: points.map((point) => point.shares[ranks[0]].high),
  }));
  const most = 1.08 * Math.max(...bands.flatMap((band) => band.high)) || 1;
  const rows = points.map(({ quota, figures, shares }) => {
    const cells = [...shares.map(({ share }) => share), ...Object.values(figures)];
    return h(
      "tr",
      {},
      h("th", { scope: "row" }, quota),
      cells.map((cell) => h("td", {}, cell)),
    );
  });
  const headers = [varied, ...labels, ...Object.keys(points[0].figures)];
  return [
    chart(
      "The leaders' shares of power at each quota. The table below has the figures.",
      { label: varied.toLowerCase(), least: Math.min(...quotas), most: Math.max(...quotas) },
      { label: "share of power", least: 0, most },
      quotas,
      bands,
      { width, dotted: true },
    ),
    table("Table of quotas", headers, rows),
    caveat && h("p", { class: "quiet" }, caveat),
  ];
}

/** The leaders in groups with the same figures, whose lines would hide one another.
 * @param {Sweep["points"]} points @param {number} count
 */
function alike(points, count) {
  /** @type {Map<string, number[]>} */
  const groups = new Map();
  for (let rank = 0; rank < count; rank++) {
    const figures = points.map((point) => point.shares[rank].share).join();
    groups.set(figures, [...(groups.get(figures) ?? []), rank]);
  }
  return [...groups.values()];
}
