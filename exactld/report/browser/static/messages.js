// What went wrong, and what is being worked on.

import { button, counted, fill, h, part } from "./dom.js";

const PATIENCE = 300; // milliseconds before work counts as long

/** Show a problem, or with no message take it away. @param {string} [message] */
export function complain(message) {
  fill(
    part("problem"),
    message && h("div", {}, h("p", {}, sentence(message)), button("Dismiss", complain)),
  );
}

/** The library's messages follow "Error:", and so start in lower case. @param {string} message */
export function sentence(message) {
  return message.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));
}

/** A bar for one piece of work, which appears if it takes long.
 * @param {string} title @param {() => void} cancel
 */
export function progressBar(title, cancel) {
  const started = performance.now();
  const [label, clock] = [h("b", { role: "status" }, title), h("span", { class: "quiet" })];
  const bar = h("progress", { "aria-label": title });
  const row = h("div", {}, label, bar, button("Cancel", cancel), clock);
  let steps = "";
  const timer = setInterval(() => {
    clock.textContent = `${Math.round((performance.now() - started) / 1000)} s${steps}`;
    if (!row.isConnected) part("progress").append(row);
  }, PATIENCE);
  return {
    /** @param {{task: string, done: number, total: number | null}} progress */
    update({ task, done, total }) {
      const count = `${counted(done)}${total ? ` of ${counted(total)}` : " so far"}`;
      steps = ` · ${task}${done ? `: ${count}` : ""}`;
      if (total) bar.value = done / total;
      else bar.removeAttribute("value");
    },
    remove() {
      clearInterval(timer);
      row.remove();
    },
  };
}
