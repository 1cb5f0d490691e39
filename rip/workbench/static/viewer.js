// The print: zooming, panning, and asking for just the part that is in view.
// A place is [x, y] in millimetres on the print, and a spot is [x, y] in the canvas's pixels.

import { arrow, byId, clamp, drag } from "./dom.js";
import { ask, coalesced, showWarnings } from "./server.js";

const canvas = byId("canvas");
const context = canvas.getContext("2d");
const SHOWS = {
  bits: "the plate's own bits",
  averaged: "the plate's bits, averaged",
  approximate: "a likeness; zoom in for the plate's bits",
};
const MOST_ZOOM = 32;
const STEP_PX = 40;

let shown = null; // the job, and the facts about it
let middle = [0.5, 0.5]; // as shares of the print
let zoom = null; // canvas pixels to a device pixel across, or null for the whole print
let pictures = { whole: null, part: null };
export const overlays = []; // functions that draw over the print

const both = (each) => [0, 1].map(each);
const room = () => [canvas.width, canvas.height];
const wholePerMm = () => Math.min(...both((i) => (0.94 * room()[i]) / shown.facts.sizeMm[i]));
const devicePerMm = () => shown.facts.sizePx[0] / shown.facts.sizeMm[0];
export const perMm = () => (zoom === null ? wholePerMm() : zoom * devicePerMm());
export const facts = () => shown?.facts;
const corner = () => both((i) => Math.round(room()[i] / 2 - middle[i] * shown.facts.sizeMm[i] * perMm()));
export const spotOf = (place) => both((i) => corner()[i] + place[i] * perMm());
export const placeOf = (spot) => both((i) => (spot[i] - corner()[i]) / perMm());
export const centre = () => both((i) => room()[i] / 2);

export function spotUnder(event) {
  const box = canvas.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top].map((each) => each * devicePixelRatio);
}

export function show(job, given) {
  if (job.picture !== shown?.job.picture && shown) [zoom, middle] = [null, [0.5, 0.5]];
  shown = { job, facts: given };
  pictures.whole = null;
  return moved();
}

export function paint() {
  if (!shown) return;
  const extent = shown.facts.sizeMm.map((each) => each * perMm());
  context.clearRect(0, 0, ...room());
  context.fillStyle = "white";
  context.fillRect(...corner(), ...extent);
  for (const picture of [pictures.whole, pictures.part].filter(Boolean)) {
    const box = picture.shares.map((share, i) => Math.round(share * extent[i % 2] + (i < 2 ? corner()[i] : 0)));
    context.imageSmoothingEnabled = picture.shows !== "bits" || box[2] < picture.bitmap.width;
    context.drawImage(picture.bitmap, ...box);
  }
  for (const overlay of overlays) overlay(context);
}

const fetchView = coalesced(async () => {
  const { job, facts: { sizePx, sizeMm, warnings } } = shown;
  const inPixels = (spot) => both((i) => (placeOf(spot)[i] / sizeMm[i]) * sizePx[i]);
  const [left, top] = both((i) => clamp(Math.floor(inPixels([0, 0])[i]), 0, sizePx[i] - 1));
  const [width, height] = both((i) => clamp(Math.ceil(inPixels(room())[i]) - [left, top][i], 1, sizePx[i] - [left, top][i]));
  const [across, down] = [width, height].map((px, i) => clamp(Math.round(((px * sizeMm[i]) / sizePx[i]) * perMm()), 1, px));
  const scale = perMm() / devicePerMm();
  const answer = await ask(`/view?${new URLSearchParams({ left, top, width, height, across, down })}`, job);
  const shares = [left, top, width, height].map((px, i) => px / sizePx[i % 2]);
  pictures.part = { bitmap: await createImageBitmap(answer.blob), shares, shows: answer.shows };
  if (width === sizePx[0] && height === sizePx[1]) pictures.whole = pictures.part;
  const ratio = scale >= 1 ? `${Number(scale.toFixed(1))}:1` : `1:${Number((1 / scale).toFixed(1))}`;
  byId("status").textContent = `${ratio}, ${SHOWS[answer.shows]}`;
  if (answer.warnings.length) showWarnings([...warnings, ...answer.warnings]);
  paint();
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
  const [place, whole] = [placeOf(spot), wholePerMm() / devicePerMm()];
  zoom = wanted === null || (wanted <= whole && wanted !== 1) ? null : Math.min(wanted, Math.max(MOST_ZOOM, whole));
  middle = both((i) => (zoom === null ? 0.5 : (place[i] - (spot[i] - centre()[i]) / perMm()) / shown.facts.sizeMm[i]));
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
