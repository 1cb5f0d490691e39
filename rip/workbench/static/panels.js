// The panels of settings. Every field comes from an option's declaration, so a new option needs no change here.

import { action, fixed, joined } from "./controls.js";
import { cropPicker } from "./crop.js";
import { byId, element } from "./dom.js";
import { plainControl, row, slotIn } from "./field.js";
import { eachInk, inkPicker } from "./inks.js";
import { applies, facts, fieldNamed, fields, valuesFor } from "./job.js";
import { levelsPicker } from "./levels.js";
import { mapPicker } from "./maps.js";
import { pictureMask } from "./masks.js";
import { regionCards } from "./regions.js";
import { screenGallery } from "./screens.js";
import { setup } from "./server.js";
import { commit, hasPicture, onChange, work } from "./work.js";

const TABS = { picture: "Picture", inks: "Inks", press: "Press", sheet: "Sheet", file: "File" };
// Options that have something better than a plain control. The wide ones take the panel's whole width.
const CONTROLS = { map: mapPicker, crop: cropPicker, levels: levelsPicker, mask: pictureMask, seed: seedPicker };
const WIDE_CONTROLS = { screen: screenGallery, inks: inkPicker, ink: eachInk, region: regionCards };

const panelOf = (name) => byId(`panel-${name}`);
const tabsInUse = () => Object.keys(TABS).filter((name) => !byId(`tab-${name}`).hidden);
const opened = new Set(); // the panels whose "More" is open
let built = { mode: null, rows: [] };

// Seeds have no order, so trying the next is the way to browse them.
function seedPicker(field, slot) {
  const next = () => (slot.set(String((/^\d+$/.test(slot.get()) ? BigInt(slot.get()) : 0n) + 1n)), commit());
  return joined(plainControl(field, slot), fixed(action("Next", next, { ariaLabel: "Next seed" })));
}

const isFilled = (value) => (typeof value === "object" && value ? Object.values(value).some(isFilled) : Boolean(value));
const isInUse = (field) => Boolean(field) && (isFilled(valuesFor(field)[field.name]) || Boolean(facts()?.fromPreset[field.name]));
const isIdle = (field) => Boolean(field.needs ? !isInUse(fieldNamed(field.needs)) : facts()?.idle?.includes(field.name));

function fieldRow(field) {
  const slot = slotIn(() => valuesFor(field), field, () => facts()?.fromPreset[field.name] ?? facts()?.chosen[field.name]);
  const make = WIDE_CONTROLS[field.name] ?? CONTROLS[field.name] ?? plainControl;
  const { nodes: [node], show } = row(field, make(field, slot), field.name in WIDE_CONTROLS);
  function showRow() {
    node.hidden = !applies(field);
    node.classList.toggle("filled", isFilled(slot.get()));
    node.classList.toggle("idle", isIdle(field));
    show();
  }
  return { field, nodes: [node], show: showRow };
}

// Rows under their options' headings, which are left out if there is only one.
function grouped(rows) {
  const groups = [...Map.groupBy(rows, ({ field }) => field.heading)];
  return groups.flatMap(([heading, own]) => [...(groups.length > 1 ? [element("h3", {}, heading)] : []), ...joined(...own).nodes]);
}

// The common fields come first, and the rest under "More". A panel with no common field shows them all.
function fill(name, rows) {
  const isUpFront = ({ field }) => field.isCommon || !rows.some((each) => each.field.isCommon);
  const [front, rest] = [rows.filter(isUpFront), rows.filter((each) => !isUpFront(each))];
  const more = element("details", { open: opened.has(name) }, element("summary", {}, "More"), ...grouped(rest));
  more.ontoggle = () => (more.open ? opened.add(name) : opened.delete(name));
  panelOf(name).replaceChildren(element("div", {}, ...joined(...front).nodes), ...(rest.length ? [more] : []));
}

export function showPanels() {
  if (built.mode !== work.mode) {
    built = { mode: work.mode, rows: fields().map(fieldRow) };
    for (const name of ["technique", "regions", ...Object.keys(TABS)]) fill(name, built.rows.filter(({ field }) => field.panel === name));
    for (const name of Object.keys(TABS)) byId(`tab-${name}`).hidden = !built.rows.some(({ field }) => field.panel === name);
    openTab(tabsInUse().includes(sessionStorage.tab) ? sessionStorage.tab : tabsInUse()[0]);
    if (!hasPicture()) dispatchEvent(new Event("close-tools"));
  }
  for (const each of built.rows) each.show();
  for (const radio of byId("modes").querySelectorAll("input")) radio.checked = radio.value === work.mode;
  for (const name of Object.keys(TABS)) {
    byId(`tab-${name}`).classList.toggle("filled", Boolean(panelOf(name).querySelector(".filled:not([hidden])")));
  }
  byId("picture-name").textContent = byId("picture-name").title = hasPicture() ? work.picture : "";
  byId("open-picture").hidden = !hasPicture();
}

function openTab(chosen) {
  sessionStorage.tab = chosen;
  for (const name of Object.keys(TABS)) {
    Object.assign(byId(`tab-${name}`), { ariaSelected: name === chosen, tabIndex: name === chosen ? 0 : -1 });
    panelOf(name).hidden = name !== chosen;
  }
}

function addTab([name, label]) {
  const tab = element("button", { type: "button", role: "tab", id: `tab-${name}`, onclick: () => openTab(name) }, label);
  tab.setAttribute("aria-controls", `panel-${name}`);
  tab.onkeydown = (event) => {
    const way = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!way) return;
    const next = tabsInUse().at((tabsInUse().indexOf(name) + way) % tabsInUse().length);
    openTab(next);
    byId(`tab-${next}`).focus();
  };
  byId("tabs").append(tab);
  byId("download-design").before(element("section", { id: `panel-${name}`, className: "panel", role: "tabpanel", ariaLabel: label }));
}

// Brings a field into view, as when its name is clicked in a message.
function reveal({ target }) {
  const panel = target.closest(".panel").id.replace("panel-", "");
  if (panel in TABS) openTab(panel);
  else dispatchEvent(new Event("close-keys"));
  target.closest("details")?.setAttribute("open", "");
  target.scrollIntoView({ block: "nearest" });
  target.querySelector("[name]:not([hidden]), button")?.focus();
}

export function setUpPanels() {
  for (const value of Object.keys(setup.modes)) {
    const words = element("span", {}, value[0].toUpperCase() + value.slice(1));
    byId("modes").append(element("label", {}, element("input", { type: "radio", name: "mode", value }), words));
  }
  byId("modes").onchange = ({ target }) => ((work.mode = target.value), commit());
  Object.entries(TABS).forEach(addTab);
  addEventListener("reveal", reveal);
  onChange(showPanels);
}
