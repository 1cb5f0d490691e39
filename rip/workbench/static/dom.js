// Making elements. Text only ever goes in as text, so nothing of the user's can become markup.

export const byId = (id) => document.getElementById(id);
export const both = (each) => [0, 1].map(each);
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
export const rounded = (value, places = 5) => Number(value.toFixed(places));

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function figure(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// The way that an arrow key points, ten times as far with Shift; or nothing.
export function arrow(event) {
  const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (way) event.preventDefault();
  return way?.map((each) => each * (event.shiftKey ? 10 : 1));
}

// Follows a press until it ends, even if the element under it is made anew meanwhile.
export function drag(press, move, end = () => {}) {
  const over = new AbortController();
  const follow = (type, act) =>
    addEventListener(type, (event) => event.pointerId === press.pointerId && act(event), { signal: over.signal });
  follow("pointermove", move);
  for (const type of ["pointerup", "pointercancel"]) follow(type, () => (over.abort(), end()));
}
