// Dragging a map's centre and radius on the print.

import { arrow, byId, clamp, drag, element, rounded } from "./dom.js";
import { facts } from "./job.js";
import { overlays, paint, perMm, placeOf, spotOf, spotUnder } from "./viewer.js";
import { announce, commit, work } from "./work.js";

const STEP_PX = 8;
const RIM_PX = 14;
let maps = []; // each one's name, settings, and x, y and radius in millimetres
let handles = [];
let dragging = false;

const placeOfHandle = ({ map, part }) => [map.x + (part === "radius" ? map.radius : 0), map.y];

function moveTo({ map, part }, place) {
  const size = facts().pictureMm;
  const percent = (mm, whole) => `${rounded((100 * mm) / whole, 2)}%`;
  if (part === "centre") {
    [map.x, map.y] = place;
    Object.assign(map.settings, { x: percent(map.x, size[0]), y: percent(map.y, size[1]) });
  } else {
    map.radius = Math.max(Math.hypot(place[0] - map.x, place[1] - map.y), Math.min(...size) / 100);
    map.settings.radius = percent(map.radius, Math.min(...size));
  }
  const written = ({ name, settings }) => `${name}:${Object.entries(settings).map((each) => each.join("="))}`;
  work[work.mode].map = maps.map((each) => written(each).replace(/:$/, "")).join("; ");
  paint();
}

function button(handle) {
  const made = element("button", { type: "button", className: `handle ${handle.part}` });
  made.ariaLabel = made.title = `The ${handle.map.name} map's ${handle.part}`;
  made.onpointerdown = (press) => {
    dragging = true;
    const move = (event) => (moveTo(handle, placeOf(spotUnder(event))), announce());
    drag(press, move, () => ((dragging = false), commit()));
  };
  made.onkeydown = (event) => {
    const way = arrow(event);
    if (!way) return;
    moveTo(handle, placeOfHandle(handle).map((each, i) => each + (way[i] * STEP_PX) / perMm()));
    commit();
  };
  return made;
}

export function showHandles(given) {
  if (dragging) return;
  const names = (list) => list.map((each) => each.name).join();
  if (names(given) === names(maps)) return given.forEach((each, i) => Object.assign(maps[i], each));
  maps = given;
  handles = maps.flatMap((map) => [map.x !== undefined && { map, part: "centre" }, map.radius && { map, part: "radius" }]).filter(Boolean);
  byId("handles").replaceChildren(...handles.map(button));
}

overlays.push((context) => {
  const room = [context.canvas.width, context.canvas.height];
  const taken = [];
  for (const [number, handle] of handles.entries()) {
    // One that is out of view waits at the edge, beside any other that is there.
    const [x, y] = spotOf(placeOfHandle(handle)).map((each, i) => clamp(each, RIM_PX, room[i] - RIM_PX) / devicePixelRatio);
    const aside = taken.some((each) => Math.hypot(each[0] - x, each[1] - y) < RIM_PX) ? (y < 4 * RIM_PX ? 2 : -2) * RIM_PX : 0;
    taken.push([x, y]);
    Object.assign(byId("handles").children[number].style, { left: `${x}px`, top: `${y + aside}px` });
    if (handle.part !== "radius") continue;
    Object.assign(context, { strokeStyle: "#c2381f", lineWidth: 1.5 * devicePixelRatio });
    context.beginPath();
    context.arc(...spotOf([handle.map.x, handle.map.y]), handle.map.radius * perMm(), 0, 2 * Math.PI);
    context.stroke();
  }
});
