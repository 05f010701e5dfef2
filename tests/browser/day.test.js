// The page of a whole day, from breakfast on.

import assert from "node:assert/strict";
import { test } from "node:test";
import { axeFaults, button, heading, startRig } from "./driving.js";
import { DESKTOP, liveFile, PHONE, startRelay, startServer } from "./rig.js";

const rig = startRig();

const link = (page, name) => page.getByRole("link", { name });
const HOME = ["--settings", "tests/browser/home.toml", "examples/work.ics"];

/** A page behind a relay, at 07:58. `setClock` moves the browser's clock and the server's together. */
async function openDay(context, query, options = [], settings = PHONE) {
  const server = await startServer(...HOME, ...options);
  const relay = await startRelay(server.address);
  context.after(() => [relay.stop(), server.stop()]);
  const page = await rig.open(context, "page/assets/0/icon.svg", settings, relay.address);
  await page.clock.install({ time: "2027-01-15T07:58:00Z" });
  await page.goto(relay.address + query);
  const setClock = async (clock) => {
    relay.now = `2027-01-15T${clock}Z`;
    await page.clock.fastForward(Date.parse(relay.now) - (await page.evaluate(() => Date.now())));
  };
  return { page, relay, setClock };
}

test("the bare address counts down to each trip in turn, and then goes on to the next day with a stay", async (context) => {
  const { page, setClock } = await openDay(context, "");
  await heading(page, "Leave by 08:21").waitFor();
  await page.getByRole("timer").getByText("in 23 min").waitFor();
  await setClock("08:21:00");
  await page.getByRole("timer").getByText("Go now").waitFor();
  await setClock("08:22:10");
  await heading(page, "Leave by 08:21").waitFor();

  await setClock("08:25:00");
  await heading(page, "Leave by 11:58").waitFor();
  await link(page, "I am on the way").click();
  await heading(page, "Arrive at 09:00").waitFor();
  await page.goBack();
  await link(page, "I have not left").click();
  await page.getByText("The soonest you can arrive is 09:06").waitFor();
  await link(page, "Your day").click();
  await heading(page, "Leave by 11:58").waitFor();

  await setClock("18:00:00");
  await page.getByText("on Friday 22 January", { exact: true }).waitFor();
});

test("a trip opens its own page, the form is one tap away, and Back returns from each", async (context) => {
  const { page } = await openDay(context, "day");
  await link(page, "Market to Harbour").click();
  await page.getByText("Client, today at 14:30").waitFor();
  await link(page, /^Earlier/).click();
  await heading(page, "Leave by 14:09").waitFor({ state: "detached" });
  await page.goBack();
  await heading(page, "Leave by 14:09").waitFor();
  await page.goBack();
  await link(page, "Plan a trip").click();
  await heading(page, "How late can I leave?").waitFor();
  await page.goBack();
  await link(page, "Sat 16 Jan").click();
  await page.getByText("There is nowhere to be on this day.").waitFor();
});

test("a cancellation reaches the open page, and an outage is said with the age of what is shown", async (context) => {
  const live = await liveFile(context);
  const { page, relay, setClock } = await openDay(context, "day", [live.path, "--refresh", "1"]);
  await heading(page, "Leave by 08:21").waitFor();
  await live.cancel();
  await heading(page, "Leave by 08:13").waitFor();
  await page.getByText("is cancelled, so leave 8 minutes sooner").waitFor();
  assert.match(await page.locator("#announcement").textContent(), /^Leave by 08:13 for Design review/);

  relay.hinder = () => false;
  await page.locator("#connection", { hasText: "cannot be reached" }).waitFor();
  await setClock("08:20:00");
  await page.locator("#connection", { hasText: "minutes old" }).waitFor();
  await page.getByRole("timer").getByText("That time has passed").waitFor();
  relay.hinder = () => true;
  await heading(page, "Leave by 11:58").waitFor();
});

test("the calendar's address is whole, and the token leaves the page's own", async (context) => {
  const settings = { ...PHONE, permissions: ["clipboard-read", "clipboard-write"] };
  const { page, relay } = await openDay(context, "?token=secret", ["--token", "secret"], settings);
  await link(page, "Put these trips in your calendar").click();
  await button(page, "Copy").click();
  await button(page, "Copied").waitFor();
  const address = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(address, `${relay.address}api/day?format=ics&days=7&token=secret`);
  assert.equal((await (await fetch(address)).text()).match(/BEGIN:VEVENT/g).length, 4);
  await page.goBack();
  assert.equal(page.url(), relay.address);
});

test("it has no fault that axe can find, and fits its screen, in light and dark", async (context) => {
  const server = await startServer(...HOME, "examples/town-live.pb", "--token", "t");
  context.after(server.stop);
  const troubled = "visit=Quay@13:20-14:00&visit=Xylophone@17:00-18:00&days=2&now=2027-01-15T08:15:00Z";
  for (const screen of [PHONE, DESKTOP]) {
    for (const colorScheme of ["light", "dark"]) {
      for (const [query, headline] of [
        ["?token=t", "Leave by 08:13"],
        [`day?token=t&${troubled}`, "Leave by 11:58"],
        ["day?token=t&days=99", "No day to show"],
        ["?token=t&from=Home", "Leave by 08:13"],
      ]) {
        const page = await rig.open(context, query, { ...screen, colorScheme }, server.address);
        await heading(page, headline).waitFor();
        assert.deepEqual(await axeFaults(page), [], query);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), screen.viewport.width);
      }
    }
  }
});
