// The field for maps: a list of their names, and a box for the chosen one's settings or for a formula.

import { dropDown, joined, textBox } from "./controls.js";
import { menuButton, suggestions } from "./field.js";
import { setup } from "./server.js";

export function mapPicker(field, slot) {
  const written = () => slot.get() ?? "";
  const firstName = () => written().split(/[:;]/)[0].trim();
  const name = () => (!written() || setup.maps.includes(firstName()) ? firstName() : "z");
  const choices = [["", "none"], ...setup.maps.map((each) => [each, each]), ["z", "a formula"]];
  const names = dropDown({ name: "map-name", label: field.label }, { ...slot, get: name }, choices);

  // Settings alone are for the map that is chosen beside them. "w =" starts a formula.
  const isForChosen = (text) => setup.maps.includes(name()) && /^\s*(?!w\s*=)\w+\s*=/i.test(text);
  const settings = textBox({ name: field.name, label: "The map's settings, or a formula" }, {
    get: () => (written() === name() && name() !== "z" ? "" : written()),
    set: (text) => slot.set(isForChosen(text) ? `${name()}:${text.trim()}` : text || (name() === "z" ? "" : name())),
    usual: () => setup.mapSettings[name()]?.map((each) => `${each}=`).join(" "),
  });

  const asImage = { get: () => "", set: (file) => slot.set(`relief:image=${/^[\w.-]+$/.test(file) ? file : `"${file}"`}`) };
  const images = menuButton({ label: "Relief image" }, () => suggestions({ name: "relief", takesFile: true, examples: [] }, asImage));
  function show() {
    settings.nodes[0].hidden = !written();
    images.hidden = name() !== "relief";
  }
  return joined(names, settings, { nodes: [images], show });
}
