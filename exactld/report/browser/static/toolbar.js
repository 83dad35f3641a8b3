// Opening, undoing and saving.

import { button, dropDown, fill, h, part } from "./dom.js";
import { askForText } from "./pasting.js";
import { ask, Lane } from "./server.js";
import { switchTheme } from "./theme.js";

/** @typedef {import("./session.js").Session} Session */

/** @param {Scene} scene */
function filesOf({ game }) {
  const ofGame = [
    ["certificate.zip", "A certificate of all equilibria"],
    ["Claim.v", "This verdict, for Coq"],
  ];
  return [
    ["election.json", `The ${game ? "game" : "election"}, as JSON`],
    ["results.csv", "Results, as CSV"],
    ["results.json", "Results, as JSON"],
    ["table.tex", "Results, as a LaTeX table"],
    ["picture.png", "Picture, as PNG"],
    ["picture.svg", "Picture, as SVG"],
    ["picture.pdf", "Picture, as PDF"],
    ["page.html", "A read-only page"],
    ...(game?.neighbors ? ofGame : []),
  ];
}

addEventListener("click", ({ target }) => leaveMenu(target));

/** @param {string} label @param {(file: File) => unknown} take */
export function fileButton(label, take) {
  /** @param {On<HTMLInputElement>} event */
  function change({ currentTarget: input }) {
    if (input.files?.length) take(input.files[0]);
    input.value = "";
  }
  const input = `input[data-key="${CSS.escape(label)}"]`;
  const browse = () => /** @type {HTMLElement} */ (document.querySelector(input)).click();
  return [
    button(label, browse),
    h("input", { type: "file", hidden: true, "data-key": label, change }),
  ];
}

/** @param {Draft} draft @param {string} file @param {object} more */
export function save(draft, file, more = {}) {
  return new Lane().run(async (signal) => {
    const { name, base64 } = await ask("save", draft, { file, ...more }, signal);
    const text = atob(base64);
    const bytes = new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
    const href = URL.createObjectURL(new Blob([bytes]));
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

/**
 * @param {Session} session @param {{name: string, description: string}[]} examples
 * @param {string} blank The source of a new game.
 */
export function showToolbar(session, examples, blank) {
  const source = session.state && !isEdited(session.state) ? session.state.draft.source : "";
  const options = examples.map(({ name, description }) => [
    `example:${name}`,
    `${name}: ${description}`,
  ]);
  const picker = dropDown(
    "example",
    [["", "Examples…"], ...options],
    source.startsWith("example:") ? source : "",
    (example) => example && session.open(example),
  );
  picker.setAttribute("aria-label", "Example");
  fill(
    part("toolbar"),
    button("New", () => session.open(blank)),
    picker,
    fileButton("Open a file…", (file) => session.openFile(file)),
    button("Paste…", () => askForText(session)),
    h("span", { class: "spacer" }),
    button("Undo", () => session.go(-1), { enabled: session.canGo(-1) }),
    button("Redo", () => session.go(1), { enabled: session.canGo(1) }),
    button("Theme", switchTheme),
    session.state?.scene && saveMenu(session.state.draft, session.state.scene),
  );
}

/** Whether an example's description may no longer hold. Moves leave a game as it is.
 * @param {State} state
 */
export function isEdited({ draft, scene }) {
  const ignored = ["index", ...(scene?.game?.neighbors ? ["choices"] : [])];
  const changes = Object.entries({ ...draft.edits, ...draft.reading });
  const isEmpty = (/** @type {unknown} */ value) =>
    value === undefined || JSON.stringify(value) === "{}";
  return changes.some(([key, value]) => !ignored.includes(key) && !isEmpty(value));
}

/** @param {Draft} draft @param {Scene} scene */
function saveMenu(draft, scene) {
  const command = h(
    "p",
    {},
    "On the saved JSON, this repeats the answer: ",
    h("code", {}, scene.commands?.shown),
  );
  const items = filesOf(scene).map(([file, label]) =>
    button(label, () => {
      closeMenu();
      save(draft, file);
    }),
  );
  const listeners = {
    keydown: (/** @type {KeyboardEvent} */ { key }) => key === "Escape" && closeMenu(),
    focusout: (/** @type {FocusEvent} */ { relatedTarget }) => leaveMenu(relatedTarget),
  };
  const summary = h("summary", { "data-key": "Save" }, "Save");
  const open = !!document.querySelector(".menu[open]");
  return h("details", { class: "menu", open, ...listeners }, summary, h("div", {}, items, command));
}

function closeMenu() {
  leaveMenu(document.body);
  /** @type {HTMLElement} */ (document.querySelector(".menu summary")).focus();
}

/** Close the menu, unless this is inside it. @param {EventTarget | null} target */
function leaveMenu(target) {
  const menu = document.querySelector(".menu");
  if (target instanceof Node && !menu?.contains(target)) menu?.removeAttribute("open");
}
