// The pane that shows the picture, and the map between its px and the figure.

import { element, find, paint } from "./dom.js";

/** @import { Layout, Point } from "./types.js" */
/** @typedef {{ center: Point, scale: number }} View */

export class Stage {
  pane = element("stage");
  /** Of the picture that is shown. @type {Layout | null} */
  layout = null;
  /** False while the picture is of a script that may describe quite another figure. */
  isOfScript = false;
  #paper = element("paper");
  #canvas = find("picture", HTMLCanvasElement);
  /** A view that has been asked for, to which the old picture is moved until the new one comes. @type {View | null} */
  #wanted = null;
  /** @type {Point | null} */
  #marked = null;

  /** @returns {Point} */
  get room() {
    return [this.pane.clientWidth, this.pane.clientHeight];
  }

  /** @returns {View | null} */
  get view() {
    return this.#wanted ?? this.layout;
  }

  /** Also called when the window moves to a denser screen. @param {() => void} listener */
  onResize(listener) {
    const state = () => String([this.room, devicePixelRatio]);
    let known = state();
    const check = () => {
      if (state() === known) return;
      known = state();
      this.#place();
      listener();
    };
    new ResizeObserver(check).observe(this.pane);
    addEventListener("resize", check);
  }

  /** @param {{ layout: Layout, bitmap: ImageBitmap }} picture @param {boolean} isCurrent */
  show({ layout, bitmap }, isCurrent) {
    [this.layout, this.isOfScript] = [layout, true];
    if (isCurrent) this.#wanted = null;
    paint(this.#canvas, bitmap);
    const [red, green, blue, alpha] = layout.background;
    this.#paper.classList.toggle("clear", alpha < 255);
    this.#paper.style.backgroundColor = alpha < 255 ? "" : `rgb(${red} ${green} ${blue})`;
    [this.#paper.hidden, element("stale").hidden] = [false, true];
    this.#place();
  }

  showFailure() {
    element("stale").textContent = this.layout
      ? "Showing the last good picture"
      : "Nothing to show until the error is fixed";
    element("stale").hidden = false;
  }

  /** @param {View | null} view */
  want(view) {
    this.#wanted = view;
    this.#place();
  }

  /** Rings a point of the figure. @param {Point | null} point */
  mark(point) {
    this.#marked = point;
    this.#place();
  }

  /** How far a place in the window is from the middle of the frame, in the page's px with y up. @param {Point} place @returns {Point} */
  offset([x, y]) {
    if (!this.layout) return [0, 0];
    const { left, top, width } = this.#paper.getBoundingClientRect();
    const [fit, [middleX, middleY]] = [width / this.layout.page[0], middle(this.layout)];
    return [(x - left) / fit - middleX, middleY - (y - top) / fit];
  }

  #place() {
    const { layout, view, room } = this;
    if (!layout || !view) return;
    const fit = Math.min(room[0] / layout.page[0], room[1] / layout.page[1]);
    const [width, height] = layout.page.map((side) => side * fit);
    const [left, top] = [room[0] - width, room[1] - height].map((spare) => `${Math.round(spare / 2)}px`);
    Object.assign(this.#paper.style, { left, top, width: `${width}px`, height: `${height}px` });

    const [middleX, middleY] = middle(layout);
    const onPaper = (/** @type {Point} */ [x, y]) => [
      (middleX + (x - view.center[0]) * view.scale) * fit,
      (middleY - (y - view.center[1]) * view.scale) * fit,
    ];
    const [[x, y], ratio] = [onPaper(layout.center), view.scale / layout.scale];
    const moved = `translate(${x - ratio * middleX * fit}px, ${y - ratio * middleY * fit}px) scale(${ratio})`;
    this.#canvas.style.transform = this.#wanted ? moved : "";

    const marker = element("marker");
    marker.hidden = !this.#marked;
    if (this.#marked) [marker.style.left, marker.style.top] = onPaper(this.#marked).map((px) => `${px}px`);
  }
}

/** @param {Layout} layout */
const middle = ({ frame: [min, max] }) => [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
