// Stepping through a job's plates and pages, and reading out the ink under the pointer.

import { both, byId, clamp, element } from "./dom.js";
import { facts, looking } from "./job.js";
import { swatch } from "./menu.js";
import { ask } from "./server.js";
import { coalesced } from "./tasks.js";
import { redraw, shownPrint } from "./viewer.js";
import { announce, commit, work } from "./work.js";

const plates = byId("plates");
let listed = "";
let pixel;

const percent = (share) => `${Math.round(100 * share)}%`;

const fetchTones = coalesced(async () => {
  const { job, facts: { inks, sizePx } } = shownPrint();
  if (inks.length === 0) return;
  const [left, top] = both((i) => clamp(pixel[i], 0, sizePx[i] - 1));
  const { tones } = await ask(`tones?${new URLSearchParams({ left, top })}`, job);
  const total = (name) => tones.reduce((sum, each) => sum + each[name], 0);
  for (const [number, output] of [...plates.querySelectorAll("output")].entries()) {
    const { asked, onPlate } = tones[number - 1] ?? { asked: total("asked"), onPlate: total("onPlate") };
    output.value = percent(asked) === percent(onPlate) ? percent(asked) : `${Math.round(100 * asked)}→${percent(onPlate)}`;
  }
});

export function readTones(at) {
  pixel = at;
  fetchTones();
}

function choice(value, name, colour) {
  const radio = element("input", { type: "radio", name: "plate", value, ariaLabel: name });
  const title = colour ? `Show the ${name} plate alone` : "Show the print, with the total ink under the pointer";
  const output = element("output", { ariaLive: "off" });
  return element("label", { title }, radio, ...(colour ? [swatch(colour)] : []), element("span", {}, name), output);
}

export function showPlates() {
  const { inks, page, pageCount } = facts();
  if (JSON.stringify(inks) !== listed) {
    listed = JSON.stringify(inks);
    if (looking.plate >= inks.length) looking.plate = null;
    plates.replaceChildren(choice("", "All inks"), ...inks.map((ink, number) => choice(number, ink.name, ink.colour)));
    plates.hidden = inks.length === 0;
  }
  plates.querySelectorAll("input")[(looking.plate ?? -1) + 1].checked = true;
  byId("pages").hidden = pageCount === 1;
  byId("page-number").textContent = `Page ${page} of ${pageCount}`;
  byId("previous-page").disabled = !pageBeside(-1);
  byId("next-page").disabled = !pageBeside(1);
}

// A job of several pages is stepped through. In a job of one, the page that is shown is the job's.
function pageBeside(way) {
  const { page, pages, pageCount } = facts();
  if (pages.length > 1) return pages[pages.indexOf(page) + way];
  return page + way >= 1 && page + way <= pageCount ? page + way : undefined;
}

function turnPage(way) {
  const page = facts() && pageBeside(way);
  if (!page) return;
  if (facts().pages.length > 1) (looking.page = page), announce();
  else (looking.page = null), (work.shared.page = String(page)), commit();
}

function stepPlate(way) {
  const radios = [...plates.querySelectorAll("input")];
  radios.at((radios.findIndex((each) => each.checked) + way) % radios.length)?.click();
}

export function setUpPlates() {
  plates.onchange = ({ target }) => {
    looking.plate = target.value === "" ? null : Number(target.value);
    redraw();
  };
  byId("previous-page").onclick = () => turnPage(-1);
  byId("next-page").onclick = () => turnPage(1);
  byId("canvas").addEventListener("keydown", (event) => {
    const act = { PageUp: () => turnPage(-1), PageDown: () => turnPage(1), ",": () => stepPlate(-1), ".": () => stepPlate(1) }[event.key];
    if (act) event.preventDefault(), act();
  });
}
