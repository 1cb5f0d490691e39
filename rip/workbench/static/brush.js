// The brush on the print. It only records a stroke, and hands it to the tool that is in hand.
//
// A tool has `isInHand()`, and `take(places, radiusMm)` for a finished stroke. If `isDragging()` is true, its stroke
// is only a start and an end.

import { byId, drag } from "./dom.js";
import { centre, overlays, paint, perMm, placeOf, shownPrint, spotOf, spotUnder } from "./viewer.js";
import { commit, onChange } from "./work.js";

const canvas = byId("canvas");
const HINTS = {
  pan: "Drag to pan, wheel to zoom, click to pin the loupe.",
  brush: "Shift-drag pans. [ and ] size the brush.",
  drag: "Drag marks, or press Enter, pan, and press Enter again.",
};
const SIZE_STEP = 1.25;
export const tools = []; // the first that is in hand is used
let pointer = null; // its spot, while it is over the canvas
let stroke = null; // the places so far

const tool = () => tools.find((each) => each.isInHand());
const isDragging = () => tool()?.isDragging?.();
const radiusPx = () => byId("brush-size").value * devicePixelRatio;

function finish() {
  if (stroke) tool()?.take(stroke, radiusPx() / perMm());
  stroke = null;
  commit();
  paint();
}

// Returns whether the press is a brush's.
export function takesPress(press) {
  if (!tool() || press.button !== 0 || press.shiftKey) return false;
  const places = (stroke = [placeOf(spotUnder(press))]);
  drag(press, (event) => {
    const [spot, last] = [spotUnder(event), spotOf(places.at(-1))];
    if (isDragging()) places[1] = placeOf(spot);
    else if (Math.hypot(spot[0] - last[0], spot[1] - last[1]) > radiusPx() / 4) places.push(placeOf(spot));
    paint();
  }, finish);
  return true;
}

function outline(context) {
  if (!tool()) return;
  if (stroke) {
    Object.assign(context, { strokeStyle: "#c2381f55", lineWidth: 2 * radiusPx(), lineCap: "round", lineJoin: "round" });
    context.beginPath();
    for (const place of [stroke[0], ...stroke]) context.lineTo(...spotOf(place));
    context.stroke();
  }
  const spot = pointer ?? (canvas.matches(":focus-visible") && centre());
  if (!spot) return;
  for (const [strokeStyle, width] of [["white", 4], ["#c2381f", 2]]) {
    Object.assign(context, { strokeStyle, lineWidth: width * devicePixelRatio });
    context.beginPath();
    context.arc(...spot, radiusPx(), 0, 2 * Math.PI);
    context.stroke();
  }
}

function show() {
  canvas.classList.toggle("brushing", Boolean(tool()));
  byId("brush-sizer").hidden = !tool();
  byId("hint").textContent = HINTS[!tool() ? "pan" : isDragging() ? "drag" : "brush"];
  paint();
}

function keyPressed(event) {
  const size = byId("brush-size");
  if (event.key === "]") size.value = Math.ceil(size.value * SIZE_STEP);
  else if (event.key === "[") size.value = Math.floor(size.value / SIZE_STEP);
  else pointer = null;
  if (event.key === "Enter" && tool() && shownPrint()) {
    stroke = [...(stroke ?? []), placeOf(centre())];
    if (!isDragging() || stroke.length > 1) finish();
  }
  paint();
}

export function setUpBrush() {
  overlays.push(outline);
  onChange(show);
  byId("toolbar").addEventListener("change", () => ((stroke = null), show()));
  canvas.addEventListener("pointermove", (event) => ((pointer = spotUnder(event)), tool() && paint()));
  for (const type of ["pointerleave", "focus", "blur"]) canvas.addEventListener(type, () => ((pointer = null), paint()));
  canvas.addEventListener("keydown", keyPressed);
}
