// Building the page. Text only ever becomes text nodes, so no name can become markup.

/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/**
 * An HTML element. A function among the attributes listens for the event of that name.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return furnished(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return furnished(element, attributes, children);
}

/**
 * @template {Element} Kind
 * @param {Kind} element @param {Attributes} attributes @param {Child[]} children
 */
function furnished(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...nodes(children));
  return element;
}

/** @param {Child[]} children @returns {(Node | string)[]} */
function nodes(children) {
  return children.flatMap((child) => (Array.isArray(child) ? nodes(child) : child ? [child] : []));
}

/** @param {string} id */
export function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

let filling = false;

/**
 * Replace an element's content. The control with the same `data-key` keeps the focus, and what
 * was being typed in it.
 * @param {Element} element @param {Child[]} children
 */
export function fill(element, ...children) {
  const old = element.contains(document.activeElement) ? document.activeElement : null;
  filling = true;
  element.replaceChildren(...nodes(children));
  filling = false;
  const key = old?.getAttribute("data-key");
  const heir = key && element.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (!(heir instanceof HTMLElement)) return;
  heir.focus({ preventScroll: true });
  if (old instanceof HTMLInputElement && heir instanceof HTMLInputElement && old.type === "text") {
    if (old.value !== old.defaultValue) heir.value = old.value;
    if (heir.value === old.value) heir.setSelectionRange(old.selectionStart, old.selectionEnd);
  }
}

/**
 * One that is not `enabled` can still hold the focus, so that the keyboard keeps its place.
 * @param {string} label @param {() => unknown} act
 */
export function button(label, act, { key = label, enabled = true, kind = "" } = {}) {
  const attributes = { "data-key": key, "aria-disabled": String(!enabled), class: kind };
  return h("button", { type: "button", ...attributes, click: () => enabled && act() }, label);
}

/**
 * A text box that reports a new value at Enter, or on leaving it.
 * @param {string} key @param {string} value @param {(value: string) => unknown} commit
 * @param {Attributes} attributes
 */
export function textBox(key, value, commit, attributes = {}) {
  const box = h("input", { type: "text", value, "data-key": key, ...attributes });
  box.autocomplete = "off";
  box.spellcheck = false;
  const report = () => {
    if (filling || box.value === box.defaultValue) return;
    box.defaultValue = box.value;
    commit(box.value.trim());
  };
  box.addEventListener("blur", report);
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter") report();
    if (event.key === "Escape") box.value = box.defaultValue;
  });
  return box;
}

/**
 * @param {string} key @param {string[][]} options Each a value and its label.
 * @param {string} value @param {(value: string) => unknown} commit
 */
export function dropDown(key, options, value, commit) {
  const list = h(
    "select",
    { "data-key": key },
    options.map(([option, label]) => h("option", { value: option }, label)),
  );
  list.value = value;
  list.addEventListener("change", () => commit(list.value));
  return list;
}

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => unknown} commit */
export function checkBox(label, checked, commit) {
  const box = h("input", { type: "checkbox", checked, "data-key": label });
  box.addEventListener("change", () => commit(box.checked));
  return h("label", { class: "check" }, box, label);
}

/** @param {string} label @param {Child} control */
export function labelled(label, control) {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/** A table that scrolls sideways in a narrow window.
 * @param {string} label @param {string[]} headers @param {Child} rows
 */
export function table(label, headers, rows) {
  const head = headers.map((header) => h("th", { scope: "col" }, header));
  return h(
    "div",
    { class: "scroll", role: "group", "aria-label": label, tabindex: 0, "data-key": label },
    h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, rows)),
  );
}

/** A long name by its two ends, which is how addresses are told apart.
 * @param {string} name @param {number} longest
 */
export function shortened(name, longest) {
  const letters = [...name];
  if (letters.length <= longest) return name;
  const tail = Math.floor((longest - 1) / 3);
  return `${letters.slice(0, longest - 1 - tail).join("")}…${letters.slice(-tail).join("")}`;
}

/** @param {number} number */
export function counted(number) {
  return number.toLocaleString("en");
}
