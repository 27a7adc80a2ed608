// Plays through the generations, up to the script's own.

import { button, element, find } from "./dom.js";

/** @import { Renderer } from "./renderer.js" */
/** @import { Script } from "./script.js" */
/** @typedef {{ counts: number[], stay: number, lastValue: string | null }} Run */

/** In ms: about how long a whole run takes, and the longest that one picture stays. */
const [RUN_TIME, LONGEST_STAY] = [4000, 500];

/** @param {Script} script @param {Renderer} renderer */
export function offerPlaying(script, renderer) {
  /** @type {Run | null} */
  let run = null;
  let timer = 0;

  /** @param {Run | null} next */
  function setRun(next) {
    run = next;
    clearTimeout(timer);
    element("play-label").textContent = run ? "Stop" : "Play";
    find("play-icon", SVGUseElement).setAttribute("href", run ? "#i-stop" : "#i-play");
  }

  function advance() {
    if (!run) return;
    const { counts, lastValue } = run;
    const [count, before] = [counts.shift(), script.text];
    // The last step gives the script back as it was written.
    script.rewrite("play", run, (draft) => {
      if (counts.length) draft.set("iterations", String(count));
      else if (lastValue === null) draft.remove("iterations");
      else draft.set("iterations", lastValue);
    });
    if (!counts.length) setRun(null);
    else if (script.text === before) advance();
  }

  const play = button("play", () => {
    const [draft, outline] = [script.draft(), script.outline];
    if (run || !draft || !outline) return setRun(null);
    const statement = draft.find("iterations");
    const counts = countsUpTo(outline.iterations ?? 0, outline.lines ? 0 : 1);
    setRun({
      counts,
      stay: Math.min(RUN_TIME / counts.length, LONGEST_STAY),
      lastValue: statement ? draft.written(statement.value) : null,
    });
    advance();
  });

  renderer.onDrawn(() => {
    clearTimeout(timer);
    if (run) timer = setTimeout(advance, run.stay);
  });
  script.onChange((cause) => cause !== "play" && cause !== "view" && setRun(null));
  script.onOutline(({ result }) => result && (play.hidden = result.iterations === null));
}

/** Every count at first, and then ever larger steps. @param {number} last @param {number} first */
function countsUpTo(last, first) {
  const counts = [];
  for (let count = first; count < last; count += Math.max(1, Math.floor(count / 12))) counts.push(count);
  return [...counts, last];
}
