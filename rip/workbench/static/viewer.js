// The print: zooming, panning, and asking for just the part that is in view.
// A spot is [x, y] in the canvas's pixels. A share is [x, y] as shares of the sheet. A place is [x, y] in millimetres on
// the picture, which lies in the middle of the sheet and may be mirrored.

import { arrow, both, byId, clamp, drag } from "./dom.js";
import { looking } from "./job.js";
import { showWarnings } from "./messages.js";
import { ask } from "./server.js";
import { coalesced } from "./tasks.js";

const canvas = byId("canvas");
const context = canvas.getContext("2d");
// What a view shows, given what a print is made of.
const SHOWS = {
  bits: (whose, parts) => `the ${whose} own ${parts}`,
  averaged: (whose, parts) => `the ${whose} ${parts}, averaged`,
  approximate: (whose, parts) => (shown.facts.isDrawing ? "the drawing's outlines" : `a likeness; zoom in for the ${whose} ${parts}`),
};
const CHECKS = checks(8);
const MOST_ZOOM = 32;
const STEP_PX = 40;

let shown = null; // the job, and the facts about it
let middle = [0.5, 0.5]; // as shares of the print
let zoom = null; // canvas pixels to a device pixel across, or null for the whole print
let pictures = { whole: null, part: null };
export const overlays = []; // functions that draw over the print
const listeners = [];

// The pattern that stands for a transparent ground.
function checks(side) {
  const tile = new OffscreenCanvas(2 * side, 2 * side).getContext("2d");
  for (const [x, y] of [[0, 0], [0, 1], [1, 0], [1, 1]]) {
    tile.fillStyle = x === y ? "white" : "#ddd";
    tile.fillRect(x * side, y * side, side, side);
  }
  return context.createPattern(tile.canvas, "repeat");
}

const room = () => [canvas.width, canvas.height];
const wholePerMm = () => Math.min(...both((i) => (0.94 * room()[i]) / shown.facts.sizeMm[i]));
const devicePerMm = () => shown.facts.sizePx[0] / shown.facts.sizeMm[0];
export const perMm = () => (zoom === null ? wholePerMm() : zoom * devicePerMm());
export const shownPrint = () => shown;
export const onShown = (listener) => listeners.push(listener);
export const centre = () => both((i) => room()[i] / 2);
export const isInView = (spot) => spot.every((each, i) => each >= 0 && each <= room()[i]);

const extent = () => shown.facts.sizeMm.map((each) => each * perMm());
const corner = () => both((i) => Math.round(room()[i] / 2 - middle[i] * extent()[i] + 1e-6)); // a half always rounds up
export const spotOfShare = (share) => both((i) => corner()[i] + share[i] * extent()[i]);
export const shareOf = (spot) => both((i) => (spot[i] - corner()[i]) / extent()[i]);

const mirrored = ([x, y]) => [shown.facts.isMirrored ? 1 - x : x, y];
const marginMm = (i) => (shown.facts.sizeMm[i] - shown.facts.pictureMm[i]) / 2;
export const spotOf = (place) => spotOfShare(mirrored(both((i) => (place[i] + marginMm(i)) / shown.facts.sizeMm[i])));
export const placeOf = (spot) => mirrored(shareOf(spot)).map((share, i) => share * shown.facts.sizeMm[i] - marginMm(i));

export function spotUnder(event) {
  const box = canvas.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top].map((each) => each * devicePixelRatio);
}

export function show(job, given) {
  if (job.picture !== shown?.job.picture && shown) [zoom, middle] = [null, [0.5, 0.5]];
  shown = { job, facts: given };
  return redraw();
}

// For when what is in view has changed, and not only which part of it.
export function redraw() {
  pictures.whole = null;
  return moved();
}

export function paint() {
  if (!shown || !pictures.part) return;
  context.clearRect(0, 0, ...room());
  context.fillStyle = shown.facts.isTransparent ? CHECKS : "white";
  context.fillRect(...corner(), ...extent());
  for (const picture of [pictures.whole, pictures.part].filter(Boolean)) {
    const box = picture.shares.map((share, i) => Math.round(share * extent()[i % 2] + (i < 2 ? corner()[i] : 0)));
    context.imageSmoothingEnabled = picture.shows !== "bits" || box[2] < picture.bitmap.width;
    context.fillRect(...box); // or a transparent picture would show the one before it
    context.drawImage(picture.bitmap, ...box);
  }
  for (const overlay of overlays) {
    context.save();
    overlay(context);
    context.restore();
  }
}

const fetchView = coalesced(async () => {
  const { job, facts: { sizePx, sizeMm, warnings } } = shown;
  const inPixels = (spot) => both((i) => shareOf(spot)[i] * sizePx[i]);
  const [left, top] = both((i) => clamp(Math.floor(inPixels([0, 0])[i]), 0, sizePx[i] - 1));
  const [width, height] = both((i) => clamp(Math.ceil(inPixels(room())[i]) - [left, top][i], 1, sizePx[i] - [left, top][i]));
  const [across, down] = [width, height].map((px, i) => clamp(Math.round(((px * sizeMm[i]) / sizePx[i]) * perMm()), 1, px));
  const scale = perMm() / devicePerMm();
  const query = new URLSearchParams({ left, top, width, height, across, down });
  if (looking.plate !== null) query.set("plate", looking.plate);
  const answer = await ask(`view?${query}`, job);
  const shares = [left, top, width, height].map((px, i) => px / sizePx[i % 2]);
  pictures.part = { bitmap: await createImageBitmap(answer.blob), shares, shows: answer.shows };
  if (width === sizePx[0] && height === sizePx[1]) pictures.whole = pictures.part;
  const ratio = scale >= 1 ? `${Number(scale.toFixed(1))}:1` : `1:${Number((1 / scale).toFixed(1))}`;
  const madeOf = shown.facts.inks.length ? ["plate's", "bits"] : ["file's", "pixels"];
  byId("status").textContent = `${ratio}, ${SHOWS[answer.shows](...madeOf)}`;
  if (answer.warnings.length) showWarnings([...warnings, ...answer.warnings]);
  byId("waiting").hidden = true;
  paint();
  for (const listener of listeners) listener();
});

function moved() {
  if (!shown) return;
  middle = middle.map((each) => clamp(each, 0, 1));
  paint();
  return fetchView();
}

function pan(by) {
  middle = both((i) => middle[i] + by[i] / perMm() / shown.facts.sizeMm[i]);
  moved();
}

// Keeps what is at `spot` where it is.
function zoomTo(wanted, spot = centre()) {
  if (!shown) return;
  const share = both((i) => middle[i] + (spot[i] - centre()[i]) / extent()[i]);
  const whole = wholePerMm() / devicePerMm();
  zoom = wanted === null || (wanted <= whole && wanted !== 1) ? null : Math.min(wanted, Math.max(MOST_ZOOM, whole));
  middle = both((i) => (zoom === null ? 0.5 : share[i] - (spot[i] - centre()[i]) / extent()[i]));
  moved();
}

// In powers of two, so that device pixels come out whole.
function zoomBy(way, spot) {
  if (!shown) return;
  const now = Math.log2(perMm() / devicePerMm());
  zoomTo(2 ** (way > 0 ? Math.floor(now + 1.2) : Math.ceil(now - 1.2)), spot);
}

export function setUpViewer(takesPress) {
  new ResizeObserver(() => {
    const box = canvas.getBoundingClientRect();
    [canvas.width, canvas.height] = [box.width, box.height].map((each) => Math.round(each * devicePixelRatio));
    moved();
  }).observe(canvas);

  const actions = { "+": () => zoomBy(1), "-": () => zoomBy(-1), 0: () => zoomTo(null), 1: () => zoomTo(1) };
  for (const [id, key] of Object.entries({ "zoom-in": "+", "zoom-out": "-", fit: 0, actual: 1 })) byId(id).onclick = actions[key];
  canvas.addEventListener("keydown", (event) => {
    if (!shown || event.ctrlKey || event.metaKey) return;
    const way = arrow(event);
    if (way) pan(way.map((each) => each * STEP_PX));
    else actions[event.key.replace("=", "+")]?.();
  });

  let turned = 0;
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    turned += event.deltaY * (event.deltaMode || event.ctrlKey ? 20 : 1);
    if (Math.abs(turned) < 80) return;
    zoomBy(-turned, spotUnder(event));
    turned = 0;
  }, { passive: false });

  canvas.addEventListener("pointerdown", (press) => {
    if (!shown || takesPress(press)) return;
    let last = spotUnder(press);
    drag(press, (event) => {
      const [before, now] = [last, (last = spotUnder(event))];
      pan(both((i) => before[i] - now[i]));
    });
  });
}
