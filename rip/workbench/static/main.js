// Joins the parts: every change to the work becomes a job, and the job a view.

import { setUpBrush, takesPress } from "./brush.js";
import { setUpCrop, showCrop } from "./crop.js";
import { setUpDesigner, showTone } from "./designer.js";
import { byId, element } from "./dom.js";
import { setUpDownloads, showFormats } from "./downloads.js";
import { replacements, setUpFiles } from "./files.js";
import { showHandles } from "./handles.js";
import { job, setFacts } from "./job.js";
import { setUpLoupe } from "./loupe.js";
import { setUpMasks } from "./masks.js";
import { inFieldWords, showError, showWarnings } from "./messages.js";
import { setUpPanels, showPanels } from "./panels.js";
import { setUpPlates, showPlates } from "./plates.js";
import { setUpRetouching } from "./retouch.js";
import { ask } from "./server.js";
import { attempt, coalesced } from "./tasks.js";
import * as viewer from "./viewer.js";
import { canStep, onChange, restore, step } from "./work.js";

let described = ""; // the state of the job that is shown

const state = () => JSON.stringify([job(), replacements]);

const refresh = coalesced(async () => {
  const wanted = state();
  if (wanted === described) return;
  [described, byId("command").value] = ["", ""];
  const [asked] = JSON.parse(wanted);
  const facts = await ask("describe", asked).catch((error) => {
    document.body.classList.add("stale");
    throw error;
  });
  described = wanted;
  document.body.classList.remove("stale");
  setFacts({ ...facts, pictureKey: [asked.picture, facts.page, asked.options.box, replacements] });
  showError(null);
  showWarnings(facts.warnings);
  showPanels();
  showPlates();
  showFormats();
  byId("command").value = facts.command;
  const summaryRow = ([name, text]) => [element("dt", {}, name), element("dd", {}, inFieldWords(text))];
  byId("summary").replaceChildren(...facts.summary.flatMap(summaryRow));
  if (wanted === state()) showHandles(facts.maps ?? []);
  showTone(asked, facts);
  await Promise.all([viewer.show(asked, facts), showCrop()]);
});

function shortcut(event) {
  const way = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
  if (!way || !(event.ctrlKey || event.metaKey) || event.target.type === "text") return;
  event.preventDefault();
  step(way);
}

attempt(async () => {
  setUpPanels();
  setUpFiles();
  setUpDesigner();
  setUpCrop();
  setUpMasks();
  setUpRetouching();
  setUpBrush();
  viewer.setUpViewer(takesPress);
  setUpLoupe();
  setUpPlates();
  setUpDownloads();
  for (const way of ["undo", "redo"]) {
    byId(way).onclick = () => step(way);
    onChange(() => (byId(way).disabled = !canStep(way)));
  }
  onChange(refresh);
  addEventListener("keydown", shortcut);
  restore();
});
