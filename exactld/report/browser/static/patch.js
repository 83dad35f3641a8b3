// Redrawing without rebuilding. Panels describe their content afresh each time, and only what
// differs is changed on the page. That is quicker, and keeps the focus and the scrolling.

/** @type {WeakMap<EventTarget, Record<string, (event: any) => unknown>>} */
const listeners = new WeakMap();
let patching = false;

/** Listen in a way that a later description can replace. A listener must reach its element by
 * `currentTarget`, as the one that it was made with may never be put on the page.
 * @param {Element} element @param {Record<string, (event: any) => unknown>} byType
 */
export function listenTo(element, byType) {
  listeners.set(element, byType);
  for (const type in byType) element.addEventListener(type, dispatch);
}

/** Removing a focused box blurs it, and that is no act of the user's. @param {Event} event */
function dispatch(event) {
  if (!patching && event.currentTarget) listeners.get(event.currentTarget)?.[event.type]?.(event);
}

/**
 * Make an element's children like these. If the focused control has to go, the one with the same
 * `data-key` takes over.
 * @param {Element} element @param {Node[]} fresh
 */
export function patch(element, fresh) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  patching = true;
  patchChildren(element, fresh);
  patching = false;
  const key = focused && !focused.isConnected && focused.getAttribute("data-key");
  const heir = key && element.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (!(heir instanceof HTMLElement)) return;
  heir.focus({ preventScroll: true });
  if (isBeingTyped(focused) && heir instanceof HTMLInputElement) heir.value = focused.value;
}

/** @param {EventTarget | null} target @returns {target is HTMLInputElement & {type: "text" | "search"}} */
export function isBeingTyped(target) {
  const isBox = target instanceof HTMLInputElement && ["text", "search"].includes(target.type);
  return isBox && target.value !== target.defaultValue;
}

/** @param {Element} parent @param {Node[]} fresh */
function patchChildren(parent, fresh) {
  const present = [...parent.childNodes];
  fresh.forEach((node, rank) => {
    const old = present[rank];
    if (!old) parent.append(node);
    else if (old instanceof Text && node instanceof Text) {
      if (old.data !== node.data) old.data = node.data;
    } else if (old instanceof Element && node instanceof Element && isSameKind(old, node)) {
      patchElement(old, node);
    } else old.replaceWith(node);
  });
  for (const old of present.slice(fresh.length)) old.remove();
}

/** @param {Element} one @param {Element} other */
function isSameKind(one, other) {
  const keys = [one, other].map((element) => element.getAttribute("data-key"));
  return one.tagName === other.tagName && keys[0] === keys[1];
}

/** @param {Element} old @param {Element} fresh */
function patchElement(old, fresh) {
  const typing = old === document.activeElement && isBeingTyped(old);
  const chosen = fresh instanceof HTMLSelectElement ? fresh.value : "";
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    // The page's policy forbids setting a style as an attribute.
    else if (name === "style" && old instanceof HTMLElement) old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  listenTo(old, listeners.get(fresh) ?? {});
  patchChildren(old, [...fresh.childNodes]);
  if (old instanceof HTMLSelectElement && old.value !== chosen) old.value = chosen;
  if (old instanceof HTMLInputElement && fresh instanceof HTMLInputElement) {
    if (!typing && old.value !== fresh.value) old.value = fresh.value;
    old.checked = fresh.checked;
  }
}
