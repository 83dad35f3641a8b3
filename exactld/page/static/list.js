// Every agent in a table that can be searched, a page at a time.

import { indexText, shareWas, was } from "./changes.js";
import { button, counted, fill, h, part, shortened, table, textBox } from "./dom.js";
import { choiceText } from "./dragging.js";

const search = h("input", {
  type: "search",
  placeholder: "Search by name",
  "aria-label": "Search",
});
const found = h("span", { class: "quiet", role: "status" });
const body = h("div");
let page = 0;
/** @type {View} */
let shown;

part("list").append(h("div", { class: "heading" }, h("h2", {}, "Agents"), found, search), body);
search.addEventListener("input", () => {
  page = 0;
  showList(shown);
});

/** Forget the search and the page, as for another file. */
export function resetList() {
  [search.value, page] = ["", 0];
}

/** @param {View} view */
export function showList(view) {
  shown = view;
  const { agents, count, exact, trees } = view.scene;
  const query = search.value.trim().toLowerCase();
  const matches = query ? agents.filter(({ name }) => name.toLowerCase().includes(query)) : agents;
  // A row must not run away from under an edit, so a small election keeps the order of its file.
  const stable = view.edit && trees;
  const rows = stable ? [...matches].sort((one, other) => one.id - other.id) : matches;
  const size = count <= 60 ? 60 : 15;
  page = Math.max(0, Math.min(page, Math.ceil(rows.length / size) - 1));
  const [first, last] = [page * size, Math.min((page + 1) * size, rows.length)];
  const order = stable ? "" : exact ? ", strongest first" : ", highest upper bound first";
  const scope = agents.length < count ? `. The list leaves out the rest of ${counted(count)}.` : "";
  const range = rows.length > size ? `${counted(first + 1)} to ${counted(last)} of ` : "";
  found.textContent = `${rows.length ? range + counted(rows.length) + order : "None found"}${scope}`;
  /** @param {number} by */
  const turn = (by) => () => {
    page += by;
    showList(view);
  };
  fill(
    body,
    table(
      "Table of agents",
      ["Agent", "Share of power", "Index", "Weight held", ...(trees ? ["Weight"] : []), "Choice"],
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
  const index = indexText(agent) ?? "";
  const bar = h("i", { class: `bar ${agent.role}` });
  bar.style.setProperty("--level", `${(100 * agent.high) / (view.scene.agents[0].high || 1)}%`);
  const choose = button(shortened(name, 16), () => reveal(view, id), {
    key: `agent ${id}`,
    kind: "link",
  });
  choose.title = name;
  const setWeight = (/** @type {string} */ text) => view.edit?.({ weights: { [id]: text } });
  const label = { "aria-label": `Weight of ${name}`, size: agent.weight.length + 2 };
  const weight = view.edit ? textBox(`weight ${id}`, agent.weight, setWeight, label) : agent.weight;
  return h(
    "tr",
    { class: id === view.selected && "selected" },
    h("th", { scope: "row" }, choose),
    h("td", {}, bar, agent.share, shareWas(view, agent)),
    h("td", {}, index, was(index, indexText(old))),
    h("td", {}, agent.held, was(agent.held, old?.held)),
    view.scene.trees && h("td", {}, weight),
    h("td", {}, agent.delegate ? `→ ${shortened(agent.delegate, 12)}` : choiceText(agent)),
  );
}

/** @param {View} view @param {number} id */
function reveal(view, id) {
  view.select(id);
  part("agent").scrollIntoView({ block: "nearest" });
}
