// Taking the user's files: dropped on the page, or chosen for a field.

import { byId } from "./dom.js";
import { fieldNamed, isDocument, looking } from "./job.js";
import { ask, setup } from "./server.js";
import { attempt } from "./tasks.js";
import { PAINTED, commit, followRename, work } from "./work.js";

// How many uploads have replaced a file of the same name. What was made from the old one is then out of date.
export let replacements = 0;

// Resolves with no files if the user chooses none.
export function chooseFiles(multiple = false) {
  const chooser = Object.assign(byId("chooser"), { multiple, value: "" });
  return new Promise((resolve) => {
    chooser.onchange = chooser.oncancel = () => resolve([...chooser.files]);
    chooser.click();
  });
}

// Returns the file's name in the workbench. `use` is "picture" or an option's name, whose menu then offers it.
export async function upload(file, use, isChecked = use === "picture") {
  if (file.size > setup.mostBytes) {
    throw new Error(`${file.name} is over the workbench's limit of ${setup.mostBytes / 2 ** 20} MB. Use the command line for it.`);
  }
  const { name, earlier } = await ask(`files?${new URLSearchParams({ name: file.name, check: isChecked ? use : "" })}`, file);
  if (earlier) followRename(name, earlier), replacements++;
  const withName = (names = []) => [...new Set([name, ...names])];
  if (use === "screen") work.files = withName(work.files);
  else if (use !== "picture" || !isChecked) work.uploads[use] = withName(work.uploads[use]);
  return name;
}

const FONT = /\.(tt[fc]|ot[fc]|woff2?)$/i;

// In these tabs, a file that is dropped in fills one of the tab's own fields.
function fieldFor(name) {
  const isDrawing = /\.svgz?$/i.test(name);
  if (work.mode === "engrave") return isDrawing ? "guides" : undefined;
  if (work.mode !== "guilloche") return undefined;
  return isDrawing ? "path" : /\.toml$/i.test(name) ? "design" : FONT.test(name) ? "font" : "picture";
}

function useOf(name) {
  if (/\.svgz?$/i.test(name) && work.mode === "stipple") return "shape";
  if (/\.(svgz?|toml|screen)$/i.test(name)) return "screen";
  if (/\.ic[cm]$/i.test(name)) return "profile";
  return FONT.test(name) ? "font" : "picture";
}

// What was drawn on one picture means nothing on another, so it goes. Undo brings it back.
function usePicture(name) {
  if (name === work.picture) return;
  Object.assign(work, { picture: name, strokes: [] });
  Object.assign(looking, { page: null, plate: null });
  const size = isDocument() ? ["width", "height"] : []; // a page has a size of its own, and is not to be scaled unasked
  for (const own of ["page", "crop", "painting", ...size]) delete work.shared[own];
  if (work.shared.mask === PAINTED) delete work.shared.mask;
  for (const mode of Object.keys(setup.modes)) {
    if (work[mode].region) work[mode].region = work[mode].region.filter((region) => region.mask !== PAINTED);
  }
}

const USES = {
  picture: usePicture,
  screen: (screen) => Object.assign(work, { mode: "screen", screen: { ...work.screen, screen, shadows: "" } }),
  font: (font) => Object.assign(work, { mode: "text", text: { ...work.text, font } }),
  shape: (shape) => Object.assign(work.stipple, { method: "shapes", shape }),
  profile: (profile) => Object.assign(work.shared, { profile }),
};

function fillField(field, value) {
  for (const other of field.replaces) delete work[work.mode][other];
  work[work.mode][field.name] = value;
}

// A design comes last, so that it is the one chosen and the drawings that it names are there.
export async function take(files, givenUse) {
  for (const file of files.sort((a, b) => /\.toml$/i.test(a.name) - /\.toml$/i.test(b.name))) {
    const field = !givenUse && fieldNamed(fieldFor(file.name));
    if (field) {
      const name = await upload(file, field.name, false);
      // What comes with a design is for the design to name.
      if (field.name === "design" || !files.some((each) => fieldFor(each.name) === "design")) fillField(field, name);
      continue;
    }
    const use = givenUse ?? useOf(file.name);
    // A design may be waiting for its drawings, and those need not be screens by themselves.
    const isChecked = use === "picture" || (use === "screen" && files.length === 1 && /\.svgz?$/i.test(file.name));
    USES[use](await upload(file, use, isChecked));
  }
  commit();
}

export async function chooseAndTake(use) {
  const files = await chooseFiles(use === "screen");
  await attempt(() => take(files, use));
}

function dropping(event) {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dropping", event.type === "dragover");
  if (event.type === "drop") attempt(() => take([...event.dataTransfer.files]));
}

export function setUpFiles() {
  for (const type of ["dragover", "dragleave", "drop"]) addEventListener(type, dropping);
  byId("open-picture").onclick = () => chooseAndTake("picture");
}
