// Cropping: a box that is dragged over the whole picture, which takes the print's place meanwhile.

import { action, fixed, joined, textBox } from "./controls.js";
import { arrow, both, byId, clamp, drag, element, rounded } from "./dom.js";
import { menuButton } from "./field.js";
import { facts } from "./job.js";
import { original } from "./original.js";
import { attempt } from "./tasks.js";
import { announce, commit, onChange, work } from "./work.js";

const PROPORTIONS = ["1:1", "4:5", "5:4", "2:3", "3:2", "1:1.414", "1.414:1", "9:16", "16:9"];
const LEAST = 0.02; // a box's side, as a share of the picture's
const KEY_STEP = 0.005;
// The sides of [left, top, right, bottom] that each grip moves.
const GRIPS = { nw: [0, 1], n: [1], ne: [2, 1], e: [2], se: [2, 3], s: [3], sw: [0, 3], w: [0] };
const [cropper, canvas, frame] = ["cropper", "crop-picture", "crop-box"].map(byId);
let box = [0, 0, 1, 1]; // left, top, right and bottom, as shares
let isDragging = false;

export function cropPicker(field, slot) {
  const entry = (label, value = label) => ({ label, pick: () => (slot.set(value), commit()) });
  const menu = menuButton(field, () => [entry("None", ""), ...PROPORTIONS.map((each) => entry(each))]);
  const button = action("Drag", () => attempt(() => setOpen(cropper.hidden)), { ariaLabel: "Drag a crop" });
  return joined(textBox(field, slot), fixed(menu), { nodes: [button], show: () => (button.ariaPressed = !cropper.hidden) });
}

async function setOpen(isOpen) {
  if (isOpen) dispatchEvent(new Event("close-tools"));
  cropper.hidden = byId("crop-tools").hidden = !isOpen;
  announce();
  await showCrop();
  if (isOpen) frame.focus();
}

function place() {
  const [left, top, right, bottom] = box.map((each) => 100 * each);
  Object.assign(frame.style, { left: `${left}%`, top: `${top}%`, right: `${100 - right}%`, bottom: `${100 - bottom}%` });
}

// Follows the job, whose crop may have been typed, or undone.
export async function showCrop() {
  if (cropper.hidden || isDragging) return;
  const bitmap = await original();
  Object.assign(canvas, { width: bitmap.width, height: bitmap.height }).getContext("2d").drawImage(bitmap, 0, 0);
  canvas.parentElement.style.setProperty("--aspect", bitmap.width / bitmap.height);
  box = [...(facts()?.frame.box ?? box)];
  place();
}

function store() {
  const [left, top, right, bottom] = box.map((each) => rounded(100 * each, 1));
  const written = [left, top, right - left, bottom - top].map((each) => `${rounded(each, 1)}%`).join(",");
  work.shared.crop = written === "0%,0%,100%,100%" ? "" : written;
  commit();
}

// `from`, with some of its sides moved. With none named, the whole box moves.
function moved(from, by, sides) {
  if (!sides) return from.map((each, i) => each + clamp(by[i % 2], -from[i % 2], 1 - from[(i % 2) + 2]));
  const limits = (i) => (i < 2 ? [0, from[i + 2] - LEAST] : [from[i - 2] + LEAST, 1]);
  return from.map((each, i) => (sides.includes(i) ? clamp(each + by[i % 2], ...limits(i)) : each));
}

function pressed(press) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const shareOf = (event) => [(event.clientX - left) / width, (event.clientY - top) / height];
  const [start, from] = [shareOf(press), box];
  const sides = GRIPS[press.target.dataset.grip];
  const isNew = !sides && (press.target !== frame || from.join() === "0,0,1,1");
  function move(event) {
    const now = shareOf(event);
    const drawn = [Math.min, Math.max].flatMap((end) => both((i) => clamp(end(start[i], now[i]), 0, 1)));
    if (!isNew) box = moved(from, both((i) => now[i] - start[i]), sides);
    else if (both((i) => drawn[i + 2] - drawn[i]).every((side) => side >= LEAST)) box = drawn;
    place();
  }
  isDragging = true;
  drag(press, move, () => ((isDragging = false), box === from || store()));
}

export function setUpCrop() {
  for (const name of Object.keys(GRIPS)) frame.appendChild(element("span")).dataset.grip = name;
  cropper.onpointerdown = pressed;
  frame.onkeydown = (event) => {
    if (event.key === "Enter" || event.key === "Escape") return setOpen(false);
    const way = arrow(event);
    if (!way) return;
    box = moved(box, way.map((each) => each * KEY_STEP), event.altKey ? GRIPS.se : undefined);
    place();
    store();
  };
  byId("clear-crop").onclick = () => ((work.shared.crop = ""), commit());
  byId("close-crop").onclick = () => setOpen(false);
  addEventListener("close-tools", () => cropper.hidden || setOpen(false));
  onChange(() => (byId("clear-crop").disabled = !work.shared.crop));
}
