// Showing what rip says. Its messages name an option by its flag, and here each becomes the name of its field.

import { byId, element } from "./dom.js";
import { setup } from "./server.js";

// A flag; or a quoted value, which is the user's own and is left as it is.
const FLAG_OR_QUOTE = /(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")(?!\w)|(?<![\w-])--(no-)?([a-z][a-z-]*[a-z])/g;
const labels = new Map(Object.entries(setup.labels));
let dismissed = "";

// The user knows a file by its name, and never named those that the workbench keeps for a painting or a design.
function withoutFolders(message) {
  const literal = (text) => text.replace(/[^\w\s]/g, "\\$&");
  const kept = new RegExp(`${literal(setup.folders.edited)}.(\\w+)-\\w+\\.\\w+`, "g");
  return message.replace(new RegExp(`${literal(setup.folders.files)}.`, "g"), "").replace(kept, "(your $1)");
}

// Runs of text, and between them the options that it names, each as { flag, label }.
function partsOf(message) {
  const text = withoutFolders(message);
  const parts = [];
  let end = 0;
  for (const match of text.matchAll(FLAG_OR_QUOTE)) {
    const [whole, isOff, name] = match;
    const flag = `--${name}`;
    if (!labels.has(flag)) continue;
    parts.push(text.slice(end, match.index), { flag, label: labels.get(flag) + (isOff ? " (off)" : "") });
    end = match.index + whole.length;
  }
  return [...parts, text.slice(end)];
}

export const inFieldWords = (message) => partsOf(message).map((part) => part.label ?? part).join("");

const rowOf = (flag) => document.querySelector(`.panel > * > [data-flag="${flag}"]`);

function link({ flag, label }) {
  const reveal = () => rowOf(flag)?.dispatchEvent(new Event("reveal", { bubbles: true }));
  return rowOf(flag) ? element("button", { type: "button", className: "link", onclick: reveal }, label) : label;
}

const withLinks = (parts) => parts.map((part) => (part.flag ? link(part) : part));

// Marks the field that rip blames or, if it blames none, every field that the message names.
export function showError(error) {
  const parts = error ? partsOf(error.message) : [];
  const blamed = error?.field && document.querySelector(`.panel > * > [data-name="${CSS.escape(error.field)}"]`);
  const rows = blamed ? [blamed] : parts.filter((part) => part.flag).map((part) => rowOf(part.flag));
  if (blamed && !parts.some((part) => part.flag === blamed.dataset.flag)) {
    parts.unshift({ flag: blamed.dataset.flag, label: labels.get(blamed.dataset.flag) }, ": ");
  }
  byId("error").replaceChildren(...withLinks(parts));
  for (const row of document.querySelectorAll(".field")) {
    const isWrong = rows.includes(row);
    row.classList.toggle("wrong", isWrong);
    for (const input of row.querySelectorAll("[name]")) input.ariaInvalid = isWrong || null;
  }
  for (const tab of byId("tabs").children) {
    tab.classList.toggle("wrong", Boolean(byId(tab.getAttribute("aria-controls")).querySelector(".wrong")));
  }
}

export function showWarnings(warnings) {
  const distinct = [...new Set(warnings)];
  byId("warnings").replaceChildren(...distinct.map((each) => element("p", {}, ...withLinks(partsOf(each)))));
  byId("warning-box").hidden = distinct.length === 0 || byId("warnings").textContent === dismissed;
}

byId("dismiss").onclick = () => {
  dismissed = byId("warnings").textContent;
  byId("warning-box").hidden = true;
};
