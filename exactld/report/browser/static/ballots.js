// The controls of a vote with turnout.

import { checkBox, dropDown, labelled, textBox } from "./dom.js";

/** @typedef {import("./session.js").Session} Session */

const USUAL = { turnout: "", approval: "50%", quorum: "0", quorum_counts: "yes", override: false };
/** @type {Record<string, [label: string, Partial<Ballots>]>} What each starts from. */
const RULES = {
  turnout: ["Turnout and quorum", {}],
  governor: ["Governor", { quorum: "4%", quorum_counts: "yes+abstain" }],
  bravo: ["Bravo", { quorum: "4%" }],
  cosmos: ["Cosmos", { quorum: "40%", quorum_counts: "all", override: true, turnout: "70%,2%" }],
};
const COUNTS = [
  ["yes", "yes"],
  ["yes+abstain", "yes and abstain"],
  ["all", "all ballots"],
];

/** @param {Session} session @param {Scene} scene */
export function ruleChoice(session, scene) {
  const { draft, account } = session.state;
  /** @param {string} rule */
  function choose(rule) {
    const ballots = rule in RULES ? { ...USUAL, ...RULES[rule][1] } : null;
    // A system also says how a table's delegations count, so such a table is read again.
    const isSystem = ballots && rule !== "turnout";
    if (isSystem ? !account.columns.delegate : !draft.reading.system) session.edit({ ballots });
    else {
      const { system: _system, quorum: _quorum, ...others } = draft.reading;
      const reading = isSystem ? { ...others, system: rule, quorum: ballots.quorum } : others;
      session.open(draft.source, reading, { ballots });
    }
  }
  const options = Object.entries(RULES).map(([rule, [label]]) => [rule, label]);
  const current = scene.rule?.ballots ? String(draft.reading.system ?? "turnout") : "quota";
  return labelled(
    "Rule",
    dropDown("rule", [["quota", "Fixed quota"], ...options], current, choose),
  );
}

/** @param {Session} session @param {Scene} scene @param {Ballots} ballots */
export function ballotControls(session, scene, ballots) {
  const set = (/** @type {Partial<Ballots>} */ changes) =>
    session.edit({ ballots: { ...ballots, ...changes } });
  /** @param {"turnout" | "approval" | "quorum"} key @param {string} label @param {string} title */
  const box = (key, label, title, placeholder = "") =>
    labelled(
      label,
      textBox(key, ballots[key], (value) => set({ [key]: value }), { title, placeholder }),
    );
  const counts = dropDown("counts", COUNTS, ballots.quorum_counts, (quorum_counts) =>
    set({ quorum_counts }),
  );
  const support = textBox(
    "support",
    scene.rule?.support ?? "",
    (support) => session.edit({ support }),
    {
      placeholder: scene.agents[0].support ? "varies" : "1/2",
      title: "The chance that a ballot is a yes",
    },
  );
  return [
    box("turnout", "Turnout", "For all, or as in 70%,2% for voters and for delegators", "100%"),
    box("approval", "Approval", "Yes must exceed this share of yes and no"),
    box("quorum", "Quorum", "A weight, or a share such as 4%"),
    labelled("Counts for it", counts),
    labelled("Support of all", support),
    checkBox("Override", ballots.override, (override) =>
      set({ override, turnout: ballots.turnout || (override ? "70%,2%" : "") }),
    ),
  ];
}
