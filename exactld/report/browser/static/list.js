// Every agent in a table that can be searched, a page at a time.

import { shareWas, was } from "./changes.js";
import { button, counted, dropDown, fill, h, part, shortened, table, textBox } from "./dom.js";
import { choiceText } from "./dragging.js";
import { bringIntoFrame } from "./forest.js";

const search = h("input", {
  type: "search",
  placeholder: "Search by name",
  "aria-label": "Search",
});
const found = h("span", { class: "quiet", role: "status" });
const ORDERS = [
  ["power", "Strongest first"],
  ["file", "As in the file"],
];
const MOST_AT_ONCE = 60;
const PAGE = 15;
const order = dropDown("order", ORDERS, "power", restart);
const body = h("div");
let page = 0;
/** @type {View} */
let shown;

part("list").append(
  h("div", { class: "heading" }, h("h2", {}, "Agents"), found, order, search),
  body,
);
order.setAttribute("aria-label", "Order");
search.addEventListener("input", restart);

function restart() {
  page = 0;
  showList(shown);
}

/** Start afresh, as for another file. @param {Scene} scene */
export function resetList(scene) {
  [search.value, page] = ["", 0];
  // A row should not run away from under an edit, so a small election starts in its own order.
  order.value = scene.count <= MOST_AT_ONCE ? "file" : "power";
}

/** @param {View} view */
export function showList(view) {
  shown = view;
  const { agents, count, exact, sampled, outline, game } = view.scene;
  const query = search.value.trim().toLowerCase();
  const matches = query ? agents.filter(({ name }) => name.toLowerCase().includes(query)) : agents;
  const stable = order.value === "file";
  const rows = stable ? [...matches].sort((one, other) => one.id - other.id) : matches;
  const size = count <= MOST_AT_ONCE ? MOST_AT_ONCE : PAGE;
  page = Math.max(0, Math.min(page, Math.ceil(rows.length / size) - 1));
  const [first, last] = [page * size, Math.min((page + 1) * size, rows.length)];
  const caveat = stable || exact ? "" : ", by upper bound";
  const scope = agents.length < count ? `. The list leaves out the rest of ${counted(count)}.` : "";
  const range = rows.length > size ? `${counted(first + 1)} to ${counted(last)} of ` : "";
  found.textContent = `${rows.length ? range + counted(rows.length) + caveat : "None found"}${scope}`;
  const mark = sampled ? ", estimated" : "";
  const editable = outline ? ["Weight", ...(game ? ["Accuracy"] : [])] : [];
  /** @param {number} by */
  const turn = (by) => () => {
    page += by;
    showList(view);
  };
  fill(
    body,
    table(
      "Table of agents",
      ["Agent", `Share of power${mark}`, `Power${mark}`, "Weight held", ...editable, "Choice"],
      rows.slice(first, last).map((agent) => row(view, agent)),
    ),
    rows.length > size &&
      h(
        "div",
        { class: "row" },
        button("Previous", turn(-1), { enabled: page > 0 }),
        button("Next", turn(1), { enabled: last < rows.length }),
      ),
  );
}

/** @param {View} view @param {Agent} agent */
function row(view, agent) {
  const { id, name } = agent;
  const old = view.before?.agents.get(id);
  const bar = h("i", { class: `bar ${agent.role}` });
  bar.style.setProperty("--level", `${(100 * agent.high) / (view.scene.agents[0].high || 1)}%`);
  const choose = button(shortened(name, 16), () => reveal(view, id), {
    key: `agent ${id}`,
    kind: "link",
  });
  choose.title = name;
  const setWeight = (/** @type {string} */ text) => view.edit?.({ weights: { [id]: text } });
  const exact = agent.exactWeight ?? agent.weight;
  const label = { "aria-label": `Weight of ${name}`, size: 8 };
  const weight = view.edit ? textBox(`weight ${id}`, exact, setWeight, label) : agent.weight;
  const { game } = view.scene;
  const setAccuracy = (/** @type {string} */ text) => view.edit?.({ accuracies: { [id]: text } });
  const accuracy =
    game &&
    textBox(`accuracy ${id}`, game.accuracies[id], setAccuracy, {
      "aria-label": `Accuracy of ${name}`,
      size: 6,
    });
  return h(
    "tr",
    { class: id === view.selected && "selected" },
    h("th", { scope: "row" }, choose),
    h("td", {}, bar, agent.share, shareWas(view, agent)),
    h("td", {}, agent.index, was(agent.index, old?.index)),
    h("td", {}, agent.held, was(agent.held, old?.held)),
    view.scene.outline && [h("td", {}, weight), accuracy && h("td", {}, accuracy)],
    h("td", {}, agent.delegate ? `→ ${shortened(agent.delegate, 12)}` : choiceText(agent)),
  );
}

/** @param {View} view @param {number} id */
function reveal(view, id) {
  view.select(id);
  bringIntoFrame(id);
  part("agent").scrollIntoView({ block: "nearest" });
}
