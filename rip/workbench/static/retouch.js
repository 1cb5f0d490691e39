// Retouching a stippling. A stroke is only recorded here; rip replays it.

import { tools } from "./brush.js";
import { byId, rounded } from "./dom.js";
import { facts } from "./job.js";
import { commit, onChange, work } from "./work.js";

const brush = () => document.querySelector("[name=brush]:checked").value;

function take(places, radiusMm) {
  const share = (mm) => rounded(mm / facts().pictureMm[0], 6);
  work.strokes.push({ brush: brush(), radius: Math.max(share(radiusMm), 1e-6), points: places.map((place) => place.map(share)) });
}

function show() {
  byId("stipple-tools").hidden = work.mode !== "stipple" || !byId("mask-tools").hidden || !byId("crop-tools").hidden;
  byId("clear-strokes").disabled = work.strokes.length === 0;
}

export function setUpRetouching() {
  tools.push({ isInHand: () => work.mode === "stipple" && brush() !== "", isDragging: () => brush() === "move", take });
  onChange(show);
  byId("clear-strokes").onclick = () => ((work.strokes = []), commit());
}
