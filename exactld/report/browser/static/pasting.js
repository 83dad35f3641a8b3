// A dialog for a table or a list of edges from the clipboard.

import { button, h } from "./dom.js";

const EXAMPLE = "name,accuracy\nann,0.6\nbo,0.9\n\nor\n\nann bo\ncy bo";

/** @param {import("./session.js").Session} session */
export function askForText(session) {
  const box = h("textarea", { rows: 9, placeholder: EXAMPLE, "aria-label": "Pasted text" });
  const both = h("input", { type: "checkbox" });
  /** @param {() => unknown} act */
  const closing = (act) => () => {
    dialog.close();
    act();
  };
  const asTable = () => session.openFile(new File([box.value], "pasted.csv"));
  const asEdges = () => session.rebuild({ kind: "paste", text: box.value, both: both.checked });
  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    { "aria-label": "Paste", close: () => dialog.remove() },
    h("h2", {}, "Paste a table or a list of edges"),
    h(
      "p",
      { class: "quiet" },
      "A table replaces the agents. Edges are added, with any new agents.",
    ),
    box,
    h("label", { class: "check" }, both, "Edges go both ways"),
    h(
      "div",
      { class: "row" },
      button("Open as a table", closing(asTable)),
      button("Add as edges", closing(asEdges), { enabled: !!session.state?.scene }),
      h("span", { class: "spacer" }),
      button("Cancel", () => dialog.close()),
    ),
  );
  document.body.appendChild(dialog).showModal();
}
