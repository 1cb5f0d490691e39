// Taking the work away: as a file, as a design, or as the command that makes the same file.

import { byId, element } from "./dom.js";
import { facts, format, job } from "./job.js";
import { showError, showWarnings } from "./messages.js";
import { ask, setup } from "./server.js";
import { attempt } from "./tasks.js";
import { command, commit, onChange, work } from "./work.js";

const offer = (href, download) => element("a", { href, download }).click();
let listed;

async function download() {
  const button = Object.assign(byId("download"), { disabled: true, textContent: "Making…" });
  try {
    const { token, name, warnings } = await ask("make", job());
    showError(null);
    showWarnings(warnings);
    offer(`made/${token}/${encodeURIComponent(name)}`, name);
  } finally {
    Object.assign(button, { disabled: false, textContent: "Download" });
  }
}

async function downloadDesign() {
  const { blob, name } = await ask("design", job());
  offer(URL.createObjectURL(blob), name);
}

async function copy() {
  byId("command").select();
  await navigator.clipboard.writeText(byId("command").value);
  byId("status").textContent = "Copied the command.";
}

// A closed list does not show its groups' headings, so each entry says what kind of file it is.
function formatGroup([label, own]) {
  const entry = (each) => element("option", { value: each.name }, `${each.label} · ${label.toLowerCase()}`);
  return element("optgroup", { label }, ...own.map(entry));
}

// A job that has no plates is offered none, and rip says which file it gives in their place.
export function showFormats() {
  if (listed !== command()) {
    listed = command();
    byId("suffix").replaceChildren(...[...Map.groupBy(setup.downloads[listed], (each) => each.group)].map(formatGroup));
  }
  const offered = setup.downloads[listed].filter((each) => !each.isPlates || facts()?.hasPlates !== false).map((each) => each.name);
  for (const option of byId("suffix").options) option.disabled = !offered.includes(option.value);
  byId("suffix").value = offered.includes(format()) || !offered.includes(facts().download) ? format() : facts().download;
  const design = byId("download-design");
  design.textContent = command() === "stipple" ? "Edits file" : "Design file";
  design.hidden = !["halftone", "guilloche"].includes(command()) && !(command() === "stipple" && work.strokes.length);
}

export function setUpDownloads() {
  onChange(showFormats);
  byId("suffix").onchange = ({ target }) => ((work.suffixes[command()] = target.value), commit());
  for (const [id, task] of Object.entries({ download, "download-design": downloadDesign, copy })) byId(id).onclick = () => attempt(task);
}
