// The page of a whole day. It counts down to the next time to leave, and asks again as time passes.

import { ahead, GOING, MINUTE } from "./clock.js";
import { Banner, fetchPage, hideToken, LONGEST_WAIT, RETRY_AFTER } from "./connection.js";
import { find, setText } from "./dom.js";
import { registerWorker } from "./offline.js";

class DayPage {
  /** @type {{now: number, leave?: number | null}} Times are the server's, in Unix milliseconds. */
  #facts = { now: 0 };
  /** As the server sent it. */
  #markup = "";
  #receivedAt = 0;
  #triedAt = Date.now();
  #isAsking = false;
  /** @type {import("./connection.js").Failure | null} */
  #failure = null;

  constructor() {
    this.section = find(document, "#day", HTMLElement);
    this.banner = new Banner(find(document, "#connection", HTMLElement));
    this.#take(this.section);
    document.addEventListener("visibilitychange", () => this.#tick());
    window.addEventListener("online", () => this.#failure && this.#load());
    setInterval(() => this.#tick(), 1000);
    this.#tick();
  }

  /** @param {HTMLElement} sent */
  #take(sent) {
    this.#facts = JSON.parse(sent.dataset.facts ?? '{"now": 0}');
    this.#markup = sent.innerHTML;
    this.#receivedAt = Date.now();
  }

  #tick() {
    const age = Date.now() - this.#receivedAt;
    const left = (this.#facts.leave ?? Infinity) - (this.#facts.now + age);
    this.#countDown(left);
    this.banner.show(this.#failure, { isOfAnother: false, age });
    const usual = 1000 * Number(this.section.dataset.refresh);
    const pause = this.#failure || left < -GOING ? Math.min(usual, RETRY_AFTER) : usual;
    // Asked just after the time to leave, the server would go on to the next trip while one is still at the door.
    const isAtTheDoor = -GOING < left && left < 0;
    if (Date.now() - this.#triedAt >= pause && !isAtTheDoor && !document.hidden) this.#load();
  }

  /** @param {number} left */
  #countDown(left) {
    const countdown = this.section.querySelector(".countdown");
    if (!(countdown instanceof HTMLElement)) return;
    countdown.hidden = left > 48 * 60 * MINUTE;
    countdown.classList.toggle("urgent", left < 5 * MINUTE);
    setText(countdown, left <= -GOING ? "That time has passed" : left < GOING ? "Go now" : ahead(left));
  }

  async #load() {
    if (this.#isAsking) return;
    this.#isAsking = true;
    const reply = await fetchPage(location.href, AbortSignal.timeout(LONGEST_WAIT));
    this.#isAsking = false;
    this.#triedAt = Date.now();
    if ("kind" in reply) {
      this.#failure = reply;
    } else if (reply.page.body.dataset.folder !== document.body.dataset.folder || !reply.page.querySelector("#day")) {
      // The server has other files or other scripts now.
      return location.reload();
    } else if (reply.refusal !== null && this.#facts.now) {
      this.#failure = { kind: "refusal", reason: reply.refusal };
    } else {
      this.#failure = null;
      this.#draw(reply.page);
    }
    this.#tick();
  }

  /** @param {Document} page */
  #draw(page) {
    const sent = find(page, "#day", HTMLElement);
    const hasChanged = sent.innerHTML !== this.#markup;
    this.#take(sent);
    if (page.title !== document.title) setText(find(document, "#announcement", HTMLElement), page.title);
    document.title = page.title;
    if (!hasChanged) return;
    const links = () => [...this.section.querySelectorAll("a")];
    const focused = links().findIndex((link) => link.matches(":focus"));
    this.section.replaceChildren(...sent.childNodes);
    links()[focused]?.focus({ preventScroll: true });
  }
}

/** Behind a proxy, only the browser knows the whole address. */
function enableSubscribing() {
  const field = document.querySelector("#feed");
  if (!(field instanceof HTMLInputElement)) return;
  field.value = new URL(field.dataset.relative ?? "", location.href).href;
  field.addEventListener("focus", () => field.select());
  const button = find(document, "#subscribe button", HTMLButtonElement);
  // A browser has a clipboard for scripts only on HTTPS and on localhost.
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", () => {
    navigator.clipboard.writeText(field.value).then(
      () => setText(button, "Copied"),
      () => field.focus(),
    );
  });
}

hideToken();
new DayPage();
enableSubscribing();
registerWorker();
// A trip's page may have left entries in the history that a browser takes for this same document's.
const { search } = location;
window.addEventListener("popstate", () => location.search !== search && location.reload());
