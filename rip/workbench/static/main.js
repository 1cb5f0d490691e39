// Joins the parts: every change to the work becomes a job, and the job a view and its downloads.

import { setUpBrushes, takesPress } from "./brushes.js";
import { setUpDesigner, showTone } from "./designer.js";
import { byId, element } from "./dom.js";
import { job, setUpForm } from "./form.js";
import { showHandles } from "./handles.js";
import { ask, attempt, coalesced, showError, showWarnings } from "./server.js";
import * as viewer from "./viewer.js";
import { canStep, command, onChange, restore, step, work } from "./work.js";

let described = ""; // the job that is shown, as JSON

const refresh = coalesced(async () => {
  const wanted = JSON.stringify(job());
  if (wanted === described) return;
  [described, byId("command").value] = ["", ""];
  const asked = JSON.parse(wanted);
  const facts = await ask("/describe", asked);
  described = wanted;
  showError(null);
  showWarnings(facts.warnings);
  byId("command").value = facts.command;
  byId("summary").replaceChildren(...facts.summary.flatMap(([name, text]) => [element("dt", {}, name), element("dd", {}, text)]));
  if (wanted === JSON.stringify(job())) showHandles(facts.maps ?? []);
  showTone(asked, facts);
  await viewer.show(asked, facts);
});

function showButtons() {
  for (const way of ["undo", "redo"]) byId(way).disabled = !canStep(way);
  const design = byId("download-design");
  design.textContent = command() === "stipple" ? "Edits file" : "Design file";
  design.hidden = command() !== "halftone" && !(command() === "stipple" && work.strokes.length);
}

const offer = (href, download) => element("a", { href, download }).click();

async function download() {
  const { token, name, warnings } = await ask("/make", job());
  showWarnings(warnings);
  offer(`/made/${token}/${encodeURIComponent(name)}`, name);
}

async function downloadDesign() {
  const { blob, name } = await ask("/design", job());
  offer(URL.createObjectURL(blob), name);
}

async function copy() {
  byId("command").select();
  await navigator.clipboard.writeText(byId("command").value);
  byId("status").textContent = "Copied the command.";
}

function shortcut(event) {
  const way = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
  if (!way || !(event.ctrlKey || event.metaKey) || event.target.type === "text") return;
  event.preventDefault();
  step(way);
}

attempt(async () => {
  const setup = await ask("/setup", undefined, "GET");
  setUpForm(setup);
  setUpDesigner();
  setUpBrushes();
  viewer.setUpViewer(takesPress);
  onChange(showButtons);
  onChange(refresh);
  for (const [id, task] of Object.entries({ download, "download-design": downloadDesign, copy })) byId(id).onclick = () => attempt(task);
  for (const way of ["undo", "redo"]) byId(way).onclick = () => step(way);
  addEventListener("keydown", shortcut);
  addEventListener("files", () => (described = "")); // one may have replaced another of its name
  restore(setup.work, setup.example);
});
