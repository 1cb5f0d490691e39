// Between a slider's position, from 0 to 1, and a value as it is written.

import { clamp } from "./dom.js";

const MM_PER_UNIT = { mm: 1, cm: 10, m: 1000, um: 0.001, in: 25.4, pt: 25.4 / 72 };
const LOGARITHMIC_FROM = 15; // the ratio of a slider's ends

const isLogarithmic = ({ least, most }) => least > 0 && most / least >= LOGARITHMIC_FROM;

// In the slider's unit, or NaN.
function numberIn(written, { unit }) {
  const [, digits, own] = String(written).trim().replace(",", ".").match(/^(-?\d*\.?\d+)\s*([a-z]*)/i) ?? [];
  return Number(digits) * (unit === "mm" ? (MM_PER_UNIT[own?.toLowerCase()] ?? 1) : 1);
}

// With no value, the slider rests at zero or the nearest end to it.
export function positionOf(written, span) {
  const value = clamp(numberIn(written, span) || 0, span.least, span.most);
  if (isLogarithmic(span)) return Math.log(value / span.least) / Math.log(span.most / span.least);
  return (value - span.least) / (span.most - span.least);
}

// A round number: of two figures on a logarithmic slider, and otherwise in about a hundred steps.
export function writtenAt(position, span, isWhole) {
  const { least, most, unit } = span;
  const step = 10 ** Math.floor(Math.log10((most - least) / 30));
  const value = isLogarithmic(span)
    ? Number((least * (most / least) ** position).toPrecision(2))
    : Number((Math.round((least + (most - least) * position) / step) * step).toPrecision(6));
  return `${clamp(isWhole ? Math.round(value) : value, least, most)}${unit}`;
}

// The next round value that way from `written`, for the arrow keys.
export function stepped(written, way, span, isWhole) {
  const start = positionOf(written, span);
  const here = writtenAt(start, span, isWhole);
  for (let position = start; position >= 0 && position <= 1; position += way / 1000) {
    const next = writtenAt(position, span, isWhole);
    if (next !== here) return next;
  }
  return here;
}

// A bare number in a field of lengths is millimetres.
export function withUnit(written, span) {
  return span?.unit === "mm" && /^\s*\d*[.,]?\d+\s*$/.test(written) ? `${written.trim()}mm` : written;
}
