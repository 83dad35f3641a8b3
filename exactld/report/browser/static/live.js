// The live page: each new state is drawn at once, and what takes longer follows.

import { showAgent } from "./agent.js";
import { button, fill, part } from "./dom.js";
import { showForest } from "./forest.js";
import { GamePanel } from "./game.js";
import { resetList } from "./list.js";
import { isBeingTyped } from "./patch.js";
import { showReading } from "./reading.js";
import { RulePanel } from "./rule.js";
import { ask, Lane, token } from "./server.js";
import { Session } from "./session.js";
import { SweepPanel } from "./sweep.js";
import { isEdited, showToolbar } from "./toolbar.js";
import { show, showSelection, viewOf } from "./view.js";

/** @type {{first: Draft, examples: {name: string, description: string}[], maxUpload: number, blank: string}} */
const { first, examples, maxUpload, blank } = JSON.parse(part("start").textContent);

const session = new Session(showState, maxUpload);
const [rule, game, sweep] = [new RulePanel(session), new GamePanel(session), new SweepPanel()];
const [explaining, verifying] = [new Lane(), new Lane()];
/** @type {{view: View, account: Account, gesture?: number} | null} */
let shown = null;

/** @param {State} state */
function showState(state) {
  const { account, draft, scene, gesture } = state;
  remember(draft);
  showToolbar(session, examples, blank);
  showReading(session);
  document.title = `${account.name} · exactld`;
  part("title").textContent = account.name;
  const example = examples.find(({ name }) => `example:${name}` === draft.source);
  fill(part("description"), example && (isEdited(state) ? "edited" : example.description));
  if (scene) rule.show(scene);
  if (scene && scene === shown?.view.scene) {
    // An edit was refused, so its box shows the old value again.
    showSelection(shown.view);
    game.draw();
    return;
  }
  explaining.stop();
  verifying.stop();
  const old = shown?.account === account ? shown.view : null;
  if (!scene) {
    const again = () => session.open(draft.source, draft.reading, draft.edits);
    fill(part("summary"), !account.problem && ["No result yet. ", button("Compute", again)]);
    part("result").hidden = true;
    sweep.open(draft, null, false);
    shown = null;
    return;
  }
  const view = viewOf(scene, old, {
    select,
    edit: (edits) => session.edit(edits),
    rebuild: (change) => session.rebuild(change),
    showCoalition,
  });
  sweep.open(draft, view, !!old && !!scene.outline);
  if (old && gesture && gesture === shown?.gesture) view.before = old.before;
  shown = { view, account, gesture };
  if (!old) resetList(scene);
  fill(part("summary"), scene.summary);
  game.open(view);
  session.agent = view.selected;
  show(view);
  explain(view);
  verifying.run(async (signal) => {
    await game.verify(view, signal);
    if (view.standing && !scene.standing) redraw(view);
  });
}

/** So that reloading the page loses no edit. @param {Draft} draft */
function remember(draft) {
  try {
    sessionStorage.setItem(token, JSON.stringify(draft));
  } catch {
    // Storage is switched off, or full.
  }
}

/** @returns {Draft | null} */
function remembered() {
  try {
    return JSON.parse(sessionStorage.getItem(token) ?? "null");
  } catch {
    return null;
  }
}

/** @param {number | null} id */
function select(id) {
  if (!shown) return;
  const { view } = shown;
  [view.selected, view.explanation] = [id, null];
  showSelection(view);
  session.agent = id;
  explain(view);
  sweep.follow(id);
}

/** @param {number} rank */
function showCoalition(rank) {
  const view = shown?.view;
  if (!view?.explanation) return;
  const { explanation } = view;
  explaining.run(async (signal) => {
    const more = { agent: explanation.id, rank };
    view.explanation = {
      ...explanation,
      ...(await ask("coalition", session.state.draft, more, signal)),
    };
    redraw(view);
  });
}

/** @param {View} view */
function explain(view) {
  explaining.stop();
  if (view.selected === null || view.explanation) return;
  explaining.run(async (signal) => {
    view.explanation = await ask("explain", session.state.draft, { agent: view.selected }, signal);
    redraw(view);
  });
}

/** @param {View} view */
function redraw(view) {
  showForest(view);
  showAgent(view);
}

addEventListener("keydown", (event) => {
  const { target, key, shiftKey } = event;
  if (isBeingTyped(target) || !(event.ctrlKey || event.metaKey) || !/^[zy]$/i.test(key)) return;
  event.preventDefault();
  session.go(shiftKey || key === "y" ? 1 : -1);
});
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("receiving");
});
addEventListener("dragleave", () => document.body.classList.remove("receiving"));
addEventListener("drop", (event) => {
  document.body.classList.remove("receiving");
  const [file] = event.dataTransfer?.files ?? [];
  if (!file) return;
  event.preventDefault();
  session.openFile(file);
});

showToolbar(session, examples, blank);
const { source, reading, edits } = remembered() ?? first;
session.open(source, reading, edits);
