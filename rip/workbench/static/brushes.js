// Retouching a stippling. A stroke is only recorded here; rip replays it.

import { byId, drag, rounded } from "./dom.js";
import { centre, facts, overlays, paint, perMm, placeOf, spotOf, spotUnder } from "./viewer.js";
import { commit, onChange, work } from "./work.js";

const canvas = byId("canvas");
const HINTS = {
  pan: "Drag or use the arrows to pan. Wheel, + or − to zoom; 0 for the whole, 1 for 1:1.",
  brush: "Drag to brush, or press Enter to brush at the centre. Shift-drag or the arrows pan.",
  move: "Drag marks, or press Enter to pick them up at the centre, pan, and press Enter again.",
};
let pointer = null; // its spot, while it is over the canvas
let stroke = null; // the places so far

const brush = () => (work.mode === "stipple" ? document.querySelector("[name=brush]:checked").value : "");
const radiusPx = () => byId("brush-size").value * devicePixelRatio;

function finish() {
  const share = (mm) => rounded(mm / facts().sizeMm[0], 6);
  const radius = Math.max(share(radiusPx() / perMm()), 1e-6);
  work.strokes.push({ brush: brush(), radius, points: stroke.map((place) => place.map(share)) });
  stroke = null;
  commit();
}

// Returns whether the press is a brush's.
export function takesPress(press) {
  if (!brush() || press.button !== 0 || press.shiftKey) return false;
  stroke = [placeOf(spotUnder(press))];
  drag(press, (event) => {
    const [spot, last] = [spotUnder(event), spotOf(stroke.at(-1))];
    if (brush() === "move") stroke[1] = placeOf(spot);
    else if (Math.hypot(spot[0] - last[0], spot[1] - last[1]) > radiusPx() / 4) stroke.push(placeOf(spot));
    paint();
  }, finish);
  return true;
}

function outline(context) {
  if (!brush()) return;
  if (stroke) {
    Object.assign(context, { strokeStyle: "#c2381f55", lineWidth: 2 * radiusPx(), lineCap: "round", lineJoin: "round" });
    context.beginPath();
    for (const place of [stroke[0], ...stroke]) context.lineTo(...spotOf(place));
    context.stroke();
  }
  const spot = pointer ?? (canvas.matches(":focus-visible") && centre());
  if (!spot) return;
  Object.assign(context, { strokeStyle: "#c2381f", lineWidth: 2 * devicePixelRatio });
  context.beginPath();
  context.arc(...spot, radiusPx(), 0, 2 * Math.PI);
  context.stroke();
}

function show() {
  canvas.classList.toggle("brushing", Boolean(brush()));
  byId("hint").textContent = HINTS[brush() || "pan"] ?? HINTS.brush;
  byId("clear-strokes").disabled = work.strokes.length === 0;
}

export function setUpBrushes() {
  overlays.push(outline);
  onChange(show);
  byId("toolbar").addEventListener("change", () => ((stroke = null), show(), paint()));
  byId("clear-strokes").onclick = () => ((work.strokes = []), commit());
  canvas.addEventListener("pointermove", (event) => ((pointer = spotUnder(event)), brush() && paint()));
  for (const type of ["pointerleave", "focus", "blur"]) canvas.addEventListener(type, () => ((pointer = null), paint()));
  canvas.addEventListener("keydown", (event) => {
    pointer = null;
    if (event.key !== "Enter" || !brush() || !facts()) return;
    stroke = [...(stroke ?? []), placeOf(centre())];
    if (brush() !== "move" || stroke.length > 1) finish();
    paint();
  });
}
