// The ink picker, and the settings that each ink can have for itself.

import { action, changing, colourWell, fixed, joined, textBox, wrapped } from "./controls.js";
import { element } from "./dom.js";
import { menuButton, plainControl, row, slotIn } from "./field.js";
import { applies, facts, fields } from "./job.js";
import { openMenu, swatch } from "./menu.js";
import { commit } from "./work.js";

const SETS = [
  ["", "Black", "One plate"],
  ["cmyk", "CMYK", "The four process inks"],
  ["cmy", "CMY", "Process inks without black"],
  ["all", "All", "CMYK, and every spot ink that the file has"],
  ["Blue=#0078bf,Pink=#ff48b0", "Blue and pink", "Two spot inks, fitted to the picture"],
  ["Navy=#1d2951,Orange=#ff6c2f", "Navy and orange", "Two spot inks, fitted to the picture"],
  ["Blue=#0078bf,Pink=#ff48b0,Yellow=#ffe800", "Blue, pink and yellow", "Three spot inks, fitted to the picture"],
];
// Starting points, to be matched to the real ink with the colour well.
const SPOT_INKS = {
  Black: "#000000", Navy: "#1d2951", Blue: "#0078bf", Aqua: "#5ec8e5", Teal: "#00838a", Green: "#00a95c",
  Yellow: "#ffe800", Orange: "#ff6c2f", Red: "#e4002b", Pink: "#ff48b0", Purple: "#765ba7", Brown: "#925f52",
  White: "#ffffff",
};
const SET_NAMES = ["cmyk", "cmy", "all"];

const exampleSet = (value) => [value, value.split(",").map((each) => each.split("=")[0]).join(", "), ""];
const printedInks = () => facts()?.inks.filter((ink) => !ink.isUnderbase) ?? [];

export function inkPicker(field, slot) {
  const entries = () => (slot.get() ?? "").split(",").map((each) => each.trim()).filter(Boolean);
  const store = (list) => slot.set(list.join(","));
  const nameOf = (entry) => entry.split("=")[0].trim();
  const colourOf = (entry) =>
    entry.split("=")[1] ?? facts()?.inks.find((ink) => ink.name.toLowerCase() === entry.toLowerCase())?.colour ?? entry;

  function chip(entry, number) {
    const name = nameOf(entry);
    const remove = action("×", () => (store(entries().toSpliced(number, 1)), commit()), { ariaLabel: `Remove ${name}` });
    const colour = {
      get: () => colourOf(entries()[number]),
      set: (hex) => store(entries().with(number, `${name}=${hex}`)),
      usual: () => undefined,
    };
    const well = SET_NAMES.includes(name.toLowerCase()) ? fixed() : colourWell(`The colour of ${name}`, colour);
    return wrapped(joined(well, fixed(element("span", {}, name), remove)), "span", { className: "chip" });
  }

  const unused = () => Object.entries(SPOT_INKS).filter(([name]) => !entries().some((each) => nameOf(each).toLowerCase() === name.toLowerCase()));
  const spotEntry = ([name, colour]) => ({ label: name, colour, pick: () => (store([...entries(), `${name}=${colour}`]), commit()) });
  const add = action("Add ink…", () => openMenu(add, unused().map(spotEntry)), { ariaHasPopup: "true" });
  const sets = menuButton(field, () => (field.examples.length ? [SETS[0], ...field.examples.map(exampleSet)] : SETS).map(([value, label, note]) => ({ label, note, pick: () => (slot.set(value), commit()) })));
  const usual = () => printedInks().map((ink) => ink.name).join(", ") || undefined;
  return joined(
    wrapped(joined(textBox(field, { ...slot, usual }), fixed(sets)), "div", { className: "line" }),
    changing("chips", () => entries().map(nameOf), () => [...entries().map(chip), fixed(add)]),
  );
}

// A card for each ink of the job, and for any other that still has settings, so that those can be cleared.
export function eachInk(field, slot) {
  const isUsed = (own) => Object.values(own).some(Boolean);
  const inks = () => {
    const printed = printedInks();
    const strays = Object.entries(slot.get() || {}).filter(([slug, own]) => isUsed(own) && !printed.some((ink) => ink.slug === slug));
    return [...printed, ...strays.map(([slug]) => ({ slug, name: slug, colour: "transparent" }))];
  };

  function card({ slug }) {
    const ownSlot = (inner) => {
      const { get, usual } = slotIn(() => slot.get()?.[slug] ?? {}, inner);
      function set(value) {
        const own = { ...slot.get()?.[slug] };
        slotIn(() => own, inner).set(value);
        slot.set({ ...slot.get(), [slug]: own });
      }
      return { get, set, usual };
    };
    const own = fields().filter((each) => each.isPerInk && applies(each));
    const [well, words] = [swatch(), element("span")];
    function showTitle() {
      const { name, colour } = inks().find((ink) => ink.slug === slug);
      well.style.background = colour;
      words.textContent = name;
    }
    const title = { nodes: [element("summary", {}, well, words)], show: showTitle };
    const rows = own.map((each) => row(each, plainControl(each, ownSlot(each))));
    return wrapped(joined(title, ...rows), "details", { className: "card", open: isUsed(slot.get()?.[slug] ?? {}) });
  }

  // rip's answer may come while a card is in use, so an ink keeps its card whatever becomes of the others.
  const cards = new Map();
  const cardFor = (ink) => cards.get(ink.slug) ?? cards.set(ink.slug, card(ink)).get(ink.slug);
  return changing("cards", () => inks().map((ink) => ink.slug), () => inks().map(cardFor));
}
