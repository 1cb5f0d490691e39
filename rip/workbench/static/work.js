// The user's work: one plain object, saved at every change, with undo.

import { ask, setup } from "./server.js";
import { coalesced } from "./tasks.js";

const MOST_STEPS = 200;
const listeners = [];
const steps = { undo: [], redo: [] };
let committed;

export const work = {
  format: setup.format,
  mode: "screen",
  picture: setup.example,
  ...Object.fromEntries(Object.keys(setup.modes).map((mode) => [mode, {}])), // each tab's own options
  shared: { width: "180mm" },
  screen: { screen: "bird-fish", cell: "2.5mm" },
  text: { text: "HARBOUR TRUST 4729", letter_height: "2mm" },
  stipple: { method: "voronoi" },
  lines: { method: "sine" },
  guilloche: { pattern: "rosette", seed: "7", inks: "Green=#14594a,Plum=#8a3a5c" },
  files: [], // the screens that were dropped in
  uploads: {}, // the other files, by the option that they were given for
  design: null, // the edited screen, which is kept when another is picked
  strokes: [],
  suffixes: { halftone: ".tif", stipple: ".svg", lines: ".svg" },
};

// The name that stands for `work.design` among the screens.
export const EDITED = "/edited";
// The name that stands for the `painting` beside a mask.
export const PAINTED = "/painted";

export const command = () => setup.modes[work.mode];
export const hasPicture = () => command() !== "guilloche";
export const onChange = (listener) => listeners.push(listener);
export const canStep = (way) => steps[way].length > 0;

const save = coalesced(() => ask("work", work, "PUT"));

export function restore() {
  Object.assign(work, setup.work, { format: setup.format });
  committed = JSON.stringify(work);
  try {
    const kept = JSON.parse(sessionStorage.steps);
    if (kept.committed === committed) Object.assign(steps, kept.steps);
  } catch {
    // This tab has no earlier steps.
  }
  announce();
}

// Shows a change that is still being made, as in the middle of a drag.
export function announce() {
  for (const listener of listeners) listener();
}

export function commit() {
  if (JSON.stringify(work) !== committed) {
    steps.undo = [...steps.undo.slice(-MOST_STEPS), committed];
    steps.redo = [];
    store();
  }
  announce();
}

export function step(way) {
  if (!canStep(way)) return;
  steps[way === "undo" ? "redo" : "undo"].push(committed);
  Object.assign(work, JSON.parse(steps[way].pop()));
  store();
  announce();
}

// A file has been replaced. The steps that used it follow it to its new name, so that undo brings it back.
export function followRename(name, earlier) {
  const renamed = (state) => JSON.stringify(JSON.parse(state, (key, value) => (value === name && key !== "text" ? earlier : value)));
  committed = renamed(committed);
  for (const way of ["undo", "redo"]) steps[way] = steps[way].map(renamed);
}

function store() {
  committed = JSON.stringify(work);
  save();
}

addEventListener("pagehide", () => {
  if (!committed) return;
  document.activeElement?.blur(); // which commits what is being typed
  const headers = { "Content-Type": "application/json" };
  if (document.body.ariaBusy === "true") fetch("work", { method: "PUT", headers, body: committed, keepalive: true });
  try {
    sessionStorage.steps = JSON.stringify({ committed, steps: { undo: steps.undo.slice(-30), redo: [] } });
  } catch {
    // Too large to keep. The work itself is saved.
  }
});
