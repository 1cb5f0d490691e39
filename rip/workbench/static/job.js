// Turning the work into the job that rip is asked for.

import { setup } from "./server.js";
import { EDITED, PAINTED, command, hasPicture, work } from "./work.js";

let described = null;

// What is being looked at, which is no part of the work.
export const looking = { page: null, plate: null };

export const isDocument = () => /\.(pdf|e?ps|ai)$/i.test(work.picture);
export const fields = () => setup.fields[work.mode];
export const fieldNamed = (name) => fields().find((field) => field.name === name);
export const regionFields = (kind) => setup.fields[kind].filter((field) => field.isPerRegion);
export const valuesFor = (field) => (field.isShared ? work.shared : work[work.mode]);

// What rip said of the last job that it could make.
export const facts = () => described;
export const setFacts = (given) => (described = given);

export function applies(field) {
  if (field.isForPdf || field.name === "page") return isDocument();
  return field.methods.length === 0 || field.methods.includes(work[work.mode].method || fieldNamed("method").default);
}

export function format() {
  const offered = setup.downloads[command()].map((each) => each.name);
  return offered.includes(work.suffixes[command()]) ? work.suffixes[command()] : offered[0];
}

const maskIn = (holder) => (holder.mask === PAINTED ? holder.painting : (holder.mask ?? ""));

function regionAsked(region) {
  const options = { ...region[region.kind] };
  if (options.text_file) delete options.text;
  return { mask: maskIn(region), invert: region.invert, options };
}

export function job() {
  const given = fields().filter((field) => applies(field) && field.name in valuesFor(field));
  const options = Object.fromEntries(given.map((field) => [field.name, valuesFor(field)[field.name]]));
  const asked = { command: command(), picture: hasPicture() ? work.picture : null, options, suffix: format(), shownPage: looking.page };
  if (options.text_file) delete options.text;
  if (options.screen === EDITED) {
    delete options.screen;
    asked.design = work.design;
  }
  if (options.mask) options.mask = maskIn(work.shared);
  if (options.region) options.region = options.region.map(regionAsked);
  if (work.mode === "stipple") asked.strokes = work.strokes;
  return asked;
}
