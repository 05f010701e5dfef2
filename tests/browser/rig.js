// Starts the example town's server and a real Chromium, both on this machine.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
export const DESKTOP = { viewport: { width: 1280, height: 800 } };

/** Its clock stands at 07:58 on a Friday. */
export async function startServer(...options) {
  const files = ["examples/town-feed", "examples/town.osm"];
  const settings = ["--listen", "127.0.0.1:0", "--now", "2027-01-15T07:58:00Z", ...options];
  const env = { ...process.env, XDG_CONFIG_HOME: resolve("target/no-settings") };
  const server = spawn(process.env.LEAVEBY ?? "target/debug/leaveby", ["serve", ...files, ...settings], { env });
  const [address] = await once(createInterface(server.stdout), "line", { signal: AbortSignal.timeout(60_000) });
  return { address, stop: () => server.kill() };
}

export function findProgram(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function startBrowser() {
  const executablePath = process.env.CHROMIUM ?? findProgram("google-chrome", "chromium", "chromium-browser");
  if (!executablePath) throw new Error("install Chromium, or set CHROMIUM to its path");
  return chromium.launch({ executablePath });
}

/**
 * Stands between a browser and a server, as a network does. `now` is the time that the server is told it is. A request
 * for the page or a tile first goes through `hinder`, which may hold it up, or give false to drop it.
 */
export async function startRelay(target) {
  const relay = { target, now: null, hinder: async () => true };
  const listener = createServer(async (request, response) => {
    const address = new URL(request.url, relay.target);
    if ((await relay.hinder(address)) === false) return request.socket.destroy();
    if (relay.now && ["/", "/day", "/page/event.ics"].includes(address.pathname))
      address.searchParams.set("now", relay.now);
    try {
      const reply = await fetch(address, { headers: { cookie: request.headers.cookie ?? "" }, redirect: "manual" });
      const headers = [...reply.headers].filter(
        ([name]) => !/^(content-(length|encoding)|transfer-encoding)$/.test(name),
      );
      const body = Buffer.from(await reply.arrayBuffer());
      // The page must not learn of the parameter, or it would keep asking for that one moment.
      const page = () =>
        String(body).replaceAll(/(&(amp;|#38;)?|(?<=\?))now=[\w%.-]+|<input type="hidden" name="now".*>/g, "");
      response.writeHead(reply.status, headers.flat()).end(["/", "/day"].includes(address.pathname) ? page() : body);
    } catch {
      request.socket.destroy();
    }
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  relay.address = `http://127.0.0.1:${listener.address().port}/`;
  relay.stop = () => listener.close().closeAllConnections();
  return relay;
}

/** A file of live data that says nothing, until it is told to say that the 08:26 is cancelled. */
export async function liveFile(context) {
  const folder = await mkdtemp(join(tmpdir(), "leaveby-"));
  const [path, message] = [join(folder, "live.pb"), await readFile("examples/town-live.pb")];
  context.after(() => rm(folder, { recursive: true }));
  // Its second byte is the length of its header.
  await writeFile(path, message.subarray(0, 2 + message[1]));
  return { path, cancel: () => writeFile(path, message) };
}
