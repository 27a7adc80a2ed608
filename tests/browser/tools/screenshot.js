// Makes docs/images/playground.png.

import { join } from "node:path";
import { Playground, REPOSITORY, launch, serve } from "../harness.js";

const SCRIPT = `# A snowflake, bent by hand
let peak = 0.3 in 0..0.5

initiator polygon(3)
generator [0, 0.35, 0.42 + peak*i, 0.64, 1]
iterations 5

background #10243a
stroke #d6f3ff
fill #2a9d9a
`;

const [browser, server] = await Promise.all([launch(), serve()]);
try {
  const p = await Playground.open(browser, server.address, { viewport: { width: 1280, height: 720 } });
  await p.write(SCRIPT);
  await p.page.click("#handles circle:nth-child(3)");
  await p.until("#measure-list", "curve");
  await p.page.screenshot({ path: join(REPOSITORY, "docs/images/playground.png") });
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
