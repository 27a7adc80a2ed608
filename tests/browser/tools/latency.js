// Prints the time from a keystroke to the new picture, beside that of `lsys run` for the same PNG.

import { Playground, launch, lsys, serve } from "../harness.js";

const RUNS = 31;
const SCRIPTS = { snowflake: String(lsys(["examples", "snowflake"])), mandelbrot: "mandelbrot\n" };

/** @param {number[]} times */
const median = (times) => `${times.toSorted((a, b) => a - b)[times.length >> 1].toFixed(0)} ms`;

/** In the page: from the next key to the frame that shows its picture. @returns {{ time: Promise<number> }} */
function timeNextKey() {
  const time = new Promise((resolve) => {
    addEventListener(
      "keydown",
      ({ timeStamp }) => {
        const observer = new MutationObserver(() => {
          observer.disconnect();
          requestAnimationFrame(() => resolve(performance.now() - timeStamp));
        });
        observer.observe(/** @type {Node} */ (document.getElementById("picture")), { attributeFilter: ["width"] });
      },
      { once: true },
    );
  });
  return { time };
}

const [browser, server] = await Promise.all([launch(), serve()]);
try {
  const p = await Playground.open(browser, server.address, { viewport: { width: 1920, height: 1080 } });
  for (const [name, script] of Object.entries(SCRIPTS)) {
    await p.write(`${script}# `);
    const size = (await Promise.all(["width", "height"].map((side) => p.page.getAttribute("#picture", side)))).join(
      "x",
    );
    const [typed, run] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
    for (let count = 0; count < RUNS; count += 1) {
      const timer = await p.page.evaluateHandle(timeNextKey);
      const measured = p.page.waitForResponse(/measure/);
      await p.page.keyboard.press("x");
      typed.push(await timer.evaluate(({ time }) => time));
      await measured;
      const start = performance.now();
      lsys(["run", "-", "--size", size, "-f", "png", "-o", "-"], script);
      run.push(performance.now() - start);
    }
    console.log(`${name}, ${size}: keystroke to picture ${median(typed)}, lsys run ${median(run)}`);
  }
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
