// Building the page. Text only ever becomes text nodes, so no name can become markup.

import { listenTo, patch } from "./patch.js";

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
  /** @type {Record<string, (event: any) => unknown>} */
  const listeners = {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") listeners[name] = value;
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== undefined) element.setAttribute(name, String(value));
  }
  listenTo(element, listeners);
  element.append(...nodes(children));
  return element;
}

/** @param {Child[]} children @returns {Node[]} */
function nodes(children) {
  return children.flatMap((child) => {
    if (Array.isArray(child)) return nodes(child);
    return !child ? [] : [typeof child === "string" ? new Text(child) : child];
  });
}

/** @param {string} id */
export function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** Give an element this content. @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  patch(element, nodes(children));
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
  /** @param {On<HTMLInputElement>} event */
  function report({ currentTarget: box }) {
    if (box.value === box.defaultValue) return;
    box.defaultValue = box.value;
    commit(box.value.trim());
  }
  /** @param {On<HTMLInputElement> & KeyboardEvent} event */
  function keydown(event) {
    if (event.key === "Enter") report(event);
    if (event.key === "Escape") event.currentTarget.value = event.currentTarget.defaultValue;
  }
  const plain = { type: "text", autocomplete: "off", spellcheck: "false" };
  return h("input", { ...plain, value, "data-key": key, blur: report, keydown, ...attributes });
}

/**
 * @param {string} key @param {readonly string[][]} options Each a value and its label.
 * @param {string} value @param {(value: string) => unknown} commit
 */
export function dropDown(key, options, value, commit) {
  const list = h(
    "select",
    { "data-key": key, change: (event) => commit(event.currentTarget.value) },
    options.map(([option, label]) => h("option", { value: option }, label)),
  );
  list.value = value;
  return list;
}

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => unknown} commit */
export function checkBox(label, checked, commit) {
  const change = (/** @type {On<HTMLInputElement>} */ event) => commit(event.currentTarget.checked);
  const box = h("input", { type: "checkbox", checked, "data-key": label, change });
  return h("label", { class: "check" }, box, label);
}

/**
 * A part that folds away, and tells when it is opened or closed.
 * @param {string} title @param {boolean} open @param {(open: boolean) => unknown} toggled
 * @param {Child[]} children
 */
export function folding(title, open, toggled, ...children) {
  return h(
    "details",
    { open, toggle: (event) => toggled(event.currentTarget.open) },
    h("summary", { "data-key": title }, title),
    children,
  );
}

/** @param {string} label @param {Child} control */
export function labelled(label, control) {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/** A table that scrolls sideways in a narrow window.
 * @param {string} label @param {Child[]} headers @param {Child} rows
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
