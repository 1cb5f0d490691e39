// Masks: choosing one, and painting one with the brush. A stroke is only recorded here; rip makes the image.
//
// A mask's `holder` is the object that has its `mask` and its `painting`. A painting's points are shares of the whole
// picture, so it stays in place through any crop, turn or change of size.

import { tools } from "./brush.js";
import { action, changing, dropDown, joined } from "./controls.js";
import { both, byId, rounded } from "./dom.js";
import { chooseFiles, upload } from "./files.js";
import { facts } from "./job.js";
import { original } from "./original.js";
import { attempt } from "./tasks.js";
import { overlays, paint, shownPrint, spotOf } from "./viewer.js";
import { PAINTED, announce, commit, onChange, work } from "./work.js";

const NEW_FILE = "/file";
const VEIL_PX = 1000;
let target = null; // what is being painted: its `name`, `holder()`, `isInverted()` and whether it `isRegion`
let picture = null; // the original, once it has come
let veil = { key: null, canvas: null };

const painting = () => target.holder().painting;
const isPainting = () => target?.holder()?.mask === PAINTED;

// From shares of the whole picture to a place on the print, and back.
function placeOfShare(share) {
  const { frame: { box, quarterTurns }, pictureMm } = shownPrint().facts;
  let [x, y] = both((i) => (share[i] - box[i]) / (box[i + 2] - box[i]));
  for (let turn = 0; turn < quarterTurns; turn++) [x, y] = [y, 1 - x];
  return [x * pictureMm[0], y * pictureMm[1]];
}

function shareOfPlace(place) {
  const { frame: { box, quarterTurns }, pictureMm } = shownPrint().facts;
  let [x, y] = both((i) => place[i] / pictureMm[i]);
  for (let turn = 0; turn < quarterTurns; turn++) [x, y] = [1 - y, x];
  return both((i) => box[i] + [x, y][i] * (box[i + 2] - box[i]));
}

function take(places, radiusMm) {
  const [origin, across] = [placeOfShare([0, 0]), placeOfShare([1, 0])];
  const widthMm = Math.hypot(across[0] - origin[0], across[1] - origin[1]);
  const isRubbing = document.querySelector("[name=mask-brush]:checked").value === "erase";
  const points = places.map((place) => shareOfPlace(place).map((each) => rounded(each, 4)));
  painting().strokes.push({ points, radius: Math.max(rounded(radiusMm / widthMm), 1e-5), erases: isRubbing !== target.isInverted() });
}

// A tinted ghost of the picture: over what a mask hides, which could not otherwise be seen; or over a region.
function drawVeil() {
  const { aspect, startsFull, strokes } = painting();
  const size = [aspect, 1].map((each) => Math.ceil((each / Math.max(aspect, 1)) * VEIL_PX));
  const context = new OffscreenCanvas(...size).getContext("2d");
  const veilsPaint = target.isRegion !== target.isInverted();
  if (startsFull === veilsPaint) context.fillRect(0, 0, ...size);
  for (const { points, radius, erases } of strokes) {
    const globalCompositeOperation = erases === veilsPaint ? "destination-out" : "source-over";
    Object.assign(context, { globalCompositeOperation, lineWidth: 2 * radius * size[0], lineCap: "round", lineJoin: "round" });
    context.beginPath();
    context.moveTo(points[0][0] * size[0] - 0.01, points[0][1] * size[1]); // so that a lone point is drawn too
    for (const [x, y] of points) context.lineTo(x * size[0], y * size[1]);
    context.stroke();
  }
  Object.assign(context, { globalCompositeOperation: "source-atop", fillStyle: "#e2553a" });
  context.fillRect(0, 0, ...size);
  context.globalAlpha = 0.55;
  if (picture && !target.isRegion) context.drawImage(picture, 0, 0, ...size);
  return context.canvas;
}

function overlay(context) {
  if (!isPainting()) return;
  const key = JSON.stringify([painting(), target.name, target.isInverted(), Boolean(picture)]);
  if (key !== veil.key) veil = { key, canvas: drawVeil() };
  const [origin, across, down] = [[0, 0], [1, 0], [0, 1]].map((share) => spotOf(placeOfShare(share)));
  context.setTransform(...[across, down].flatMap((end) => both((i) => end[i] - origin[i])), ...origin);
  const [left, top, right, bottom] = shownPrint().facts.frame.box;
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  context.globalAlpha = target.isRegion ? 0.3 : 0.6;
  context.drawImage(veil.canvas, 0, 0, 1, 1);
}

// The picture's mask starts with everything printing, and a region's with nothing in it.
const blank = (isRegion) => ({ aspect: rounded(facts().frame.aspect), startsFull: !isRegion, strokes: [] });

export async function startPainting(given) {
  if (!facts()) return;
  dispatchEvent(new Event("close-tools"));
  [target, picture] = [given, null];
  target.holder().mask = PAINTED;
  target.holder().painting ??= blank(target.isRegion);
  document.querySelector(`[name=mask-brush][value=${painting().startsFull ? "erase" : "paint"}]`).checked = true;
  commit();
  byId("canvas").focus();
  picture = await original();
  paint();
}

function stopPainting() {
  target = null;
  announce();
}

// `own` describes the mask as `target` does.
export function maskPicker(field, own) {
  const start = () => attempt(() => startPainting(own));
  async function takeFile() {
    const [file] = await chooseFiles();
    if (file) await attempt(async () => ((own.holder().mask = await upload(file, "mask")), commit()));
  }
  const slot = {
    get: () => own.holder().mask,
    set: (value) => (value === NEW_FILE ? takeFile() : value === PAINTED ? start() : (own.holder().mask = value)),
    usual: () => undefined,
  };
  const files = () => work.uploads.mask ?? [];
  const choices = () => [["", "none"], ["ellipse", "ellipse"], [PAINTED, "painted"], ...files().map((name) => [name, name]), [NEW_FILE, "A file of yours…"]];
  const isInHand = () => isPainting() && target.name === own.name;
  const button = action("Paint", () => (isInHand() ? stopPainting() : start()), { ariaLabel: `Paint ${own.name.toLowerCase()}` });
  const list = changing("lines", files, () => [dropDown(field, slot, choices())]);
  return joined(list, { nodes: [button], show: () => (button.ariaPressed = isInHand()) });
}

export function pictureMask(field) {
  return maskPicker(field, { name: "Mask", holder: () => work.shared, isInverted: () => Boolean(work.shared.invert_mask), isRegion: false });
}

function invert() {
  painting().startsFull = !painting().startsFull;
  for (const stroke of painting().strokes) stroke.erases = !stroke.erases;
  commit();
}

export function setUpMasks() {
  tools.push({ isInHand: isPainting, take });
  overlays.push(overlay);
  onChange(() => {
    if (!isPainting()) target = null;
    byId("mask-tools").hidden = !target;
    byId("mask-name").textContent = target?.name;
  });
  byId("invert-mask").onclick = invert;
  byId("clear-mask").onclick = () => ((target.holder().painting = blank(target.isRegion)), commit());
  byId("close-mask").onclick = stopPainting;
  byId("canvas").addEventListener("keydown", (event) => event.key === "Escape" && stopPainting());
  addEventListener("close-tools", stopPainting);
}
