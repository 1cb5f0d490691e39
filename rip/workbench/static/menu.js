// The one list that drops down from a field.

import { byId, element } from "./dom.js";

const SEARCHED_FROM = 14; // entries
const RIM_PX = 8;
const menu = byId("menu");

// Each entry has a `label` and `pick()`, and perhaps a `note`, a `colour`, and a font's `family` to show a sample of.
export function openMenu(anchor, entries) {
  const buttons = entries.map(button);
  const search = element("input", { type: "search", placeholder: "Search", ariaLabel: "Search the list" });
  search.oninput = () => {
    for (const each of buttons) each.hidden = !each.textContent.toLowerCase().includes(search.value.toLowerCase());
  };
  menu.replaceChildren(...(entries.length >= SEARCHED_FROM ? [search] : []), ...buttons);
  anchor.focus(); // where the focus returns to
  menu.showPopover();
  const box = anchor.getBoundingClientRect();
  menu.style.left = `${Math.max(RIM_PX, box.right - menu.offsetWidth)}px`;
  menu.style.top = `${Math.max(RIM_PX, Math.min(box.bottom + 2, innerHeight - menu.offsetHeight - RIM_PX))}px`;
  menu.firstElementChild?.focus();
}

function button({ label, note, colour, family, pick }) {
  const made = element("button", { type: "button" }, ...(colour ? [swatch(colour)] : []), element("span", {}, label));
  if (family) {
    made.append(element("samp", { ariaHidden: true }, "Aa 123"));
    made.lastChild.style.fontFamily = `"${CSS.escape(family)}", system-ui`;
  }
  if (note) made.append(element("small", {}, note));
  made.onclick = () => (menu.hidePopover(), pick());
  return made;
}

export function swatch(colour) {
  const made = element("i", { className: "swatch" });
  made.style.background = colour;
  return made;
}

menu.addEventListener("keydown", (event) => {
  const shown = [...menu.children].filter((each) => !each.hidden);
  const way = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (way) shown.at((shown.indexOf(event.target) + way) % shown.length).focus();
  else if (event.key === "Enter" && event.target.type === "search") shown[1]?.click();
  else return;
  event.preventDefault();
});
