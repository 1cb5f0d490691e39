// The gallery of screens. Each thumbnail costs rip a compiled screen, so they are fetched one by one, after the print.

import { action, changing, fixed, joined } from "./controls.js";
import { editKeys } from "./designer.js";
import { element } from "./dom.js";
import { chooseAndTake, replacements } from "./files.js";
import { setup } from "./server.js";
import { attempt, idle } from "./tasks.js";
import { EDITED, commit, work } from "./work.js";

const inView = new Set(); // thumbnails that can be seen, and have no picture yet
let isLoading = false;

const watcher = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) isIntersecting ? inView.add(target) : inView.delete(target);
  loadThumbnails();
});

async function loadThumbnails() {
  if (isLoading) return;
  isLoading = true;
  for (const holder of inView) {
    await idle();
    watcher.unobserve(holder);
    inView.delete(holder);
    const image = element("img", { src: holder.dataset.source, alt: "" });
    await image.decode().then(() => holder.replaceChildren(image), () => (holder.textContent = "yours"));
  }
  isLoading = false;
}

function choice(value, caption, title = caption, query = "") {
  const holder = element("b", {}, value === EDITED ? "edited" : "");
  if (value !== EDITED) {
    holder.dataset.source = `thumbnails/${encodeURIComponent(value)}.png${query}`;
    watcher.observe(holder);
  }
  const radio = element("input", { type: "radio", name: "screen", value });
  return element("label", { title }, radio, holder, element("span", {}, caption));
}

let builtIn; // kept from tab to tab, with their thumbnails

export function screenGallery(field, slot) {
  builtIn ??= setup.screens.map(({ name, description }) => choice(name, name, description));
  const own = () => [...(work.design ? [[EDITED, work.design.name]] : []), ...work.files.map((name) => [name, name])];
  const ownChoice = ([value, caption]) => Object.assign(choice(value, caption, caption, `?${Date.now()}`), { className: "own" });
  const gallery = changing("gallery", () => [own(), replacements], () => [fixed(...own().map(ownChoice), ...builtIn)]);
  const node = Object.assign(gallery.nodes[0], { id: "screens", role: "radiogroup", ariaLabel: "Screens" });
  node.onchange = ({ target }) => {
    slot.set(target.value);
    delete work.screen.shadows; // which the next screen may not have
    commit();
  };
  let chosen;
  function show() {
    for (const radio of node.querySelectorAll("input")) radio.checked = radio.value === slot.get();
    if (chosen !== slot.get()) requestAnimationFrame(() => node.querySelector(":has(> :checked)")?.scrollIntoView({ block: "nearest" }));
    chosen = slot.get();
  }
  const buttons = [
    action("Your SVG or design…", () => chooseAndTake("screen")),
    action("Edit its keys", () => attempt(editKeys), { id: "edit-keys" }),
  ];
  return joined(gallery, { nodes: [element("div", { className: "row" }, ...buttons)], show });
}
