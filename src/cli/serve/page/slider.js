// A slider with a box for an exact value.

import { make } from "./dom.js";
import { significant } from "./numbers.js";

/**
 * @typedef {object} Scale
 * @property {number} min
 * @property {number} max
 * @property {number} step
 * @property {boolean} [isLogarithmic] For whole numbers over several powers of ten.
 * @property {[number, number]} allowed What may be typed in the box.
 */

const STEPS_PER_DECADE = 50;

export class Slider {
  #range = make("input", "");
  #box = make("input", "");
  /** @type {Scale | null} */
  #scale = null;
  /** @type {object | null} */
  #drag = null;

  /** @param {string} label @param {(value: number, gesture: string | object) => void} change */
  constructor(label, change) {
    const [range, box] = [this.#range, this.#box];
    Object.assign(range, { type: "range", ariaLabel: label });
    Object.assign(box, { type: "number", step: "any", ariaLabel: `${label}, exactly` });
    this.row = make("div", "slider", make("span", "", label), box, range);

    range.addEventListener("pointerdown", () => (this.#drag = {}));
    range.addEventListener("lostpointercapture", () => (this.#drag = null));
    range.addEventListener("pointerup", () => (this.#drag = null));
    range.addEventListener("input", () => {
      const position = range.valueAsNumber;
      const value = this.#scale?.isLogarithmic
        ? Math.round(Number(significant(10 ** (position / STEPS_PER_DECADE), 3)))
        : position;
      box.value = range.ariaValueText = String(this.#allowed(value));
      this.#fill();
      change(box.valueAsNumber, this.#drag ?? `slider ${label}`);
    });
    box.addEventListener("change", () => {
      if (!Number.isFinite(box.valueAsNumber)) return void (box.value = range.ariaValueText ?? "");
      box.value = String(this.#allowed(box.valueAsNumber));
      change(box.valueAsNumber, `slider ${label}`);
    });
  }

  /** @param {number} value @param {Scale} scale */
  show(value, scale) {
    if (this.#drag) return;
    this.#scale = scale;
    const position = (/** @type {number} */ at) =>
      scale.isLogarithmic ? Math.round(Math.log10(at) * STEPS_PER_DECADE) : at;
    Object.assign(this.#range, { min: position(scale.min), max: position(scale.max), step: scale.step });
    const text = significant(value, 9);
    // Neighbouring positions can round to one value, and arrow keys must get past them.
    if (!scale.isLogarithmic || this.#range.ariaValueText !== text) this.#range.value = String(position(value));
    this.#box.value = this.#range.ariaValueText = text;
    this.#fill();
  }

  #fill() {
    const [min, max, value] = [this.#range.min, this.#range.max, this.#range.value].map(Number);
    this.row.style.setProperty("--filled", `${(100 * (value - min)) / (max - min)}%`);
  }

  /** @param {number} value */
  #allowed(value) {
    const [least, most] = this.#scale?.allowed ?? [-Infinity, Infinity];
    return Math.min(Math.max(value, least), most);
  }
}
