// Regions: a card for each, with its mask and the settings of its own screen, text or engraving.

import { action, changing, checkBox, fixed, joined, segments, wrapped } from "./controls.js";
import { element } from "./dom.js";
import { plainControl, row, slotIn } from "./field.js";
import { regionFields } from "./job.js";
import { mapPicker } from "./maps.js";
import { maskPicker, startPainting } from "./masks.js";
import { attempt } from "./tasks.js";
import { commit, work } from "./work.js";

const UP_FRONT = ["screen", "text", "font", "cell", "letter_height", "style", "pitch", "angle", "bend"];
const KINDS = [["screen", "Screen"], ["text", "Text"]];
const MASK = { name: "mask", label: "Mask", help: "Where this region's screen is used. A later region lies on top." };
const INVERT = { name: "invert", label: "Invert", help: "Use what the mask leaves out.", isSwitch: true, replaces: [] };
const KIND = { name: "kind", label: "Made of", help: "Whether this region has a screen of shapes, or of text.", replaces: [] };

export function regionCards(field, slot) {
  const regions = () => slot.get() || [];

  function maskOf(number) {
    const mode = work.mode;
    const holder = () => (work.mode === mode ? regions()[number] : undefined);
    return { name: `Region ${number + 1}`, holder, isInverted: () => Boolean(holder().invert), isRegion: true };
  }

  function settings(number) {
    const region = () => regions()[number];
    const own = regionFields(region().kind);
    const rowFor = (each) => row(each, (each.name === "map" ? mapPicker : plainControl)(each, slotIn(() => region()[region().kind], each)));
    const [front, rest] = [true, false].map((wanted) => own.filter((each) => UP_FRONT.includes(each.name) === wanted).map(rowFor));
    const invert = row(INVERT, checkBox(INVERT, slotIn(region, INVERT)));
    return [...front, wrapped(joined(fixed(element("summary", {}, "More")), invert, ...rest), "details")];
  }

  function card(number) {
    const [region, mask] = [() => regions()[number], maskOf(number)];
    const drop = () => (dispatchEvent(new Event("close-tools")), regions().splice(number, 1), commit());
    const remove = action("×", drop, { className: "icon", ariaLabel: `Remove ${mask.name.toLowerCase()}` });
    const parts = joined(
      fixed(element("div", { className: "row" }, element("b", { className: "gap" }, mask.name), remove)),
      row(MASK, maskPicker(MASK, mask)),
      ...(work.mode === "engrave" ? [] : [row(KIND, segments(KIND, slotIn(region, KIND), KINDS))]),
      changing("", () => region().kind, () => settings(number)),
    );
    return wrapped(parts, "div", { className: "card", role: "group", ariaLabel: mask.name });
  }

  // It starts unlike the screen round it, so that the first stroke shows.
  async function add() {
    const screen = work.mode === "screen" && work.screen.screen === "hearts" ? "rings" : "hearts";
    const screened = { kind: "screen", screen: { screen }, text: { text: work.text.text, letter_height: "2mm" } };
    slot.set([...regions(), work.mode === "engrave" ? { kind: "engrave", engrave: { angle: "90" } } : screened]);
    await startPainting(maskOf(regions().length - 1));
    commit();
    button.previousElementSibling.lastElementChild?.scrollIntoView({ block: "nearest" });
  }

  const button = action("Add a region", () => attempt(add), { className: "adds" });
  return joined(changing("cards", () => regions().length, () => regions().map((_, number) => card(number))), fixed(button));
}
