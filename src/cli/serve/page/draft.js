// Changes to a script's text that leave its comments and layout alone.

/** @import { Statement } from "./types.js" */

const NAME_PART = /[\p{L}\p{N}_]/u;

/** Keeps the statements' places right, so that a control need not wait for the server between changes. */
export class Draft {
  /** @param {string} text @param {Statement[]} statements */
  constructor(text, statements) {
    this.text = text;
    this.statements = statements.map((statement) => ({ ...statement }));
  }

  /** @param {string} keyword @param {string | null} [name] Of a `let`. */
  find(keyword, name = null) {
    return this.statements.find((statement) => statement.keyword === keyword && statement.name === name);
  }

  /** @param {Statement} statement */
  value(statement) {
    return this.text.slice(statement.valueStart, statement.valueEnd);
  }

  /** @param {number} start @param {number} end @param {string} text */
  splice(start, end, text) {
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    for (const statement of this.statements) {
      for (const place of /** @type {const} */ (["start", "end", "valueStart", "valueEnd"])) {
        if (statement[place] >= end) statement[place] += text.length - (end - start);
      }
    }
  }

  /** @param {Statement} statement @param {string} value */
  replaceValue({ valueStart, valueEnd }, value) {
    const gap = (/** @type {number} */ at) => (NAME_PART.test(this.text.charAt(at)) ? " " : "");
    this.splice(valueStart, valueEnd, gap(valueStart - 1) + value + gap(valueEnd));
  }

  /** Changes a setting, or adds it at the end. @param {string} keyword @param {string} value */
  set(keyword, value) {
    const found = this.find(keyword);
    if (found) return this.replaceValue(found, value);
    if (!this.text.endsWith("\n")) this.text += "\n";
    const start = this.text.length;
    this.text += `${keyword} ${value}\n`;
    const [valueStart, end] = [start + keyword.length + 1, this.text.length - 1];
    this.statements.push({
      keyword,
      start,
      end,
      valueStart,
      valueEnd: end,
      name: null,
      number: null,
      path: null,
      range: null,
    });
  }

  /** Takes out statements, each with its line if nothing else is on it. @param {...string} keywords */
  remove(...keywords) {
    for (const statement of this.statements.filter(({ keyword }) => keywords.includes(keyword))) {
      this.statements.splice(this.statements.indexOf(statement), 1);
      const before = this.text.slice(0, statement.start);
      const start = before.lastIndexOf("\n") + 1;
      const end = statement.end + (/^[ \t;,]*/.exec(this.text.slice(statement.end))?.[0].length ?? 0);
      const endsLine = ["\n", ""].includes(this.text.charAt(end));
      if (endsLine && before.slice(start).trim() === "") this.splice(start, end + 1, "");
      else this.splice(endsLine ? before.replace(/[ \t;,]+$/, "").length : statement.start, end, "");
    }
  }
}
