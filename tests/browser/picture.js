// Makes the README's picture of the page: `node tests/browser/picture.js`.

import { startBrowser, startServer } from "./rig.js";

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
const page = await browser.newPage({ viewport: { width: 1400, height: 760 } });
await page.goto(`${server.address}?from=Home&to=Office&arrive=9:00&call=8:40-8:50`, { waitUntil: "networkidle" });
await page.screenshot({ path: "docs/page.png" });
await browser.close();
server.stop();
