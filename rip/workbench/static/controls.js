// The plain controls. Each is made from a field's description, and a slot that holds its value.
//
// A slot has `get()`; `set(value)`, which changes the work but does not commit it; and `usual()`, the value that rip
// takes when the slot is empty. A control is its `nodes`, and `show()`, which brings them up to date with the slot.

import { element } from "./dom.js";
import { positionOf, stepped, withUnit, writtenAt } from "./scale.js";
import { announce, commit } from "./work.js";

const TYPING_PAUSE_MS = 700;
const SLIDER_STEPS = 1000;
let radioGroups = 0;

export const isOn = (value) => value === true || value === "on";

export function joined(...controls) {
  return { nodes: controls.flatMap((each) => each.nodes), show: () => controls.forEach((each) => each.show()) };
}

export const fixed = (...nodes) => ({ nodes, show() {} });

export function action(label, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, label);
}

export function textBox(field, slot) {
  const input = element("input", { name: field.name, ariaLabel: field.label, autocomplete: "off", spellcheck: false });
  let known; // the slot's value when the box was last in step with it, so that showing it never undoes typing
  let pause;
  const take = () => {
    clearTimeout(pause);
    if (!input.isConnected) return;
    slot.set((known = withUnit(input.value, field.span)));
    commit();
  };
  input.oninput = () => (clearTimeout(pause), (pause = setTimeout(take, TYPING_PAUSE_MS)));
  input.onchange = () => (take(), (input.value = known));
  function show() {
    const value = slot.get() ?? "";
    if (value !== known) input.value = known = value;
    input.placeholder = slot.usual() ?? "–";
  }
  return { nodes: [input], show };
}

// A double click empties the slot.
export function slider(field, slot) {
  const { span, isWhole } = field;
  const input = element("input", { type: "range", min: 0, max: SLIDER_STEPS, tabIndex: -1, ariaLabel: `${field.label} slider` });
  input.oninput = () => (slot.set(writtenAt(input.value / SLIDER_STEPS, span, isWhole)), announce());
  input.onchange = commit;
  input.ondblclick = () => (slot.set(""), commit());
  function show() {
    const value = slot.get() || slot.usual();
    if (writtenAt(input.value / SLIDER_STEPS, span, isWhole) !== value) input.value = SLIDER_STEPS * positionOf(value, span);
    input.classList.toggle("unset", !slot.get());
    input.ariaValueText = value ?? "not set";
  }
  return { nodes: [input], show };
}

// A slider beside its box. The arrow keys step through round values in either.
export function measure(field, slot) {
  const [bar, box] = [slider(field, slot), textBox(field, slot)];
  const step = (ways) => (event) => {
    if (!ways[event.key]) return;
    event.preventDefault();
    slot.set(stepped(box.nodes[0].value || slot.usual(), ways[event.key], field.span, field.isWhole));
    commit();
  };
  bar.nodes[0].onkeydown = step({ ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 });
  box.nodes[0].onkeydown = step({ ArrowUp: 1, ArrowDown: -1 });
  box.nodes[0].className = "number";
  return joined(bar, box);
}

// The slot is emptied whenever the box agrees with what rip would do unasked.
export function checkBox(field, slot) {
  const input = element("input", { type: "checkbox", name: field.name, ariaLabel: field.label });
  input.onchange = () => {
    slot.set(input.checked === isOn(slot.usual()) ? "" : input.checked || "off");
    commit();
  };
  return { nodes: [input], show: () => (input.checked = isOn(slot.get() || slot.usual())) };
}

// `choices` are pairs of a value and its words.
export function dropDown(field, slot, choices) {
  const options = choices.map(([value, words]) => element("option", { value }, words));
  const select = element("select", { name: field.name, ariaLabel: field.label }, ...options);
  select.onchange = () => (slot.set(select.value), commit());
  return { nodes: [select], show: () => (select.value = slot.get() || (choices[0][0] && slot.usual()) || "") };
}

export function segments(field, slot, choices) {
  const name = `${field.name}-${radioGroups++}`;
  const radios = choices.map(([value]) => element("input", { type: "radio", name, value }));
  const labels = radios.map((radio, i) => element("label", {}, radio, element("span", {}, choices[i][1])));
  const group = element("span", { className: "choice small", role: "radiogroup", ariaLabel: field.label }, ...labels);
  group.onchange = ({ target }) => (slot.set(target.value), commit());
  function show() {
    const value = slot.get() === true ? "on" : slot.get() || (choices[0][0] && slot.usual()) || "";
    for (const radio of radios) radio.checked = radio.value === value;
  }
  return { nodes: [group], show };
}

export function colourWell(label, slot) {
  const input = element("input", { type: "color", ariaLabel: label });
  input.oninput = () => (slot.set(input.value), announce());
  input.onchange = commit;
  return { nodes: [input], show: () => (input.value = hexOf(slot.get() || slot.usual() || "white")) };
}

const colourReader = document.createElement("canvas").getContext("2d");

// Any colour that CSS knows, as #rrggbb.
function hexOf(colour) {
  colourReader.fillStyle = "white";
  colourReader.fillStyle = colour;
  return colourReader.fillStyle.startsWith("#") ? colourReader.fillStyle : "#ffffff";
}

// Controls that are asked for anew whenever `keyOf()` changes. `make()` gives a list of them.
// One that it gives again is left where it is, and so keeps the focus.
export function changing(className, keyOf, make) {
  const holder = element("div", { className });
  let key;
  let inner;
  function show() {
    if (JSON.stringify(keyOf()) !== key) {
      key = JSON.stringify(keyOf());
      inner = joined(...make());
      for (const node of [...holder.childNodes]) if (!inner.nodes.includes(node)) node.remove();
      inner.nodes.forEach((node, i) => holder.childNodes[i] === node || holder.insertBefore(node, holder.childNodes[i] ?? null));
    }
    inner.show();
  }
  return { nodes: [holder], show };
}

// `control`, inside one more element.
export function wrapped(control, tag, properties) {
  return { nodes: [element(tag, properties, ...control.nodes)], show: control.show };
}
