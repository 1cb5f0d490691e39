// Points in an SVG figure, picked and moved by pointer or by keyboard.

import { arrow, drag } from "./dom.js";
import { announce, commit } from "./work.js";

const REACH_PX = 12;

export function placeUnder(svg, event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  return [x, y];
}

// `model` has `chosen`, `points()`, `move(number, place)`, `add(place)` and `remove(number)`. The pointer passes over
// any point for which `hidden(number)` is true. A press on no point adds one, unless it has `pressedBeside(press)`.
export function editPoints(svg, model, step) {
  svg.addEventListener("pointerdown", (press) => {
    const [x, y] = placeUnder(svg, press);
    const away = model.points().map((point, i) => (model.hidden?.(i) ? Infinity : Math.hypot(point[0] - x, point[1] - y)));
    const nearest = away.reduce((best, each, i) => (each < away[best] - 1e-9 ? i : best), model.chosen);
    if (away[nearest] * svg.getScreenCTM().a <= REACH_PX) model.chosen = nearest;
    else if (model.pressedBeside) return model.pressedBeside(press);
    else model.add([x, y]);
    model.dragging = true;
    announce();
    const move = (event) => (model.move(model.chosen, placeUnder(svg, event)), announce());
    drag(press, move, () => ((model.dragging = false), commit()));
  });

  svg.addEventListener("keydown", (event) => {
    const [way, points] = [arrow(event), model.points()];
    const turn = { PageDown: 1, PageUp: points.length - 1 }[event.key];
    if (way) model.move(model.chosen, points[model.chosen].map((each, i) => each + way[i] * step));
    else if (turn) model.chosen = (model.chosen + turn) % points.length;
    else if (event.key === "Enter") model.add();
    else if (event.key === "Delete" || event.key === "Backspace") model.remove(model.chosen);
    else return;
    event.preventDefault();
    commit();
  });
}
