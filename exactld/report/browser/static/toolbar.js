// Opening, undoing and saving.

import { button, dropDown, fill, h, part } from "./dom.js";
import { ask, Lane } from "./server.js";

/** @typedef {import("./session.js").Session} Session */

const FILES = [
  ["election.json", "The election, as JSON"],
  ["results.csv", "Results, as CSV"],
  ["results.json", "Results, as JSON"],
  ["picture.png", "Picture, as PNG"],
  ["picture.svg", "Picture, as SVG"],
  ["picture.pdf", "Picture, as PDF"],
  ["page.html", "A read-only page"],
];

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

/** @param {Session} session @param {{name: string, description: string}[]} examples */
export function showToolbar(session, examples) {
  const source = session.state?.draft.source ?? "";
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
    picker,
    fileButton("Open a file…", (file) => session.openFile(file)),
    h("span", { class: "spacer" }),
    button("Undo", () => session.go(-1), { enabled: session.canGo(-1) }),
    button("Redo", () => session.go(1), { enabled: session.canGo(1) }),
    session.state?.scene && saveMenu(session.state.draft),
  );
}

/** @param {Draft} draft */
function saveMenu(draft) {
  const items = FILES.map(([file, label]) =>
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
  return h("details", { class: "menu", open, ...listeners }, summary, h("div", {}, items));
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
