// The live page: each new state is drawn at once, and what takes longer follows.

import { showAgent } from "./agent.js";
import { button, fill, part } from "./dom.js";
import { showForest } from "./forest.js";
import { GamePanel } from "./game.js";
import { resetList } from "./list.js";
import { showReading } from "./reading.js";
import { ask, Lane } from "./server.js";
import { Session } from "./session.js";
import { SweepPanel } from "./sweep.js";
import { showRule, showToolbar } from "./toolbar.js";
import { show, showSelection, viewOf } from "./view.js";

/** @type {{first: Draft, examples: {name: string, description: string}[], maxUpload: number}} */
const { first, examples, maxUpload } = JSON.parse(part("start").textContent);

const session = new Session(showState, maxUpload);
const [game, sweep] = [new GamePanel(session), new SweepPanel()];
const [explaining, verifying] = [new Lane(), new Lane()];
/** @type {{view: View, account: Account} | null} */
let shown = null;

/** @param {State} state */
function showState({ account, draft, scene }) {
  showToolbar(session, examples);
  showReading(session);
  document.title = `${account.name} · exactld`;
  part("title").textContent = account.name;
  if (scene) showRule(session, scene);
  if (scene && scene === shown?.view.scene) {
    showSelection(shown.view); // an edit was refused: its box shows the old value again
    return;
  }
  explaining.stop();
  verifying.stop();
  const swept = sweep.open(draft);
  if (!scene) {
    const again = () => session.open(draft.source, draft.reading, draft.edits);
    fill(part("summary"), !account.problem && ["No result yet. ", button("Compute", again)]);
    part("result").hidden = true;
    shown = null;
    return;
  }
  const old = shown?.account === account ? shown.view : null;
  const view = viewOf(scene, old, { select, edit: (edits) => session.edit(edits) });
  shown = { view, account };
  if (!old) resetList();
  fill(part("summary"), scene.summary);
  game.open(view);
  show(view);
  explain(view);
  verifying.run(async (signal) => {
    await game.verify(view, signal);
    if (view.standing) redraw(view);
  });
  if (swept && old && scene.trees) sweep.run();
  else sweep.clear();
}

/** @param {number | null} id */
function select(id) {
  if (!shown) return;
  [shown.view.selected, shown.view.explanation] = [id, null];
  showSelection(shown.view);
  explain(shown.view);
}

/** @param {View} view */
function explain(view) {
  explaining.stop();
  if (view.selected === null) return;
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
  const typing = target instanceof HTMLInputElement && target.value !== target.defaultValue;
  if (typing || !(event.ctrlKey || event.metaKey) || !/^[zy]$/i.test(key)) return;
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

showToolbar(session, examples);
session.open(first.source, first.reading);
