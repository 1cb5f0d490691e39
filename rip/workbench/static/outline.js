// A key's outline: its nodes and their control points, among the key's neighbours.
// A contour is a node, two control points, the next node, and so on round.

import { both, byId, clamp, drag, figure, rounded } from "./dom.js";
import { editPoints, placeUnder } from "./points.js";
import { commit, work } from "./work.js";

const NODE_RADIUS_PX = 3.5;
const MOST_ZOOM = 40;
const SAMPLES = 24; // of each segment, when looking for the nearest place on the outline
const svg = byId("outline");
let key; // gives the key that is being edited
let view = null; // the middle and the side of the part in view, once it has been zoomed

const between = (a, b, t) => both((i) => rounded(a[i] + (b[i] - a[i]) * t, 6));

// The contour that has the point of this number, and the point's number in it.
function locate(number) {
  for (const contour of key().contours) {
    if (number < contour.length) return [contour, number];
    number -= contour.length;
  }
}

// The five points that lie between a segment's ends once it is split at `t`. The middle one is the new node.
function split(node, t) {
  const [contour, at] = locate(node);
  const [start, first, second, end] = [0, 1, 2, 3].map((i) => contour[(at + i) % contour.length]);
  const [a, b, c] = [between(start, first, t), between(first, second, t), between(second, end, t)];
  const [left, right] = [between(a, b, t), between(b, c, t)];
  return [a, left, between(left, right, t), right, c];
}

const model = {
  chosen: 0,
  points: () => key().contours.flat(),
  // The numbers of a point's node, and of the control points on either side of that.
  family(number) {
    const [{ length }, at] = locate(number);
    const node = (3 * Math.round(at / 3)) % length;
    return [node, node + 1, (node + length - 1) % length].map((each) => each + number - at);
  },
  hidden: (number) => number % 3 !== 0 && !model.family(model.chosen).includes(number),
  move(number, place) {
    const points = this.points();
    const by = place.map((each, i) => clamp(each, -2, 3) - points[number][i]);
    for (const each of number % 3 ? [number] : this.family(number)) {
      for (const i of [0, 1]) points[each][i] = rounded(points[each][i] + by[i], 6);
    }
  },
  // A new node, which leaves the shape as it is: nearest to `place`, or else halfway to the next node.
  add(place) {
    let best = { node: this.family(this.chosen)[0], t: 0.5, away: Infinity };
    for (let node = 0, { length } = this.points(); place && node < length; node += 3) {
      for (let t = 0.5 / SAMPLES; t < 1; t += 1 / SAMPLES) {
        const away = Math.hypot(...split(node, t)[2].map((each, i) => each - place[i]));
        if (away < best.away) best = { node, t, away };
      }
    }
    const [contour, at] = locate(best.node);
    contour.splice(at + 1, 2, ...split(best.node, best.t));
    this.chosen = best.node + 3;
  },
  // A contour that would be left with one node goes altogether, unless it is the last.
  remove(number) {
    const [contour, at] = locate(this.family(number)[0]);
    if (contour.length > 6) {
      if (at === 0) contour.push(...contour.splice(0, 3));
      contour.splice((at || contour.length - 3) - 1, 3);
    } else if (key().contours.length > 1) key().contours.splice(key().contours.indexOf(contour), 1);
    this.chosen = Math.max(this.family(Math.min(number, this.points().length - 3))[0] - 3, 0);
  },
  pressedBeside(press) {
    const start = placeUnder(svg, press);
    if (view) drag(press, (event) => look(both((i) => view.middle[i] + start[i] - placeUnder(svg, event)[i]), view.side));
  },
};

function wholeView() {
  const points = model.points();
  const [least, most] = [Math.min, Math.max].map((end) => both((i) => points.reduce((a, b) => end(a, b[i]), points[0][i])));
  const side = Math.max(1.1, 1.1 * (most[0] - least[0]), 1.1 * (most[1] - least[1]));
  return { middle: both((i) => (least[i] + most[i]) / 2), side };
}

function look(middle, side) {
  view = side < wholeView().side ? { middle, side } : null;
  showOutline();
}

function zoom(factor, place) {
  const { middle, side } = view ?? wholeView();
  const scale = Math.max(side / factor, wholeView().side / MOST_ZOOM) / side;
  look(both((i) => place[i] + (middle[i] - place[i]) * scale), side * scale);
}

export const resetOutline = () => ([view, model.chosen] = [null, 0]);

export function showOutline() {
  const [points, { aspect, staggered }] = [model.points(), work.design];
  model.chosen = Math.min(model.chosen, points.length - 1);
  if (!model.dragging) {
    const { middle, side } = view ?? wholeView();
    svg.setAttribute("viewBox", [...middle.map((each) => each - side / 2), side, side].join(" "));
  }
  const path = (className, d, more) => figure("path", { class: className, d, ...more });
  const data = key().contours.map(([first, ...rest]) => `M${first}C${rest.join(" ")} ${first}Z`).join("");
  const width = (work.design.keys.length === 1 && work.design.width) || 1; // only a drawing's cell is fitted to it
  const around = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => [(column + (staggered && row ? 0.5 : 0)) * width, row * aspect]));
  const [node, ...controls] = model.family(model.chosen).map((each) => points[each]);
  const radius = NODE_RADIUS_PX / svg.getScreenCTM().a;
  const dot = ([cx, cy], i) => figure("circle", { cx, cy, r: radius * (i % 3 ? 0.8 : 1), class: i === model.chosen ? "chosen" : "" });
  svg.classList.toggle("paper", key().paint === "paper");
  svg.replaceChildren(
    ...around.map((by) => path("neighbour", data, { transform: `translate(${by})` })),
    path("rule", around.map(([x, y]) => `M${x} ${y}h${width}v${aspect}h${-width}Z`).join("")),
    path("shape", data),
    path("curve", `M${controls[0]}L${node}L${controls[1]}`),
    ...points.flatMap((point, i) => (model.hidden(i) ? [] : [dot(point, i)])),
  );
  byId("node-count").textContent = `${points.length / 3} nodes`;
}

export function setUpOutline(givenKey) {
  key = givenKey;
  editPoints(svg, model, 0.005);
  svg.addEventListener("dblclick", (event) => (model.add(placeUnder(svg, event)), commit()));
  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.003)), placeUnder(svg, event));
  }, { passive: false });
  svg.addEventListener("keydown", (event) => {
    const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
    if (factor && !event.ctrlKey && !event.metaKey) zoom(factor, model.points()[model.chosen]);
  });
}
