// Numbers as a script spells them.

/** @import { Point } from "./types.js" */

/** With just the decimals that tell apart numbers `precision` apart. @param {number} value @param {number} precision */
export function real(value, precision) {
  const decimals = Math.ceil(-Math.log10(precision) - 1e-9);
  return String(decimals > 100 ? value : Number(value.toFixed(Math.max(decimals, 0))));
}

/** @param {number} value @param {number} digits */
export const significant = (value, digits) => String(Number(value.toPrecision(digits)));

/** @param {Point} point @param {number} precision @param {number} [precisionOfY] */
export function complex([x, y], precision, precisionOfY = precision) {
  const [re, size] = [real(x, precision), real(Math.abs(y), precisionOfY)];
  const im = size === "1" ? "i" : `${size}i`;
  if (size === "0") return re;
  if (re === "0") return y < 0 ? `-${im}` : im;
  return `${re} ${y < 0 ? "-" : "+"} ${im}`;
}

/** The largest of 1, 2, 5, 10, … times a power of ten that is at most `size`. @param {number} size */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return Number((([5, 2].find((digit) => digit * power <= size) ?? 1) * power).toPrecision(1));
}
