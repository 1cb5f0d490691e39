// The installed fonts, as entries of a menu. The browser has the same fonts, so each shows its own face.

import { ask } from "./server.js";

let families;

// The family that is `chosen` comes first, with its styles. `pick(value)` gives what choosing a value does.
export async function fontEntries(chosen, pick) {
  families ??= Object.entries((await ask("fonts", undefined, "GET")).families);
  const isChosen = ([family, styles]) => family === chosen || styles.some((style) => `${family} ${style}` === chosen);
  const [own, styles] = families.find(isChosen) ?? ["", []];
  const entry = (value, family) => ({ label: value, family, pick: pick(value) });
  return [
    ...(styles.length > 1 ? styles.map((style) => entry(`${own} ${style}`, own)) : []),
    ...families.map(([family]) => entry(family, family)),
  ];
}
