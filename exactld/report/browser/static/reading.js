// What was read from a file, and the options that put it right.

import {
  button,
  checkBox,
  dropDown,
  fill,
  folding,
  h,
  labelled,
  part,
  shortened,
  table,
  textBox,
} from "./dom.js";
import { sentence } from "./messages.js";
import { fileButton } from "./toolbar.js";

const FIELDS = ["name", "weight", "delegate", "abstains", "accuracy", "neighbors", "support"];
/** @type {[option: string, label: string, choices: string[][]][]} The first is the default. */
const CHOICES = [
  [
    "repeats",
    "An agent on several rows",
    [
      ["error", "is an error"],
      ["last", "keeps its last row"],
      ["sum", "adds up its rows"],
      ["split", "splits by delegate"],
    ],
  ],
  [
    "rules",
    "Rules",
    [
      ["", "(default)"],
      ["liquid", "liquid democracy"],
      ["token", "token governance"],
    ],
  ],
  [
    "decimal",
    "Decimal mark",
    [
      ["", "detect"],
      ["point", "point"],
      ["comma", "comma"],
    ],
  ],
];

const MOST_PREVIEWED = 40; // columns

let opened = false;
let source = "";

/** @param {import("./session.js").Session} session */
export function showReading(session) {
  const { account, draft } = session.state;
  const { problem, summary, notices } = account;
  if (!problem && !summary && !notices.length) {
    fill(part("reading"));
    return;
  }
  opened = !!problem || (opened && source === draft.source);
  source = draft.source;
  /** Another reading has other agents, so only the edits that name none are kept.
   * @param {ReadingOptions} changes
   */
  function reread(changes) {
    const options = Object.entries({ ...draft.reading, ...changes });
    const reading = Object.fromEntries(options.filter(([, value]) => value));
    session.open(draft.source, reading, { index: draft.edits.index });
  }
  const details = folding(
    "Columns and reading options",
    opened,
    (open) => {
      opened = open;
    },
    preview(account),
    h("div", { class: "row fields" }, columns(account, draft.reading, reread)),
    h("div", { class: "row" }, rows(account, draft.reading, reread)),
    h(
      "div",
      { class: "row" },
      checkBox("The first row is data", !!draft.reading.no_header, (no_header) =>
        reread({
          no_header,
          columns: undefined,
          where: undefined,
          order_by: undefined,
          history: undefined,
        }),
      ),
      secondFile(session, "delegations", reread),
      secondFile(session, "network", reread),
      !!(draft.reading.network || account.columns.neighbors) &&
        checkBox("The network's edges go both ways", !!draft.reading.undirected, (undirected) =>
          reread({ undirected }),
        ),
    ),
  );
  const line = problem
    ? h("p", { class: "error", role: "alert" }, sentence(problem))
    : summary && h("p", {}, summary);
  const assumed = notices.map((notice) => h("p", { class: "notice" }, notice));
  const pointer =
    [problem, ...notices].join().includes(" --") &&
    h("p", { class: "quiet" }, "In place of a --option, use the controls below.");
  fill(
    part("reading"),
    h("section", { "aria-label": "What was read" }, line, assumed, pointer, details),
  );
}

/** @typedef {(changes: ReadingOptions) => void} Reread */

/** The file's first rows, with the field that each column was read as. @param {Account} account */
function preview({ headers, rows, columns }) {
  if (!rows.length) return false;
  const shown = headers.slice(0, MOST_PREVIEWED);
  const titles = shown.map((header) => {
    const field = Object.keys(columns).find((field) => columns[field] === header);
    return [h("bdi", {}, shortened(header, 24)), field && h("b", { class: "chip" }, field)];
  });
  const lines = rows.map((cells) =>
    h(
      "tr",
      {},
      shown.map((_, column) => h("td", {}, cells[column])),
    ),
  );
  return table("The first rows of the file", titles, lines);
}

/** @param {Account} account @param {string} none */
function headerOptions(account, none) {
  return [["", none], ...account.headers.map((header) => [header, header])];
}

/** @param {Account} account @param {ReadingOptions} reading @param {Reread} reread */
function columns(account, reading, reread) {
  if (!account.headers.length) return false;
  return FIELDS.map((field) => {
    const chosen = account.columns[field] ?? reading.columns?.[field] ?? "";
    const none = account.problem && !(field in (reading.columns ?? {})) ? "(detect)" : "(none)";
    const list = dropDown(field, headerOptions(account, none), chosen, (header) => {
      const others = Object.entries(reading.columns ?? {}).filter(
        ([, its]) => !its || its !== header,
      );
      reread({ columns: { ...Object.fromEntries(others), [field]: header } });
    });
    return labelled(`Column of ${field}`, list);
  });
}

/** @param {Account} account @param {ReadingOptions} reading @param {Reread} reread */
function rows(account, reading, reread) {
  /** @param {string} option @param {string} label @param {string[][]} choices */
  const choice = (option, label, choices) =>
    labelled(
      flagged(label, option),
      dropDown(option, choices, String(reading[option] ?? choices[0][0]), (value) =>
        reread({ [option]: value }),
      ),
    );
  /** @param {string} option @param {string} label */
  const typed = (option, label) =>
    labelled(
      flagged(label, option),
      textBox(option, String(reading[option] ?? ""), (value) => reread({ [option]: value })),
    );
  /** A message names an option as the command line does. @param {string} label @param {string} option */
  function flagged(label, option) {
    const flag = `--${option.replace("_", "-")}`;
    return [account.problem, ...account.notices].join().includes(flag)
      ? `${label} (${flag})`
      : label;
  }
  const keep = (/** @type {string} */ text) =>
    reread({ where: text.split(";").filter((condition) => condition.trim()) });
  const filter = textBox("where", (reading.where ?? []).join("; "), keep, {
    placeholder: "year=2024; votes>=100",
    class: "wide",
  });
  return [
    CHOICES.map((entry) => choice(...entry)),
    choice("order_by", "Order rows by", headerOptions(account, "(as in the file)")),
    choice("history", "Turnout from the votes in", headerOptions(account, "(none)")),
    labelled(flagged("Keep rows where", "where"), filter),
    typed("sheet", "Sheet"),
    typed("encoding", "Encoding"),
  ];
}

/** @param {import("./session.js").Session} session @param {string} option @param {Reread} reread */
function secondFile(session, option, reread) {
  if (session.state.draft.reading[option]) {
    return button(`Drop the ${option}`, () => reread({ [option]: undefined }));
  }
  return fileButton(`Take the ${option} from a file…`, (file) => session.openFile(file, option));
}
