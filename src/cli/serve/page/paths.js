// The paths of a script that can be edited, and how a change to their points is written.

import { complex } from "./numbers.js";

/** @import { Draft } from "./draft.js" */
/** @import { Point, Statement } from "./types.js" */

const KEYWORDS = ["generator", "shape", "initiator"];

/** @param {Draft} draft @param {boolean} isCurve */
export function editablePaths(draft, isCurve) {
  const paths = KEYWORDS.flatMap((keyword) => {
    const all = draft.statements.filter((statement) => statement.keyword === keyword);
    return all.flatMap(({ path }, nth) => (path ? [new Path(keyword, nth, all.length > 1, path)] : []));
  });
  if (isCurve && !draft.find("initiator"))
    paths.push(
      new Path("initiator", 0, false, [
        [0, 0],
        [1, 0],
      ]),
    );
  return paths;
}

export class Path {
  #nth;

  /** @param {string} keyword @param {number} nth @param {boolean} isOneOfSeveral @param {Point[]} points */
  constructor(keyword, nth, isOneOfSeveral, points) {
    this.keyword = keyword;
    this.#nth = nth;
    this.label = isOneOfSeveral ? `${keyword} ${nth + 1}` : keyword;
    this.points = [...points];
    const reach = (/** @type {Point} */ [x, y]) => Math.hypot(x - points[0][0], y - points[0][1]);
    this.isClosed = points.length > 3 && reach(points[points.length - 1]) <= 1e-9 * Math.max(...points.map(reach));
  }

  /** The two ends of a closed path are one corner. */
  get corners() {
    return this.isClosed ? this.points.slice(0, -1) : this.points;
  }

  get canShrink() {
    return this.corners.length > (this.isClosed ? 3 : 2);
  }

  /** @param {Draft} draft @param {number} index @param {Point} point */
  move(draft, index, point) {
    for (const at of this.isClosed && index === 0 ? [0, this.points.length - 1] : [index]) {
      const { start, end } = this.#items(draft)[at];
      draft.splice(start, end, spell(point));
      this.points[at] = point;
    }
  }

  /** @param {Draft} draft @param {number} index What the new point's will be. @param {Point} point */
  insert(draft, index, point) {
    const items = this.#items(draft);
    if (index === 0) draft.splice(items[0].start, items[0].start, `${spell(point)}, `);
    else draft.splice(items[index - 1].end, items[index - 1].end, `, ${spell(point)}`);
    this.points.splice(index, 0, point);
    // Edge `index` has become two.
    this.#renumber(draft, (edge) => (edge < index ? [edge] : edge > index ? [edge + 1] : [edge, edge + 1]));
  }

  /** @param {Draft} draft @param {number} index */
  remove(draft, index) {
    const items = this.#items(draft);
    const isLast = index === items.length - 1;
    const [{ start, end }, comma] = [items[index], items[isLast ? index - 1 : index].comma];
    const afterComma = comma + (/^,[ \t]*/.exec(draft.text.slice(comma))?.[0].length ?? 1);
    // The point and its comma go separately, later one first, as a comment may lie between them.
    const cuts = [
      [start, end],
      [comma, afterComma],
    ].sort((a, b) => b[0] - a[0]);
    cuts.forEach(([from, to]) => draft.splice(from, to, ""));
    this.points.splice(index, 1);
    if (this.isClosed && index === 0) this.move(draft, 0, this.points[0]);
    const lost = isLast ? index : index + 1;
    this.#renumber(draft, (edge) => (edge < lost ? [edge] : edge > lost ? [edge - 1] : []));
  }

  /** @param {Draft} draft @param {Point[]} points */
  replace(draft, points) {
    draft.replaceValue(this.#holder(draft), `[${points.map(spell).join(", ")}]`);
    this.points = [...points];
    this.#renumber(draft, () => []);
  }

  /** @param {Draft} draft @returns {Statement} */
  #statement(draft) {
    if (!draft.find(this.keyword)) draft.set(this.keyword, "[0, 1]");
    return draft.statements.filter(({ keyword }) => keyword === this.keyword)[this.#nth];
  }

  /** Where the points are written: for `shape heart`, in `let heart`. @param {Draft} draft */
  #holder(draft) {
    const statement = this.#statement(draft);
    return draft.find("let", draft.value(statement).trim()) ?? statement;
  }

  /** The place of each point. A formula such as `polygon(3)` is first spelt out. @param {Draft} draft */
  #items(draft) {
    const holder = this.#holder(draft);
    const read = () => listItems(draft.value(holder), holder.valueStart);
    if (read().length !== this.points.length) {
      const size = Math.max(...this.points.flat().map(Math.abs));
      const texts = this.corners.map((point) => complex(point, size * 1e-6));
      draft.replaceValue(holder, `[${[...texts, ...(this.isClosed ? [texts[0]] : [])].join(", ")}]`);
    }
    return read();
  }

  /** Keeps marks such as `flip 2 4` on their edges. @param {Draft} draft @param {(edge: number) => number[]} becomes */
  #renumber(draft, becomes) {
    const { valueEnd, end } = this.#statement(draft);
    const old = draft.text.slice(valueEnd, end);
    const marks = old.replace(/#.*|([ \t]*\b(?:keep|flip|turn|hide))((?:[ \t,]*\d+)+)/gi, (whole, mark, list) => {
      if (!mark) return whole;
      const edges = (String(list).match(/\d+/g) ?? []).map(Number).flatMap(becomes);
      return edges.length ? `${mark} ${edges.join(" ")}` : "";
    });
    if (marks !== old) draft.splice(valueEnd, end, marks);
  }
}

/** @param {Point} point */
const spell = (point) => complex(point, Math.max(...point.map(Math.abs), 1e-90) * 1e-9);

/** The items of a list that is written out, or none. @param {string} text @param {number} base Where the text starts. */
function listItems(text, base) {
  const bare = text.replace(/#.*|\.\.\./g, (skipped) => " ".repeat(skipped.length));
  if (!/^\s*\[/.test(bare)) return [];
  const items = [];
  let [depth, from] = [0, 0];
  for (const { 0: sign, index } of bare.matchAll(/[[\](),]/g)) {
    if (depth === 1 && (sign === "," || sign === "]")) {
      const item = bare.slice(from, index);
      const start = base + index - item.trimStart().length;
      if (item.trim()) items.push({ start, end: start + item.trim().length, comma: base + index });
    }
    depth += "[(".includes(sign) ? 1 : sign === "," ? 0 : -1;
    if (depth === 1 && (sign === "," || sign === "[")) from = index + 1;
    if (depth === 0) return bare.slice(index + 1).trim() ? [] : items;
  }
  return [];
}
