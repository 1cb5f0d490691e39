// The loupe: the plate's own pixels, at 1:1. It follows the pointer, and rests where the print was last clicked.

import { both, byId, clamp } from "./dom.js";
import { job, looking } from "./job.js";
import { readTones } from "./plates.js";
import { ask } from "./server.js";
import { coalesced } from "./tasks.js";
import { centre, isInView, onShown, overlays, paint, shareOf, shownPrint, spotOfShare, spotUnder } from "./viewer.js";

const CLICK_PX = 4; // a press that moves no further is a click
const [stage, loupe] = [byId("canvas"), byId("loupe")];
const context = loupe.getContext("2d");
let pinned = [0.44, 0.3]; // as shares of the sheet. A portrait's face is about there
let hovered = null;
let patch = null; // what was last fetched: its bitmap, its corner, and what was asked for

const room = () => [loupe.width, loupe.height];
const sizePx = () => shownPrint().facts.sizePx;
const aim = () => hovered ?? (isInView(spotOfShare(pinned)) ? pinned : shareOf(centre()));
const aimPx = () => both((i) => clamp(Math.floor(aim()[i] * sizePx()[i]), 0, sizePx()[i] - 1));
const extent = () => both((i) => Math.min(room()[i], sizePx()[i]));
const corner = () => both((i) => clamp(aimPx()[i] - (room()[i] >> 1), 0, sizePx()[i] - extent()[i]));

const fetchPatch = coalesced(async () => {
  const [print, [left, top], [width, height]] = [shownPrint(), corner(), extent()];
  const query = new URLSearchParams({ left, top, width, height, across: width, down: height });
  if (looking.plate !== null) query.set("plate", looking.plate);
  if (patch?.print === print && patch.query === `${query}`) return;
  const bitmap = await createImageBitmap((await ask(`view?${query}`, print.job)).blob);
  patch = { print, query: `${query}` };
  context.clearRect(0, 0, ...room());
  context.drawImage(bitmap, (loupe.width - width) >> 1, (loupe.height - height) >> 1);
  const widthMm = (width / print.facts.sizePx[0]) * print.facts.sizeMm[0];
  byId("loupe-caption").textContent = `1:1 · ${widthMm.toFixed(1)} mm across`;
});

function update() {
  // While a slider is dragged, the print is what matters, and the loupe would only hold up the next one.
  if (!shownPrint() || !loupe.width || JSON.stringify(job()) !== JSON.stringify(shownPrint().job)) return;
  readTones(aimPx());
  fetchPatch();
  paint();
}

// The part that the loupe shows, marked on the print unless it would hide much of the view.
function mark(drawing) {
  const ends = [corner(), both((i) => corner()[i] + extent()[i])];
  const [from, to] = ends.map((end) => spotOfShare(both((i) => end[i] / sizePx()[i])));
  if (to[0] - from[0] > loupe.width / 2 || stage.classList.contains("brushing")) return;
  for (const [strokeStyle, width] of [["white", 3.5], ["#c2381f", 1.5]]) {
    Object.assign(drawing, { strokeStyle, lineWidth: width * devicePixelRatio });
    drawing.strokeRect(...from, to[0] - from[0], to[1] - from[1]);
  }
}

export function setUpLoupe() {
  new ResizeObserver(() => {
    [loupe.width, loupe.height] = [loupe.clientWidth, loupe.clientHeight].map((each) => Math.round(each * devicePixelRatio));
    patch = null;
    update();
  }).observe(loupe);
  overlays.push(mark);
  onShown(update);

  const shareUnder = (event) => {
    const share = shownPrint() && shareOf(spotUnder(event));
    return share?.every((each) => each >= 0 && each <= 1) ? share : null;
  };
  let pressed;
  stage.addEventListener("pointerdown", (press) => (pressed = press));
  stage.addEventListener("click", (event) => {
    const isClick = pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) <= CLICK_PX;
    if (isClick) (pinned = shareUnder(event) ?? pinned), update();
  });
  stage.addEventListener("pointermove", (event) => event.buttons || ((hovered = shareUnder(event)), update()));
  stage.addEventListener("pointerleave", () => ((hovered = null), update()));
  stage.addEventListener("keydown", (event) => {
    hovered = null;
    if (event.key === "Enter" && shownPrint()) (pinned = shareOf(centre())), update();
  });
}
