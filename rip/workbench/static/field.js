// A field: its label, and the control that its description calls for.

import { action, changing, checkBox, colourWell, dropDown, fixed, joined, measure, segments, textBox, wrapped } from "./controls.js";
import { element } from "./dom.js";
import { chooseFiles, upload } from "./files.js";
import { fontEntries } from "./fonts.js";
import { openMenu } from "./menu.js";
import { inFieldWords } from "./messages.js";
import { setup } from "./server.js";
import { attempt } from "./tasks.js";
import { commit, work } from "./work.js";

const MOST_SEGMENT_LETTERS = 24; // choices that take more go in a drop-down list

// The slot for `field` in the object that `values()` gives. Filling it empties the fields that it replaces.
export function slotIn(values, field, usual = () => undefined) {
  return {
    get: () => values()[field.name],
    set(value) {
      values()[field.name] = value;
      if (value) for (const other of field.replaces) if (other !== "text") delete values()[other];
    },
    usual: () => {
      const value = usual() ?? field.default ?? undefined;
      return value === undefined || field.isSwitch ? value : String(value);
    },
  };
}

// The row of a panel for `field`. A wide control goes under its label.
export function row(field, control, isWide = false) {
  const label = element("span", { className: "label" }, field.label);
  const holder = element("div", { className: "control" }, ...control.nodes);
  const node = element("div", { className: isWide ? "field wide" : "field", title: inFieldWords(field.help) }, label, holder);
  Object.assign(node.dataset, { name: field.name, flag: field.flag });
  label.onclick = () => (field.isSwitch ? holder.querySelector("[type=checkbox]")?.click() : holder.querySelector("[name]")?.focus());
  return { nodes: [node], show: control.show };
}

export function plainControl(field, slot) {
  return field.repeats ? several(field, slot, single) : single(field, slot);
}

export function single(field, slot) {
  if (field.isSwitch) {
    return field.default === null ? segments(field, slot, [["", "auto"], ["on", "on"], ["off", "off"]]) : checkBox(field, slot);
  }
  if (field.choices.length) {
    const choices = [...(field.default === null ? [["", "auto"]] : []), ...field.choices.map((each) => [each, each])];
    const isShort = choices.map(([, words]) => words).join("").length <= MOST_SEGMENT_LETTERS;
    return (isShort ? segments : dropDown)(field, slot, choices);
  }
  if (field.span) return measure(field, slot);
  if (field.isColour) return joined(colourWell(`${field.label} colour`, slot), textBox(field, slot));
  if (!field.takesFile && !field.examples.length) return textBox(field, slot);
  return joined(textBox(field, slot), fixed(menuButton(field, () => suggestions(field, slot))));
}

export function menuButton(field, entries) {
  const button = action("", () => attempt(async () => openMenu(button, await entries())), { className: "opens" });
  return Object.assign(button, { ariaLabel: `Choose ${field.label.toLowerCase()}`, ariaHasPopup: "true" });
}

// What a field's menu offers: a new file, the files that it was given before, and the values that rip knows.
export async function suggestions(field, slot) {
  const pick = (value) => () => (slot.set(value), commit());
  const entry = (value) => ({ label: value, note: field.name === "preset" ? describePreset(value) : "", pick: pick(value) });
  async function takeFile() {
    const [file] = await chooseFiles();
    if (file) await attempt(async () => pick(await upload(file, field.name, false))());
  }
  const own = field.name === "screen" ? work.files : (work.uploads[field.name] ?? []);
  return [
    ...(slot.get() ? [{ label: "None", pick: pick("") }] : []),
    ...(field.takesFile ? [{ label: "A file of yours…", pick: takeFile }] : []),
    ...[...own, ...field.examples].map(entry),
    ...(field.name === "font" ? await fontEntries(slot.get(), pick) : []),
  ];
}

const describePreset = (name) => inFieldWords(setup.presets[name]?.description ?? "");

// A line for each value of an option that can be repeated. One value alone is kept as it is, and not in a list.
export function several(field, slot, make) {
  const values = () => [slot.get() ?? ""].flat();
  const store = (list) => slot.set(list.length > 1 ? list : list[0]);
  function line(number) {
    const own = {
      get: () => values()[number],
      set: (value) => store(values().with(number, value)),
      usual: () => (number ? undefined : slot.usual()),
    };
    const name = field.label.toLowerCase();
    const button = number
      ? action("×", () => (store(values().toSpliced(number, 1)), commit()), { ariaLabel: `Remove this ${name}` })
      : action("+", () => (store([...values(), ""]), commit()), { ariaLabel: `Add another ${name}` });
    Object.assign(button, { className: "icon", title: button.ariaLabel });
    return wrapped(joined(make(field, own), fixed(button)), "div", { className: "line" });
  }
  return changing("lines", () => values().length, () => values().map((_, number) => line(number)));
}
