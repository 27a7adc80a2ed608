// Panning, zooming and turning, as changes to the script.

import { writeCamera } from "./camera.js";
import { toast } from "./dom.js";
import { complex, significant } from "./numbers.js";

/** @import { Draft } from "./draft.js" */
/** @import { Script } from "./script.js" */
/** @import { Stage, View } from "./stage.js" */
/** @import { Layout, Point } from "./types.js" */

export const VIEW_KEYWORDS = ["center", "span", "focus", "zoom"];
/** In px: how exactly a view is written. */
const PRECISION = 0.2;
/** In px: the figure's size can be zoomed between these. Floats cannot place a larger one. */
const [SMALLEST, LARGEST] = [16, 1e17];

export class Viewer {
  #script;
  #stage;
  /** The camera as last written, which the outline does not show at once. @type {Point | null} */
  #camera = null;

  /** @param {Script} script @param {Stage} stage */
  constructor(script, stage) {
    this.#script = script;
    this.#stage = stage;
    script.onChange((cause) => {
      if (cause === "view") return;
      stage.want(null);
      this.#camera = null;
    });
  }

  /**
   * Brings what is at `from` to `to`, and magnifies it. Both are offsets from the middle of the frame.
   * @param {Point} from
   * @param {Point} to
   * @param {number} factor
   * @param {string | object} gesture
   */
  move(from, to, factor, gesture) {
    const { layout, view } = this.#stage;
    if (!layout || !view) return;
    const sides = sidesOf(layout);
    const longer = Math.max(...sides);
    const allowed = Math.min(Math.max(view.scale * factor, SMALLEST / longer), LARGEST / longer);
    const scale = factor === 1 || !longer ? view.scale * factor : allowed;
    const [x, y] = [0, 1].map((axis) => view.center[axis] + from[axis] / view.scale - to[axis] / scale);
    this.#rewrite(gesture, (draft) => {
      if (!this.#stage.isOfScript) return;
      const isOfLines = Boolean(this.#script.outline?.lines);
      const center = writeCenter(draft, layout, { center: [x, y], scale }, isOfLines);
      if (factor !== 1) writeScale(draft, layout, scale, isOfLines);
      this.#stage.want({ center, scale });
    });
  }

  /** @param {Point} degrees Added to the azimuth and the elevation. @param {string | object} gesture */
  turn([right, up], gesture) {
    const camera = this.#camera ?? this.#script.outline?.camera;
    if (!camera) return;
    const azimuth = ((((camera[0] + right + 180) % 360) + 360) % 360) - 180;
    const elevation = Math.min(Math.max(camera[1] + up, -90), 90);
    const angles = [right ? Math.round(azimuth) : null, up ? Math.round(elevation) : null];
    this.#rewrite(gesture, (draft) => writeCamera(draft, angles, camera));
    this.#camera = [azimuth, elevation];
  }

  reset() {
    this.#stage.want(null);
    this.#rewrite({}, (draft) => draft.remove(...VIEW_KEYWORDS));
  }

  /** @param {string | object} gesture @param {(draft: Draft) => void} change */
  #rewrite(gesture, change) {
    if (this.#script.rewrite("view", gesture, change)) return;
    toast(
      this.#script.outline
        ? "A Fractint entry cannot hold a view"
        : "The view is part of the script, so fix its error first",
    );
  }
}

/** @param {Layout} layout */
const sidesOf = ({ extent: [min, max] }) => [max[0] - min[0], max[1] - min[1]];

/**
 * A line figure grows with each generation, so `focus` and `zoom` keep its view where `center` and `span` would not.
 * A script that has chosen either way keeps it.
 * @param {Draft} draft
 * @param {Layout} layout
 * @param {View} view
 * @param {boolean} isOfLines
 * @returns {Point} The centre that could be written.
 */
function writeCenter(draft, layout, { center, scale }, isOfLines) {
  const {
    unit,
    extent: [min],
  } = layout;
  const precision = PRECISION / scale;
  if (unit && (draft.find("center") || (!isOfLines && !draft.find("focus")))) {
    draft.set("center", complex([center[0] * unit, center[1] * unit], precision * unit));
    return center;
  }
  const sides = sidesOf(layout);
  // There are no fractions of a side with no length, so the view stays on the figure's line.
  const isFlat = sides.map((side) => side <= 1e-9 * Math.max(...sides));
  const [x, y] = [0, 1].map((axis) => (isFlat[axis] ? 0.5 : (center[axis] - min[axis]) / sides[axis]));
  const [stepX, stepY] = [0, 1].map((axis) => (isFlat[axis] ? 0.1 : Math.min(precision / sides[axis], 0.1)));
  draft.remove("center");
  draft.set("focus", complex([x, y], stepX, stepY));
  return [min[0] + x * sides[0], min[1] + y * sides[1]];
}

/** @param {Draft} draft @param {Layout} layout @param {number} scale @param {boolean} isOfLines */
function writeScale(draft, layout, scale, isOfLines) {
  const { span, zoom, unit, frame } = layout;
  const ratio = scale / layout.scale;
  const has = (/** @type {string} */ keyword) => Boolean(draft.find(keyword));
  // A first `span` would change what a margin means, and a true scale overrules it.
  const usesSpan = !has("zoom") && !has("scale") && (has("span") || (!isOfLines && !has("margin")));
  if (usesSpan)
    draft.set("span", significant((span ?? ((frame[1][0] - frame[0][0]) / layout.scale) * (unit ?? 1)) / ratio, 4));
  else draft.set("zoom", significant((zoom ?? 1) * ratio, 4));
}
