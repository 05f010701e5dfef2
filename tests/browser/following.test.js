// Keeping to a journey on the page, as time passes and the network comes and goes.

import assert from "node:assert/strict";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { axeFaults, button, field, heading, parameter, plan, settled, startRig } from "./driving.js";
import { liveFile, PHONE, startRelay, startServer } from "./rig.js";

const COMMUTE = "?from=Home&to=Office&arrive=9:00&call=8:40-8:50";

const rig = startRig();

const link = (page, name) => page.getByRole("link", { name });
const time = (page) => page.getByLabel("Time", { exact: true });
const banner = (page, text) => page.locator("#connection", { hasText: text });

/** A page behind a relay, at 07:58. `setClock` moves the browser's clock and the server's together. */
async function openTrip(context, query, options = [], settings = PHONE) {
  const server = await startServer(...options);
  const relay = await startRelay(server.address);
  context.after(() => [relay.stop(), server.stop()]);
  const page = await rig.open(context, "page/assets/0/icon.svg", settings, relay.address);
  await page.clock.install({ time: "2027-01-15T07:58:00Z" });
  await page.goto(relay.address + query);
  const setClock = async (clock, day = 15) => {
    relay.now = `2027-01-${day}T${clock}:00Z`;
    await page.clock.fastForward(Date.parse(relay.now) - (await page.evaluate(() => Date.now())));
  };
  return { page, relay, server, setClock };
}

async function ownFile(context, name, text) {
  const folder = await mkdtemp(join(tmpdir(), "leaveby-"));
  context.after(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, name), text, { mode: 0o600 });
  return join(folder, name);
}

/** Holds up each request that passes `isMeant`, until what it gives is called. */
function holdUp(relay, isMeant) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  relay.hinder = (address) => (isMeant(address) ? released : true);
  return release;
}

test("a journey that is picked is kept from before leaving until it is over, and is then a daily trip again", async (context) => {
  const { page, relay, setClock } = await openTrip(context, COMMUTE);
  await link(page, /^Time in hand:/).click();
  await heading(page, "Leave by 08:11").waitFor();
  await setClock("08:11");
  await page.getByRole("timer").getByText("Go now").waitFor();

  await setClock("08:20");
  await heading(page, "Arrive at 08:36").waitFor();
  await page.reload();
  assert.match(await page.locator("[aria-current=step]").innerText(), /^08:16[\s\S]*bus 1/);
  assert.match(await page.getByRole("timer").innerText(), /^Next, at 08:27 \(in [67] min\): get off at Station$/);
  assert.deepEqual(await axeFaults(page), []);

  // An icon on the home screen opens the bare question.
  await page.goto(relay.address + COMMUTE);
  await heading(page, "Leave by 08:21").waitFor();
  await link(page, "On your way?").click();
  await heading(page, "Arrive at 08:36").waitFor();

  await setClock("08:40");
  await heading(page, "Arrived at 08:36").waitFor();
  await setClock("07:00", 16);
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  await page.getByText("Sat 16 Jan").waitFor();
  await heading(page, "Leave by 08:21").waitFor();
});

test("whoever has not left after all can plan again", async (context) => {
  const { page, setClock } = await openTrip(context, COMMUTE);
  await setClock("08:25");
  await link(page, "Not on this journey?").click();
  await page.getByText("The soonest you can arrive").waitFor();
  assert.equal(parameter(page, "follow"), null);
});

test("a cancellation on the way gives a plan from there, and is told until it has been seen", async (context) => {
  const file = await liveFile(context);
  const { page, setClock } = await openTrip(context, COMMUTE, [file.path, "--refresh", "1"]);
  const event = await link(page, "Add to calendar").getAttribute("href");
  await setClock("08:22");
  await heading(page, "Arrive at 09:00").waitFor();
  await file.cancel();
  await page.getByText("The plan has changed. The 08:26 (bus 1 from Orchard Gate) is cancelled.").waitFor();
  await page.reload();
  assert.match(await page.locator(".steps li").first().innerText(), /^08:21/);
  assert.deepEqual(await axeFaults(page), []);
  await button(page, "Got it").click();
  await page.reload();
  assert.equal(await page.locator(".breakage").count(), 0);

  // The link to the old journey's event leads to the page, which says why there is none.
  await page.goto(new URL(event, page.url()).href);
  await page.getByText("is cancelled.").waitFor();
});

test("ages count on, live marks go, and an outage, a changed token and a refusal are told apart", async (context) => {
  const options = ["examples/town-live.pb", "--refresh", "1"];
  const { page, relay, server, setClock } = await openTrip(context, `${COMMUTE}&max-walk=20`, options);
  await page.locator(".running").waitFor();
  relay.hinder = () => false;
  await banner(page, "cannot be reached").waitFor();
  await setClock("08:10");
  await page.getByText("The live data is out of date").waitFor();
  await banner(page, /What you see is 1[12] minutes old/).waitFor();
  assert.match(await page.locator(".age").innerText(), /1\d minutes old/);
  assert.equal(await page.locator(".running").isVisible(), false);
  assert.deepEqual(await axeFaults(page), []);

  const others = await Promise.all([
    startServer("--token", "new"),
    startServer("--settings", await ownFile(context, "settings.toml", '[places]\nOffice = "Xylophone"')),
  ]);
  context.after(() => others.map((other) => other.stop()));
  relay.hinder = () => true;
  for (const [target, words] of [
    [others[0], "token has changed"],
    [others[1], "refuses this question. The saved place"],
  ]) {
    relay.target = target.address;
    await banner(page, words).waitFor();
    await heading(page, "Leave by 08:11").waitFor();
  }
  relay.target = server.address;
  await page.locator("#connection:empty").waitFor({ state: "attached" });
});

test("a late reply never overwrites a newer one", async (context) => {
  const { page, relay } = await openTrip(context, COMMUTE);
  const release = holdUp(relay, (address) => address.searchParams.get("arrive") === "10:00");
  await time(page).fill("10:00");
  await button(page, "Plan").click();
  await time(page).fill("11:00");
  await plan(page);
  release();
  await page.waitForTimeout(500);
  assert.match(await page.locator("h1").innerText(), /^Leave by 10:/);
  assert.deepEqual([parameter(page, "arrive"), await time(page).inputValue()], ["11:00", "11:00"]);
});

test("a request that fails loses nothing, and is made again", async (context) => {
  const { page, relay, setClock } = await openTrip(context, COMMUTE);
  relay.hinder = () => false;
  await time(page).fill("10:00");
  await button(page, "Plan").click();
  await banner(page, "the answer from before").waitFor();
  assert.equal(await time(page).inputValue(), "10:00");
  relay.hinder = () => true;
  await setClock("07:59");
  await heading(page, /^Leave by 09:/).waitFor();
  await page.goBack();
  await heading(page, "Leave by 08:21").waitFor();
  assert.equal(await time(page).inputValue(), "9:00");
});

test("what is typed outlasts a reload, Back, a suggestion and the switch", async (context) => {
  const page = await rig.open(context, "");
  await field(page, "From").fill("orch");
  await page
    .getByRole("option", { name: /^Orchard Gate/ })
    .first()
    .tap();
  await field(page, "To").fill("Office Tower");
  await time(page).fill("9:00");
  await page.getByRole("button", { name: "Add a call" }).click();
  await page.keyboard.type("8:40-8:50");
  const typed = () =>
    page.locator("form :is(#from, #to, #time, [name=call])").evaluateAll((all) => all.map((one) => one.value));
  const expected = ["Orchard Gate", "Office Tower", "9:00", "8:40-8:50"];
  await page.reload();
  assert.deepEqual(await typed(), expected);
  await plan(page);
  await settled(page, () => page.goBack());
  assert.deepEqual(await typed(), expected);

  await plan(page);
  await time(page).fill("9:30");
  await button(page, "Choose on the map").click();
  await page.getByText("Tap a point on the map.").waitFor();
  await settled(page, () =>
    page
      .locator(".complaint")
      .getByRole("link", { name: /^Office/ })
      .click(),
  );
  assert.deepEqual([parameter(page, "to"), parameter(page, "arrive")], ["Office", "9:30"]);
  await page.getByLabel("Leave at").check();
  assert.equal(await time(page).inputValue(), "");
  await page.getByLabel("Arrive by").check();
  assert.equal(await time(page).inputValue(), "9:30");
});

test("all that is missing is told at once, and each fault goes when its field changes", async (context) => {
  const page = await rig.open(context, "");
  await plan(page);
  const told = () => page.locator(".complaint b").allInnerTexts();
  assert.deepEqual(
    (await told()).map((text) => text.slice(0, 13)),
    ["Say where you", "Say where you", "Give the time"],
  );
  await time(page).fill("9");
  await field(page, "From").fill("Home");
  assert.deepEqual(await told(), ["Say where you are going"]);
  assert.equal(await page.locator("[aria-invalid]").count(), 1);
});

test("Plan waits for a slow location, and what is typed meanwhile comes first", async (context) => {
  const settings = { ...PHONE, geolocation: { latitude: 30.006, longitude: -39.9995 }, permissions: ["geolocation"] };
  const { page, relay } = await openTrip(context, COMMUTE, [], settings);
  let release = holdUp(relay, (address) => address.pathname === "/page/spot");
  await button(page, "Start at my location").tap();
  await button(page, "Plan").click();
  await settled(page, release);
  assert.match(parameter(page, "from"), /^Near Orchard Road/);

  release = holdUp(relay, (address) => address.pathname === "/page/spot");
  await button(page, "End at my location").tap();
  await field(page, "To").fill("Market");
  await Promise.all([page.waitForResponse(/spot/), release()]);
  await page.waitForTimeout(200);
  assert.equal(await field(page, "To").inputValue(), "Market");
});

test("planning from a bookmark forgets no option, and saved ones can be turned off", async (context) => {
  const saved = '[places]\nHome = "Orchard Road"\nWork = "Office"\n[options]\nseated = true\ntalk-on = ["tram"]';
  const { page, relay } = await openTrip(context, "", ["--settings", await ownFile(context, "settings.toml", saved)]);
  await field(page, "To").click();
  await page.getByRole("option", { name: "Work" }).tap();
  await time(page).fill("9:00");
  await page.getByText("More options").click();
  await page.getByLabel("Time in hand").fill("5");
  await page.getByLabel("Sit down for every call").uncheck();
  await plan(page);
  assert.match(new URL(page.url()).search, /^\?from=Home&to=Work&arrive=9:00&margin=5&seated=false&follow=/);
  await page.goto(relay.address + COMMUTE);
  await plan(page);
  await page.goto(relay.address);
  assert.equal(await page.getByLabel("Time in hand").inputValue(), "5");
});

test("a fitted call can be accepted, and the journey stays", async (context) => {
  const page = await rig.open(context, "?from=Home&to=Office&arrive=9:00&fit-call=15&between=8:25-9:00");
  const before = await page.locator(".steps").innerText();
  await settled(page, () => link(page, "Fix the call at 08:34").click());
  assert.deepEqual([parameter(page, "call"), parameter(page, "fit-call")], ["08:34-08:49", null]);
  assert.equal(await page.locator(".steps").innerText(), before);
  assert.equal(await page.locator(".breakage").count(), 0);
});

test("a guess at a place is on the first screen", async (context) => {
  const page = await rig.open(context, "?from=Home&to=Busines+Park&arrive=9:00");
  const { y, height } = await page.getByText('is taken to be "Business Park"').boundingBox();
  assert.ok(y + height < PHONE.viewport.height / 2);
});

test("quick taps untick two calls and not their namesake, and all that is ignored is listed", async (context) => {
  const calendar = await readFile("examples/work.ics", "utf8");
  const [standUp] = calendar.match(/BEGIN:VEVENT[\s\S]*?END:VEVENT\r?\n/);
  const copy = (uid, hour) =>
    standUp.replace("stand-up@", uid).replace("T0840", `T${hour}0`).replace("T0850", `T${hour}5`);
  const file = await ownFile(
    context,
    "work.ics",
    calendar.replace(standUp, standUp + copy("a@", "080") + copy("b@", "081")),
  );
  const { page, relay } = await openTrip(context, "?from=Home&ignore=lunch", [file]);
  const ticks = page.getByRole("checkbox", { name: "Stand-up" });
  const release = holdUp(relay, (address) => address.pathname === "/");
  await ticks.nth(0).click();
  await ticks.nth(2).click();
  release();
  await heading(page, "Leave by 08:31").waitFor();
  assert.deepEqual(await ticks.evaluateAll((all) => all.map((one) => one.checked)), [false, true, false]);
  assert.deepEqual(await axeFaults(page), []);
  await settled(page, () => link(page, "Stop ignoring: Events with “lunch”").click());
  assert.deepEqual([parameter(page, "ignore"), new URL(page.url()).searchParams.getAll("no-call").length], [null, 2]);
});

test("on the map a marker shows its step, a double tap only zooms, and a tile that failed comes again", async (context) => {
  const { page, relay, setClock } = await openTrip(context, "");
  const asked = [];
  relay.hinder = (address) => asked.push(address.pathname) && !address.pathname.includes("/tiles/");
  await page.addInitScript(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.written = {};
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
      window.written[text] = { x, y };
      fillText.call(this, text, x, y);
    };
  });
  // It goes west, so markers that step aside must do so too.
  await page.goto(`${relay.address}?from=Office&to=Home&arrive=9:00`);
  await page.waitForFunction(() => window.written["★"]);
  const written = await page.evaluate(() => window.written);
  assert.ok(written[1].x > written[2].x && written[4].x > written["★"].x);
  await page.locator("canvas").tap({ position: written[1] });
  await page
    .locator("#map .step")
    .getByText(/^08:\d\d Walk .* along Ring Road/)
    .waitFor();
  await page.waitForFunction(() => window.written["Ring Road"]);

  await page.locator("canvas").dblclick({ position: { x: 60, y: 300 } });
  await page.waitForTimeout(600);
  assert.equal(asked.includes("/page/spot"), false);
  relay.hinder = () => true;
  await Promise.all([page.waitForResponse(/tiles/), setClock("07:59")]);
});

/** `waitForFunction` takes any promise for true. */
async function keptPages(page, count) {
  const kept = () =>
    page.evaluate(async () => (navigator.serviceWorker.controller && (await caches.match("./")) ? 1 : 0));
  for (let tries = 0; (await kept()) !== count; tries++) {
    assert.ok(tries < 150, `it never came to ${count}`);
    await page.waitForTimeout(100);
  }
}

test("it can be installed, and with a dead server the last journey opens and says how old it is", async (context) => {
  const { page, relay, server, setClock } = await openTrip(context, `${COMMUTE}&pick=earlier`);
  const manifest = new URL(await page.locator("[rel=manifest]").getAttribute("href"), page.url());
  const { start_url: start, icons } = await (await page.request.get(manifest.href)).json();
  assert.equal(new URL(start, manifest).searchParams.get("call"), "8:40-8:50");
  for (const { src } of icons) {
    assert.equal((await page.request.get(new URL(src, manifest).href)).headers()["content-type"], "image/png");
  }
  await keptPages(page, 1);
  server.stop();
  await setClock("08:20");
  await page.goto(new URL(start, manifest).href);
  await banner(page, /cannot be reached.* 2[12] minutes old/).waitFor();
  assert.match(await page.locator("[aria-current=step]").innerText(), /^08:16/);

  // It comes back as another edition, whose scripts the page must take.
  const folder = await page.locator("body").getAttribute("data-folder");
  const upgraded = await startServer();
  context.after(upgraded.stop);
  relay.target = upgraded.address;
  // The heading is on screen before the scripts are asked for.
  const [script] = await Promise.all([page.waitForResponse(/\/page\.js$/), setClock("08:21")]);
  await heading(page, "Arrive at 08:36").waitFor();
  const newFolder = await page.locator("body").getAttribute("data-folder");
  assert.notEqual(newFolder, folder);
  assert.equal(script.url(), `${relay.address}${newFolder}page.js`);
});

test("a page that is kept under one token is gone once the server has another", async (context) => {
  const { page, relay } = await openTrip(context, `${COMMUTE}&token=first`, ["--token", "first"]);
  await keptPages(page, 1);
  const other = await startServer("--token", "second");
  context.after(other.stop);
  relay.target = other.address;
  await page.reload();
  await heading(page, "This server needs its token").waitFor();
  await keptPages(page, 0);
  other.stop();
  await assert.rejects(page.reload());
});
