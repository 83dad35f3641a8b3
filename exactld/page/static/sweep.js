// Power at other quotas.

import { chart } from "./charts.js";
import { button, fill, h, labelled, part, shortened, table, textBox } from "./dom.js";
import { ask, Lane } from "./server.js";

export class SweepPanel {
  #lane = new Lane();
  #quotas = "50%:90%:5%";
  #body = h("div");
  /** @type {Draft | null} */
  #draft = null;

  constructor() {
    const box = textBox("quotas", this.#quotas, () => {}, { class: "wide" });
    const run = () => {
      this.#quotas = box.value;
      this.run();
    };
    box.addEventListener("keydown", (event) => event.key === "Enter" && run());
    const controls = h("div", { class: "row" }, labelled("Quotas", box), button("Sweep", run));
    part("sweep").append(h("h2", {}, "Other quotas"), controls, this.#body);
    part("sweep").hidden = false;
  }

  /** Take a new state, and say whether a sweep of the old one was shown. @param {Draft} draft */
  open(draft) {
    this.#lane.stop();
    this.#draft = draft;
    this.#body.setAttribute("aria-busy", "true");
    return !!this.#body.querySelector("svg");
  }

  clear() {
    const help =
      "From, to and step, or a list such as 50%,2/3. The chart follows the present leaders.";
    this.#fill(h("p", { class: "quiet" }, help));
  }

  run() {
    const [draft, quotas] = [this.#draft, this.#quotas];
    if (!draft) return;
    this.#lane.run(
      async (signal) => this.#fill(drawn(await ask("sweep", draft, { quotas }, signal))),
      () => this.clear(),
    );
  }

  /** @param {Child} content */
  #fill(content) {
    this.#body.removeAttribute("aria-busy");
    fill(this.#body, content);
  }
}

/** @param {Sweep} sweep */
function drawn({ names, points }) {
  const quotas = points.map((point) => point.at);
  const labels = names.map((name) => shortened(name, 11));
  const bands = labels.map((label, rank) => ({
    kind: `series s${rank}`,
    label,
    low: points.map((point) => point.shares[rank].low),
    high: points.map((point) => point.shares[rank].high),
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
  const headers = ["Quota", ...labels, ...Object.keys(points[0].figures)];
  return [
    chart(
      "The leaders' shares of power at each quota. The table below has the figures.",
      { label: "quota", least: Math.min(...quotas), most: Math.max(...quotas) },
      { label: "share of power", least: 0, most },
      quotas,
      bands,
    ),
    table("Table of quotas", headers, rows),
  ];
}
