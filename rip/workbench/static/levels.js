// Levels: the picture's histogram, with a handle each for black, the mid-tone and white.

import { action, joined, textBox, wrapped } from "./controls.js";
import { arrow, clamp, drag, element, rounded } from "./dom.js";
import { facts } from "./job.js";
import { original } from "./original.js";
import { idle } from "./tasks.js";
import { announce, commit } from "./work.js";

const [WHITE, BINS, HEIGHT] = [255, 128, 36];
const [LEAST_GAMMA, MOST_GAMMA] = [0.1, 9.99];
const HANDLES = { black: "Black point", gamma: "Mid-tone", white: "White point" };

// The shades in the part of the picture that the crop keeps.
async function drawHistogram(canvas, [left, top, right, bottom]) {
  await idle();
  const bitmap = await original();
  const sample = new OffscreenCanvas(256, 256).getContext("2d");
  const { width, height } = bitmap;
  sample.drawImage(bitmap, left * width, top * height, (right - left) * width, (bottom - top) * height, 0, 0, 256, 256);
  const { data } = sample.getImageData(0, 0, 256, 256);
  const counts = new Array(BINS).fill(0);
  for (let i = 0; i < data.length; i += 4) {
    counts[Math.floor(((0.299 * data[i] + 0.587 * data[i + 1] + 0.114 * data[i + 2]) / 256) * BINS)]++;
  }
  const most = counts.toSorted((a, b) => b - a)[2] || Math.max(...counts); // a plain background would flatten the rest
  const context = Object.assign(canvas, { width: BINS, height: HEIGHT }).getContext("2d");
  context.fillStyle = "#8a857c";
  for (const [bin, count] of counts.entries()) context.fillRect(bin, HEIGHT, 1, (-HEIGHT * count) / most);
}

export function levelsPicker(field, slot) {
  let levels = { black: 0, white: WHITE, gamma: 1, isAuto: false };
  let described; // the facts that `levels` was last taken from
  let isDragging = false;
  let drawn;

  function store(changed) {
    const { black, white, gamma, isAuto } = (levels = { ...levels, ...changed });
    const written = [...(isAuto ? ["auto"] : [black, white]), ...(gamma === 1 ? [] : [gamma])].join(",");
    slot.set(written === `0,${WHITE}` ? "" : written);
  }

  // The mid-tone's handle lies at the shade that becomes mid-gray.
  const shadeOf = (name) => (name === "gamma" ? levels.black + (levels.white - levels.black) * 0.5 ** levels.gamma : levels[name]);
  function moveTo(name, shade) {
    const { black, white } = levels;
    const share = clamp((shade - black) / (white - black), 0.001, 0.999);
    if (name === "gamma") store({ gamma: rounded(clamp(-Math.log2(share), LEAST_GAMMA, MOST_GAMMA), 2) });
    else store({ [name]: Math.round(name === "black" ? clamp(shade, 0, white - 10) : clamp(shade, black + 10, WHITE)), isAuto: false });
  }

  function handle([name, ariaLabel]) {
    const made = element("button", { type: "button", role: "slider", className: name, ariaLabel, title: ariaLabel });
    made.onpointerdown = (press) => {
      const [from, perPx] = [shadeOf(name), WHITE / graph.clientWidth];
      isDragging = true;
      drag(press, (event) => (moveTo(name, from + (event.clientX - press.clientX) * perPx), announce()), () => ((isDragging = false), commit()));
    };
    made.onkeydown = (event) => {
      const way = arrow(event);
      if (way) moveTo(name, shadeOf(name) + 2 * (way[0] - way[1])), commit();
    };
    return made;
  }

  const histogram = element("canvas", { role: "img", ariaLabel: "The picture's histogram" });
  const handles = Object.entries(HANDLES).map(handle);
  const graph = element("div", { className: "histogram" }, histogram, ...handles);
  const auto = action("Auto", () => (store({ black: 0, white: WHITE, isAuto: !levels.isAuto }), commit()), { ariaLabel: "Auto levels" });

  function show() {
    if (facts() && facts() !== described && !isDragging) levels = (described = facts()).levels;
    auto.ariaPressed = levels.isAuto;
    for (const [number, name] of Object.keys(HANDLES).entries()) {
      Object.assign(handles[number], { ariaValueNow: levels[name], ariaValueMax: WHITE, hidden: levels.isAuto && name !== "gamma" });
      handles[number].style.left = `${(100 * shadeOf(name)) / WHITE}%`;
    }
    const key = JSON.stringify(facts() && [facts().pictureKey, facts().frame.box]);
    if (facts() && key !== drawn) drawHistogram(histogram, facts().frame.box).catch(() => (drawn = null));
    drawn = key;
  }

  const line = wrapped(joined(textBox(field, slot), { nodes: [auto], show }), "div", { className: "line" });
  return wrapped({ nodes: [...line.nodes, graph], show: line.show }, "div", { className: "lines" });
}
