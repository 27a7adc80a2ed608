// Colours for a line of a script. This only guesses from the look of the line: errors come from the server.

/** @typedef {{ start: number, end: number, style: string }} Mark */

const TOKEN = new RegExp(
  [
    /(?<string>"[^"]*"?|#[\da-f]{3,8}\b(?<=(?:\b(?:stroke|fill|background|inside|palette)[\s:=]*|[,(]\s*|\.\.\.\s*)#\w+))/,
    /(?<directive>^\s*#(?:define\b|ignore\s*:))/,
    /(?<comment>#.*)/,
    /(?<arrow>->|→|=>|⇒|::=)/,
    /(?<name>@?\p{L}[\p{L}\d_]*)/u,
    /(?<number>(?:\d+(?:\.\d+)?|(?<!\.)\.\d+)(?:e[+-]?\d+)?(?:i\b|°|%|px|mm|cm|pt)?)/,
    /(?<turtle>[[\]{}+\-−|&^\\/!'$])/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "giu",
);
/** The language keeps such words, at the start of a statement, for keywords. */
const KEYWORD = /^\p{L}[a-z]{2,}$/u;
const INNER_KEYWORD = /^(?:in|by|keep|flip|turn|hide|and|or|not|@[a-z]+)$/;
const LONGEST_LINE = 4000;

/** @param {string} line @returns {Mark[]} */
export function tokens(line) {
  if (line.length > LONGEST_LINE) return [];
  return [...line.matchAll(TOKEN)].flatMap(({ 0: text, index: start, groups = {} }) => {
    const end = start + text.length;
    const style = Object.keys(groups).find((name) => groups[name] !== undefined) ?? "";
    if (style !== "name") return [{ start, end, style: style === "directive" ? "keyword" : style }];
    const isFirst = /(?:^|;)\s*$/.test(line.slice(0, start));
    const startsRule = /^[A-Z]/.test(text) && /^[^;#]*(?:->|→)/.test(line.slice(end));
    const isKeyword = INNER_KEYWORD.test(text) || (isFirst && KEYWORD.test(text) && !startsRule);
    return isKeyword ? [{ start, end, style: "keyword" }] : [];
  });
}

/** Cuts a line wherever a mark starts or ends. @param {string} line @param {Mark[]} marks */
export function pieces(line, marks) {
  const cuts = [...new Set([0, line.length, ...marks.flatMap(({ start, end }) => [start, end])])].sort((a, b) => a - b);
  return cuts.slice(1).map((end, index) => ({
    // A fault at the end of a line is marked on a space.
    text: line.slice(cuts[index], end) || " ",
    styles: marks.filter((mark) => mark.start < end && end <= mark.end).map((mark) => mark.style),
  }));
}
