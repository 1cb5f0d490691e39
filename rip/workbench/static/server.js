// Talking to rip, and showing what it says.

import { byId } from "./dom.js";

export async function ask(path, body, method = "POST") {
  const isJson = body !== undefined && !(body instanceof Blob);
  const request = { method, body: isJson ? JSON.stringify(body) : body };
  if (isJson) request.headers = { "Content-Type": "application/json" };
  const answer = await fetch(path, request).catch(() => {
    throw new Error("The workbench has stopped. Run 'rip workbench' again, and reload this page.");
  });
  if (!answer.ok) throw new Error((await answer.json()).error);
  if (answer.headers.get("Content-Type") === "application/json") return answer.json();
  return { blob: await answer.blob(), ...JSON.parse(answer.headers.get("X-Facts") ?? "{}") };
}

export function showError(error) {
  byId("error").textContent = error ? `Error: ${error.message}` : "";
}

export function showWarnings(warnings) {
  byId("warnings").textContent = [...new Set(warnings)].map((each) => `Warning: ${each}`).join("\n");
}

let inHand = 0;

// Marks the page as busy while `task` runs, and shows its error if it has one.
export async function attempt(task) {
  document.body.ariaBusy = ++inHand > 0;
  try {
    await task();
  } catch (error) {
    showError(error);
  } finally {
    document.body.ariaBusy = --inHand > 0;
  }
}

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
