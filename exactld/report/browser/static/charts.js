// The concentration curve, and the frame that it shares with the quota sweep.

import { fill, h, part, svg } from "./dom.js";

const [HEIGHT, RIGHT, TOP, BOTTOM] = [240, 18, 10, 42];
const MOST_DOTS = 30;

/** @typedef {{label: string, least: number, most: number}} Axis Its values are shares. */
/** @typedef {{kind: string, label: string, low: number[], high: number[]}} Band */

/**
 * Bands over the same values of x. A band whose edges coincide is a line.
 * @param {string} description @param {Axis} across @param {Axis} up
 * @param {number[]} xs @param {Band[]} bands
 */
export function chart(description, across, up, xs, bands, { width = 330, dotted = false } = {}) {
  const left = 26 + 7 * Math.max(...ticks(up).map((tick) => percent(tick).length));
  /** @param {Axis} axis @param {number} value */
  const along = ({ least, most }, value) => (most > least ? (value - least) / (most - least) : 0.5);
  const x = (/** @type {number} */ value) => left + along(across, value) * (width - left - RIGHT);
  const y = (/** @type {number} */ value) => TOP + (1 - along(up, value)) * (HEIGHT - TOP - BOTTOM);
  const trace = (/** @type {number[]} */ ys) => ys.map((value, k) => `${x(xs[k])},${y(value)}`);
  const middle = { "text-anchor": "middle" };
  const drawing = svg(
    "svg",
    {
      class: "chart",
      width,
      viewBox: `0 0 ${width} ${HEIGHT}`,
      role: "img",
      "aria-label": description,
    },
    ticks(up).map((tick) => [
      svg("line", { x1: left, x2: width - RIGHT, y1: y(tick), y2: y(tick) }),
      svg("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, percent(tick)),
    ]),
    ticks(across).map((tick) =>
      svg("text", { x: x(tick), y: HEIGHT - 26, ...middle }, percent(tick)),
    ),
    svg("text", { x: (width + left) / 2, y: HEIGHT - 6, ...middle }, across.label),
    svg(
      "text",
      { x: -(HEIGHT - BOTTOM) / 2, y: 10, transform: "rotate(-90)", ...middle },
      up.label,
    ),
    bands.map(({ kind, low, high }) =>
      svg("polygon", { class: kind, points: [...trace(low), ...trace(high).reverse()].join(" ") }),
    ),
    dotted &&
      xs.length <= MOST_DOTS &&
      bands.map(({ kind, high }) =>
        high.map((value, k) => svg("circle", { class: kind, cx: x(xs[k]), cy: y(value), r: 3 })),
      ),
  );
  const key = bands.map(({ kind, label }) => h("span", {}, h("i", { class: kind }), label));
  return [drawing, h("p", { class: "key" }, key)];
}

/** Round values along an axis. @param {Axis} axis */
function ticks({ least, most }) {
  if (most <= least) return [least];
  const rough = (most - least) / 6;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => unit * factor >= rough) ?? 10);
  const [first, last] = [Math.ceil(least / step - 1e-9), Math.floor(most / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step);
}

/** @param {number} share */
function percent(share) {
  return `${Number((100 * share).toPrecision(6))}%`;
}

/** @param {Scene} scene */
export function showCurve({ curve, figures, sampled }) {
  const { agents, weight, least, most } = curve;
  fill(
    part("curve"),
    h("h2", {}, "Concentration"),
    chart(
      `Lorenz curves of power and weight. The Gini of power is ${figures["Gini of power"]}.`,
      { label: "share of agents, weakest first", least: 0, most: 1 },
      { label: "their share of the total", least: 0, most: 1 },
      agents,
      [
        { kind: "series even", label: "all equal", low: agents, high: agents },
        { kind: "series weight", label: "own weight", low: weight, high: weight },
        {
          kind: "series s0",
          label: sampled ? "power, estimated" : "power",
          low: least,
          high: most,
        },
      ],
    ),
  );
}
