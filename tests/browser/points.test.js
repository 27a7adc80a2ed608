import assert from "node:assert/strict";
import { scenario } from "./suite.js";

const KOCH = "generator [0, 1/3,  # up\n  (3 + sqrt(3)*i)/6, 2/3, 1] flip 2 4 keep 3\niterations 3\n";
const point = (/** @type {number} */ number) => `#handles circle:nth-child(${number})`;

scenario("dragging a generator's point rewrites only that point, and the fractal follows", async (p) => {
  await p.write(KOCH);
  const before = await p.picture();
  await p.drag(await p.at(point(2)), 1, 1);
  assert.equal(await p.text(), KOCH, "an unsteady click is not a drag");
  await p.page.mouse.move(...(await p.at(point(4))));
  await p.page.mouse.down();
  await p.page.mouse.move(...(await p.at("#board", 0.75, 0.2)), { steps: 5 });
  assert.notEqual(await p.picture(), before, "it follows before the point is let go");
  await p.page.mouse.up();
  assert.equal((await p.text()).replace(/0\.8\d* \+ 0\.[45]\d*i/, "2/3"), KOCH);
  await p.press("Control+z");
  assert.equal(await p.text(), KOCH);
});

scenario("marks stay on their edges as points are added and deleted", async (p) => {
  await p.write(KOCH);
  await p.page.mouse.click(...(await p.at("#board", 0.25, 0.7)));
  await p.settled();
  assert.match(await p.text(), /^generator \[0, 0\.\d+ - 0\.\d+i, 1\/3, {2}# up\n.*\] flip 3 5 keep 4\n/);
  await p.click("Delete point");
  assert.equal(await p.text(), KOCH);
  await p.page.mouse.click(...(await p.at(point(3))), { button: "right" });
  await p.untilText("generator [0, 1/3,  # up\n  2/3, 1] flip 2 3\niterations 3\n");
});

scenario("a closed initiator given by a formula is spelt out, and stays closed", async (p) => {
  await p.write("initiator polygon(4) # square\ngenerator [0, 0.5 + 0.2i, 1]\n");
  await p.page.getByLabel("The path to edit").selectOption("initiator");
  await p.page.focus(point(1));
  await p.press("Shift+ArrowLeft");
  assert.match(await p.text(), /^initiator \[-0\.2, 1, 1 - i, -i, -0\.2\] # square\n/);
  await p.press("Delete");
  assert.match(await p.text(), /^initiator \[1, 1 - i, -i, 1\] # square\n/);
  await p.press("Delete");
  await p.press("Enter");
  assert.match(await p.text(), /^initiator \[1, 1 - 0\.5i, 1 - i, -i, 1\] # square\n/);
});

scenario("a curve with no initiator gets one", async (p) => {
  await p.write("generator [0, 0.5 + 0.2i, 1]");
  await p.page.getByLabel("The path to edit").selectOption("initiator");
  await p.page.focus(point(2));
  await p.press("Shift+ArrowUp");
  assert.equal(await p.text(), "generator [0, 0.5 + 0.2i, 1]\ninitiator [0, 1 + 0.1i]\n");
});

scenario("a heart drawn anew replaces a named shape", async (p) => {
  const rest = "shape unit\nmap z -> z/2\nmap z -> z/2 + 1/2\nmap z -> z/2 + i/2\niterations 2\n";
  await p.write(`let unit = [0, 1, i, 0]\n${rest}`);
  await p.click("Draw anew");
  const heart = [
    [0.5, 0.85],
    [0.2, 0.4],
    [0.35, 0.2],
    [0.5, 0.35],
    [0.65, 0.2],
    [0.8, 0.4],
    [0.5, 0.85],
  ];
  for (const [across, down] of heart) await p.page.mouse.click(...(await p.at("#board", across, down)));
  await p.settled();
  assert.match((await p.text()).replace(rest, ""), /^let unit = \[([^,]+)(, [^,]+){5}, \1\]\n$/);
  await p.page.locator("dt:text-is('segments') + dd:text-is('54')").waitFor();
  await p.until("#redraw-path", "Draw anew");
});

scenario("points and marks are found whatever lies between them", async (p) => {
  await p.write("generator [0, # a, [b\n … max(0.2, 0.3) + 0.2i, 0.6, 1,] FLIP 1, 3 # c\n … keep 2\n");
  await p.page.focus(point(2));
  await p.press("Delete");
  assert.equal(await p.text(), "generator [0, # a, [b\n … 0.6, 1,] flip 1 2 # c\n … \n");
  assert.equal(await p.page.locator(".error").count(), 0);
});

scenario("changes follow each other without the server", async (p) => {
  await p.write(KOCH);
  await p.page.route("**/outline", () => {});
  await p.page.focus(point(1));
  for (const key of ["Enter", "Enter", "Delete"]) await p.page.keyboard.press(key);
  assert.match(await p.text(), /^generator \[0, 0\.1\d+, 1\/3, {2}# up\n.*\] flip 3 5 keep 4\niterations 3\n$/);
});
