// The design's keys: their places on the tone axis, and their kappa curves.

import { arrow, byId, clamp, drag, element, figure, rounded } from "./dom.js";
import { job } from "./job.js";
import { resetOutline, setUpOutline, showOutline } from "./outline.js";
import { editPoints } from "./points.js";
import { ask } from "./server.js";
import { attempt, coalesced } from "./tasks.js";
import { EDITED, announce, commit, onChange, work } from "./work.js";

const CLOSEST = 0.005; // of two keys' inks, and of a curve's points
const MARKER_WIDTH = 0.085; // as a share of the axis
const ROW_PX = 26;
const QUARTERS = [0, 0.25, 0.5, 0.75, 1].map((at) => `M0 ${at}H1M${at} 0V1`).join("");
let open = sessionStorage.keys === "open";
let current = 0;

const keys = () => work.design.keys;
const key = () => keys()[current];
const isOpen = () => open && work.mode === "screen" && work.screen.screen === EDITED;
const path = (className, d) => figure("path", { class: className, d });
const dot = ([cx, cy], r, chosen) => figure("circle", { cx, cy, r, class: chosen ? "chosen" : "" });

// Its points are shown with y up.
const ease = {
  chosen: 0,
  points: () => key().ease.map(([x, y]) => [x, 1 - y]),
  move(number, [x, y]) {
    const [before, after] = [key().ease[number - 1], key().ease[number + 1]];
    if (!before || !after) return;
    key().ease[number] = [clamp(x, before[0] + CLOSEST, after[0] - CLOSEST), clamp(1 - y, 0, 1)].map((each) => rounded(each, 4));
    work.design.tone = "as-drawn";
  },
  add(place) {
    const points = this.points();
    const next = place ? points.findIndex(([x]) => x > clamp(place[0], 0, 0.999)) : Math.min(this.chosen + 1, points.length - 1);
    if (points[next][0] - points[next - 1][0] < 3 * CLOSEST) return;
    key().ease.splice((this.chosen = next), 0, null);
    this.move(next, place ?? points[next].map((each, i) => (each + points[next - 1][i]) / 2));
  },
  remove(number) {
    if (number > 0 && number < key().ease.length - 1) key().ease.splice(number, 1);
  },
};

// A key stops short of its neighbours, so their order holds.
function moveKey(ink) {
  const [before, after] = [keys()[current - 1], keys()[current + 1]];
  const [least, most] = [before ? before.ink + CLOSEST : 0, after ? after.ink - CLOSEST : 1];
  if (least > most) return;
  key().ink = rounded(clamp(ink, least, most), 3);
  work.design.tone = "as-drawn";
}

// Halfway to the next key: their blend if they correspond node for node, and otherwise a copy.
function addKey() {
  const [added, next] = [structuredClone(key()), keys()[current + 1]];
  const room = (next?.ink ?? 1) - added.ink;
  if (room < 2 * CLOSEST) return attempt(() => Promise.reject(new Error("There is no room after this key. Move it, or pick another.")));
  const pattern = (each) => [each.paint, each.contours.map(({ length }) => length)].join();
  if (next && pattern(next) === pattern(added)) {
    const halfway = (a, b) => (Array.isArray(a) ? a.map((each, i) => halfway(each, b[i])) : rounded((a + b) / 2, 6));
    [added.contours, added.weight] = halfway([added.contours, added.weight], [next.contours, next.weight]);
  }
  keys().splice(++current, 0, { ...added, ink: rounded(added.ink + room / 2, 3), ease: [[0, 0], [1, 1]] });
  commit();
}

function marker(number) {
  const made = element("button", { type: "button", role: "slider" });
  made.onfocus = () => ((current = number), show());
  made.onpointerdown = (press) => {
    const [ink, width] = [keys()[(current = number)].ink, byId("axis").clientWidth];
    show();
    drag(press, (event) => (moveKey(ink + (event.clientX - press.clientX) / width), announce()), commit);
  };
  made.onkeydown = (event) => {
    const way = arrow(event);
    const turn = { PageDown: 1, PageUp: keys().length - 1 }[event.key];
    if (way) moveKey(key().ink + (way[0] - way[1]) / 100), commit();
    if (turn) event.preventDefault(), byId("axis").children[(number + turn) % keys().length].focus();
  };
  return made;
}

function showAxis() {
  const axis = byId("axis");
  if (axis.children.length !== keys().length) axis.replaceChildren(...keys().map((_, number) => marker(number)));
  const lastInRow = []; // a key that would hide another goes below it
  for (const [number, { ink, paint }] of keys().entries()) {
    const row = [...lastInRow, -1].findIndex((last) => ink - last >= MARKER_WIDTH);
    lastInRow[row] = ink;
    axis.children[number].style.top = `${4 + ROW_PX * row}px`;
    axis.style.height = `${10 + ROW_PX * lastInRow.length}px`;
    const percent = Math.round(100 * ink);
    const named = { ariaLabel: `Key ${number + 1}, ${paint}`, ariaValueNow: percent, ariaCurrent: number === current };
    const looks = { textContent: percent, className: paint, tabIndex: number === current ? 0 : -1 };
    Object.assign(axis.children[number], looks, named).style.left = `${100 * ink}%`;
  }
}

function show() {
  byId("designer").hidden = !isOpen();
  byId("settings").hidden = isOpen();
  sessionStorage.keys = open ? "open" : "";
  if (!isOpen()) return;
  current = Math.min(current, keys().length - 1);
  ease.chosen = Math.min(ease.chosen, key().ease.length - 1);
  showAxis();
  showOutline();
  const points = ease.points();
  byId("ease").replaceChildren(path("rule", QUARTERS), path("curve", `M${points.join(" ")}`), ...points.map((each, i) => dot(each, 0.03, i === ease.chosen)));
  byId("paper").checked = key().paint === "paper";
  byId("linear").checked = work.design.tone === "linear";
  byId("remove-key").disabled = keys().length === 1;
}

let described;

const fetchWedge = coalesced(async () => {
  const { blob } = await ask("wedge", described);
  URL.revokeObjectURL(byId("wedge").src);
  byId("wedge").src = URL.createObjectURL(blob);
});

export function showTone(asked, { coverage }) {
  if (!asked.design || !coverage) return;
  described = asked;
  const worst = Math.max(...coverage.map((each, level) => Math.abs(each - level / 255)));
  const curve = path("curve", `M${coverage.map((each, level) => [level / 255, 1 - each]).join(" ")}`);
  byId("coverage").replaceChildren(path("rule", `${QUARTERS}M0 1L1 0`), curve);
  byId("coverage-caption").textContent = `Coverage: ${(100 * worst).toFixed(1)} points off`;
  fetchWedge();
}

export async function editKeys() {
  if (work.screen.screen !== EDITED) {
    work.design = (await ask("keys", job())).design;
    [work.screen.screen, current] = [EDITED, 0];
    resetOutline();
  }
  open = true;
  commit();
  byId("axis").children[current].focus();
}

export function setUpDesigner() {
  onChange(show);
  setUpOutline(key);
  editPoints(byId("ease"), ease, 0.02);
  addEventListener("close-keys", () => ((open = false), show()));
  byId("close-keys").onclick = () => ((open = false), show(), byId("edit-keys").focus());
  byId("add-key").onclick = addKey;
  byId("remove-key").onclick = () => (keys().splice(current, 1), commit());
  byId("paper").onchange = ({ target }) => ((key().paint = target.checked ? "paper" : "ink"), commit());
  byId("linear").onchange = ({ target }) => ((work.design.tone = target.checked ? "linear" : "as-drawn"), commit());
}
