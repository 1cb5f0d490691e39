// The picture as it came: in its own colours, and not yet cropped, turned or prepared.

import { replacements } from "./files.js";
import { facts } from "./job.js";
import { ask } from "./server.js";
import { work } from "./work.js";

let kept = { key: null, bitmap: null };

// Resolves with a bitmap, which is the same one until the picture or its page changes.
export function original() {
  const options = { box: work.shared.box ?? "" };
  const job = { command: "halftone", picture: work.picture, options, shownPage: facts()?.page };
  const key = JSON.stringify([job, replacements]);
  if (key !== kept.key) kept = { key, bitmap: ask("original", job).then(({ blob }) => createImageBitmap(blob)) };
  return kept.bitmap;
}
