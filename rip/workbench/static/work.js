// The user's work: one plain object, saved at every change, with undo.

import { ask, coalesced } from "./server.js";

const MOST_STEPS = 200;
const listeners = [];
const steps = { undo: [], redo: [] };
let committed;

export const work = {
  format: 1,
  mode: "screen",
  picture: "",
  shared: { width: "300mm" },
  screen: { screen: "bird-fish", cell: "3mm" },
  text: { text: "HARBOUR TRUST 4729" },
  stipple: { method: "voronoi" },
  lines: { method: "sine" },
  files: [], // the screens that were dropped in
  design: null, // the edited screen, which is kept when another is picked
  strokes: [],
  suffixes: { halftone: ".tif", stipple: ".svg", lines: ".svg" },
};

// The name that stands for `work.design` among the screens.
export const EDITED = "/edited";

export const command = () => (work.mode === "screen" || work.mode === "text" ? "halftone" : work.mode);
export const onChange = (listener) => listeners.push(listener);
export const canStep = (way) => steps[way].length > 0;

const save = coalesced(() => ask("/work", work, "PUT"));

export function restore(stored, example) {
  Object.assign(work, { picture: example }, stored);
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
  if (document.body.ariaBusy === "true") fetch("/work", { method: "PUT", headers, body: committed, keepalive: true });
  try {
    sessionStorage.steps = JSON.stringify({ committed, steps: { undo: steps.undo.slice(-30), redo: [] } });
  } catch {
    // Too large to keep. The work itself is saved.
  }
});
