// Running tasks: the page is busy while any runs, and shows the error of one that fails.

import { showError } from "./messages.js";

let inHand = 0;
let waiting = [];

export async function attempt(task) {
  document.body.ariaBusy = ++inHand > 0;
  try {
    await task();
  } catch (error) {
    showError(error);
  } finally {
    document.body.ariaBusy = --inHand > 0;
    if (inHand === 0) setTimeout(wake);
  }
}

function wake() {
  if (inHand > 0) return;
  for (const resolve of waiting) resolve();
  waiting = [];
}

// Resolves once no task is running. What can wait for the print, such as a thumbnail, waits for this.
export const idle = () => new Promise((resolve) => (waiting.push(resolve), setTimeout(wake)));

// Runs `task` when called, but never twice at once: any number of calls meanwhile come to one more run.
export function coalesced(task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      await attempt(task);
    }
    running = false;
  };
}
