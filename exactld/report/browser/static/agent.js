// The chosen agent: its index, its chain, why it has power, and what can be changed about it.

import { shareWas, was } from "./changes.js";
import { button, counted, dropDown, fill, h, labelled, part, shortened, textBox } from "./dom.js";
import { choiceText, mayChoose } from "./dragging.js";
import { complain } from "./messages.js";

const UNEXPLAINED =
  "A saved page of so many agents holds no coalitions. Open the file with exactld explore for one.";

/** @param {View} view */
export function showAgent(view) {
  const agent = view.agents.get(view.selected ?? -1);
  document.documentElement.classList.toggle("chosen", !!agent);
  if (!agent) {
    const meaning = `Choose one to see its index and why it has it. An agent swings a coalition \
that loses without it and wins with it. Its index measures how often that happens.`;
    fill(part("agent"), h("h2", {}, "An agent's power"), h("p", { class: "quiet" }, meaning));
    return;
  }
  const old = view.before?.agents.get(agent.id);
  const { explanation, standing } = view;
  const move = standing?.moves.find((one) => one.agent === agent.id);
  /** @param {string} name @param {Child[]} value */
  const fact = (name, ...value) => h("div", {}, h("dt", {}, name), h("dd", {}, value));
  fill(
    part("agent"),
    h(
      "div",
      { class: "heading" },
      h("h2", {}, h("bdi", {}, agent.name), " ", h("span", { class: "quiet" }, choiceText(agent))),
      button("Close", () => close(view), { kind: "link" }),
    ),
    h(
      "dl",
      { class: "facts" },
      fact("Power", agent.index, was(agent.index, old?.index)),
      explanation &&
        explanation.value !== agent.index &&
        fact(certainty(view.scene), longNumber(explanation.value)),
      fact("Share", agent.share, shareWas(view, agent)),
      !view.edit && fact("Own weight", agent.weight),
      !view.edit && agent.support && fact("Support", agent.support),
      fact("Weight held", agent.held, was(agent.held, old?.held)),
      standing && fact("Utility", standing.utilities[agent.id]),
      explanation && explanation.chain.length > 1 && fact("Chain", names(explanation.chain, " → ")),
    ),
    view.edit && h("div", { class: "row" }, controls(view, agent, view.edit)),
    view.scene.outline && view.rebuild && building(view, agent, view.rebuild),
    explanation?.utility && [
      h("h3", {}, move?.text ?? "It has no better move"),
      explanation.utility.map((line) => h("p", { class: "product" }, line)),
    ],
    explanation && [
      h("h3", {}, explanation.swings ? "A coalition that it swings" : "Does it ever decide?"),
      stepping(view, explanation),
      !!explanation.coalition.length && h("p", {}, names(explanation.coalition, " ")),
      h("p", {}, explanation.why),
      !!explanation.arithmetic.length && h("p", {}, explanation.arithmetic.join(" ")),
    ],
    !explanation && !view.edit && h("p", { class: "quiet" }, UNEXPLAINED),
  );
}

/** @param {Scene} scene */
function certainty({ exact, sampled }) {
  if (sampled) return "Estimated";
  return exact ? "Exactly" : "Proven";
}

/** Buttons that go through all the coalitions. @param {View} view @param {Explanation} explanation */
function stepping({ showCoalition }, { count, rank }) {
  if (!showCoalition || count < 2) return false;
  const next = (rank ?? -1) + 1;
  return h(
    "div",
    { class: "row steps" },
    button("Previous", () => showCoalition(next - 2), { key: "earlier", enabled: next > 1 }),
    button(next ? "Next" : "Go through all", () => showCoalition(next), {
      key: "later",
      enabled: next < count,
    }),
    h("span", { class: "quiet", role: "status" }, next > 0 && `${next} of ${counted(count)}`),
  );
}

/** Its name and its edges. @param {View} view @param {Agent} agent @param {(change: Change) => void} rebuild */
function building(view, { id, name }, rebuild) {
  const own = view.scene.game?.neighbors?.[id] ?? [];
  const nameOf = (/** @type {number} */ other) => shortened(view.agents.get(other)?.name ?? "", 20);
  /** @param {"link" | "unlink"} kind @param {string} label @param {number[]} others */
  function edges(kind, label, others) {
    const options = [["", "…"], ...others.map((other) => [String(other), nameOf(other)])];
    const change = (/** @type {string} */ to) =>
      to && rebuild({ kind, agent: id, to: Number(to), both: false });
    return labelled(label, dropDown(kind, options, "", change));
  }
  const strangers = [...Array(view.scene.count).keys()].filter(
    (to) => to !== id && !own.includes(to),
  );
  const rename = (/** @type {string} */ name) => rebuild({ kind: "rename", agent: id, name });
  return [
    view.scene.game &&
      h(
        "div",
        { class: "row" },
        edges("link", "Add an edge to", strangers),
        edges("unlink", "Delete the edge to", own),
      ),
    h(
      "div",
      { class: "row" },
      labelled("Name", textBox("name", name, rename)),
      button("Remove", () => rebuild({ kind: "remove", agent: id })),
    ),
  ];
}

/** @param {View} view */
function close(view) {
  const opener = `[data-agent="${view.selected}"], [data-key="agent ${view.selected}"]`;
  view.select(null);
  /** @type {HTMLElement | null} */ (document.querySelector(opener))?.focus({
    preventScroll: true,
  });
}

/** @param {string[]} all @param {string} between */
function names(all, between) {
  return all.map((name, rank) => [
    rank > 0 && between,
    h("bdi", { class: "chip", title: name }, shortened(name, 22)),
  ]);
}

/** An exact index may have thousands of digits. @param {string} value */
function longNumber(value) {
  if (value.length <= 56) return value;
  return h("details", {}, h("summary", {}, "A long fraction"), h("span", {}, value));
}

/** @param {View} view @param {Agent} agent @param {(edits: Edits) => void} edit */
function controls(view, agent, edit) {
  const { id } = agent;
  const accuracy = view.scene.game?.accuracies[id];
  const choose = (/** @type {number | null} */ to) => edit({ choices: { [id]: to } });
  return [
    view.scene.outline ? choiceList(view, agent, choose) : choiceBox(view, agent, choose),
    labelled(
      "Weight",
      textBox("weight", agent.exactWeight ?? agent.weight, (weight) =>
        edit({ weights: { [id]: weight } }),
      ),
    ),
    agent.support &&
      labelled(
        "Support",
        textBox("own support", agent.support, (value) => edit({ supports: { [id]: value } })),
      ),
    accuracy &&
      labelled(
        "Accuracy",
        textBox("accuracy", accuracy, (value) => edit({ accuracies: { [id]: value } })),
      ),
  ];
}

/** @param {View} view @param {Agent} agent @param {(to: number | null) => void} choose */
function choiceList(view, agent, choose) {
  const delegates = view.scene.agents
    .filter(({ id }) => id !== agent.id && (id === agent.choice || mayChoose(view, agent.id, id)))
    .sort((one, other) => one.id - other.id);
  const mayAbstain = !view.scene.game?.neighbors || agent.choice === null;
  const options = [
    [String(agent.id), "votes directly"],
    ...(mayAbstain ? [["null", "abstains"]] : []),
    ...delegates.map(({ id, name }) => [String(id), `→ ${shortened(name, 24)}`]),
  ];
  const list = dropDown("choice", options, String(agent.choice), (to) => choose(JSON.parse(to)));
  return labelled("Choice", list);
}

/** @param {View} view @param {Agent} agent @param {(to: number) => void} choose */
function choiceBox(view, agent, choose) {
  /** @param {string} name */
  function delegate(name) {
    const to = name ? view.scene.agents.find((other) => other.name === name) : agent;
    if (to) choose(to.id);
    else complain(`No agent in the list is named ${name}.`);
  }
  const placeholder = agent.choice === null ? "abstains" : "nobody: votes";
  return labelled(
    "Delegates to",
    textBox("choice", agent.delegate ?? "", delegate, { placeholder }),
  );
}
