// An answer on the page, kept true as time passes: its countdown, its present step, and the age of its live data.

import { age, ahead, GOING, MINUTE } from "./clock.js";
import { find, make, setText } from "./dom.js";
import { entry, setEntry } from "./memory.js";

/** The server takes no predictions from a file that is older than this. */
const LIVE_FOR = 10 * MINUTE;

/**
 * Times are the server's, in Unix milliseconds.
 * @typedef {object} Facts
 * @property {number} now When it was rendered.
 * @property {string | null} [id] A journey that has left without the traveller has none.
 * @property {number} [leave]
 * @property {number} [arrive]
 * @property {{at: number, time: string, words: string}[]} [cues] What to do on the way, in order.
 * @property {boolean} [isStranded] The journey has broken on the way, and there is no other as yet.
 */

export class AnswerView {
  /** @type {(toggled: string, isUndone: boolean) => void} */
  onToggle = () => {};
  /** @type {Facts} */
  facts = { now: 0 };

  #receivedAt = 0;
  /** As the server sent it, less the age of the live data. */
  #markup = "";
  /** How many of the times to leave and to arrive had passed at the last tick. */
  #stage = 0;
  #countdown = make("p", { class: "countdown", role: "timer" });
  #oldData = make("p", { class: "note pressing" });

  /**
   * @param {HTMLElement} section
   * @param {import("./map.js").MapView | null} map
   * @param {number} receivedAt On this device's clock.
   */
  constructor(section, map, receivedAt) {
    this.section = section;
    this.map = map;
    this.#markup = markupOf(section);
    this.#takeFacts(section, receivedAt);
    this.#enhance();
    section.addEventListener("change", ({ target }) => {
      if (!(target instanceof HTMLInputElement && target.dataset.toggled)) return;
      this.onToggle(target.dataset.toggled, target.checked === target.defaultChecked);
    });
  }

  isShown() {
    return !this.section.hidden;
  }

  hasBegun() {
    return Boolean(this.facts.id) && this.#stage > 0;
  }

  /** How long ago the server sent it. */
  age() {
    return Date.now() - this.#receivedAt;
  }

  /** With nothing that could change it, it is not asked for again. */
  refreshAfter() {
    return 1000 * Number(this.section.dataset.refresh) || Infinity;
  }

  bringIntoView() {
    const heading = find(this.section, "h1", HTMLElement);
    heading.tabIndex = -1;
    heading.focus({ preventScroll: true });
    for (const scroller of [window, this.section]) scroller.scrollTo({ top: 0, behavior: "instant" });
  }

  /**
   * @param {HTMLElement} sent
   * @param {boolean} isNew Whether it is for another address.
   */
  replace(sent, isNew) {
    const { section } = this;
    this.#takeFacts(sent, Date.now());
    section.hidden = sent.hidden;
    section.dataset.refresh = sent.dataset.refresh ?? "";
    // Mostly only the age changes, and then nothing that is being read or tapped is disturbed.
    if (!isNew && markupOf(sent) === this.#markup) {
      section.querySelector(".age")?.replaceWith(sent.querySelector(".age") ?? "");
      return;
    }
    this.#markup = markupOf(sent);
    const controls = () => [...section.querySelectorAll("a, button, input, summary")];
    const focused = document.activeElement ? controls().indexOf(document.activeElement) : -1;
    const opened = [...section.querySelectorAll("details")].map((details) => details.open && !isNew);
    section.replaceChildren(...sent.childNodes);
    for (const [index, details] of section.querySelectorAll("details").entries()) details.open = opened[index] ?? false;
    this.#enhance();
    const control = controls()[focused];
    if (control instanceof HTMLElement) control.focus({ preventScroll: true });
  }

  /** @returns {boolean} Whether the journey has just begun or ended, which the server words differently. */
  tick() {
    if (!this.isShown()) return false;
    const now = this.facts.now + this.age();
    const before = this.#stage;
    this.#stage = this.#stageAt(now);
    this.#countDown(now);
    this.#ageLiveData(now);
    return this.#stage > before && Boolean(this.facts.id);
  }

  /** @param {number} now */
  #stageAt(now) {
    // Times come rounded down to the second.
    return [this.facts.leave, this.facts.arrive].filter((time) => time !== undefined && time + 1000 <= now).length;
  }

  /**
   * @param {HTMLElement} sent
   * @param {number} receivedAt
   */
  #takeFacts({ dataset }, receivedAt) {
    this.facts = JSON.parse(dataset.facts ?? '{"now": 0}');
    this.#receivedAt = receivedAt;
    this.#stage = this.#stageAt(this.facts.now);
  }

  #enhance() {
    if (!this.isShown()) return;
    find(this.section, "h1", HTMLElement).after(this.#countdown, this.#oldData);
    this.#keepBreakage();
    if (this.map) enableSteps(this.section, this.map);
  }

  /** The server tells once what broke, and from then on follows the new journey. The traveller may not have looked. */
  #keepBreakage() {
    const told = this.section.querySelector(".breakage b")?.textContent;
    if (told) return setEntry({ breakage: told });
    const { breakage } = entry();
    if (!breakage) return;
    const button = make("button", { type: "button" }, "Got it");
    const words = make("p", {}, "The plan has changed. ", make("b", {}, breakage));
    const notice = make("div", { class: "bad-news breakage" }, words, button);
    button.addEventListener("click", () => {
      setEntry({ breakage: undefined });
      notice.remove();
    });
    this.section.prepend(notice);
  }

  /** @param {number} now */
  #countDown(now) {
    const { id, leave = NaN, cues = [] } = this.facts;
    const steps = [...this.section.querySelectorAll(".steps > li:not(.call)")].filter(
      (step) => step instanceof HTMLElement,
    );
    const starts = (/** @type {HTMLElement} */ step) => Number(step.dataset.starts);
    const present = this.hasBegun() ? steps.filter((step) => starts(step) <= now).length - 1 : -1;
    for (const [index, step] of steps.entries()) {
      step.classList.toggle("done", index < present);
      if (index === present) step.setAttribute("aria-current", "step");
      else step.removeAttribute("aria-current");
    }
    const next = cues.find(({ at }) => at > now);
    const left = (this.hasBegun() && next ? next.at : leave) - now;
    this.#countdown.hidden = !id || this.#stage > 1 || left > 48 * 60 * MINUTE;
    this.#countdown.classList.toggle("urgent", left < (this.hasBegun() ? 2 : 5) * MINUTE);
    const isGoing = Math.abs(now - leave) < GOING;
    if (!this.hasBegun() || !next) return setText(this.#countdown, isGoing ? "Go now" : ahead(left));
    setText(this.#countdown, `${isGoing ? "Go now. " : ""}Next, at ${next.time} (${ahead(left)}): ${next.words}`);
  }

  /** @param {number} now */
  #ageLiveData(now) {
    let hasGrownOld = false;
    for (const words of this.section.querySelectorAll("[data-stamp]")) {
      const stamp = 1000 * Number(words.getAttribute("data-stamp"));
      if (stamp <= now) setText(words, age(now - stamp));
      // Of a file that was old already, the server has said so.
      hasGrownOld ||= now - stamp > LIVE_FOR && this.facts.now - stamp <= LIVE_FOR;
    }
    this.section.classList.toggle("live-is-old", hasGrownOld);
    this.#oldData.hidden = !hasGrownOld;
    setText(this.#oldData, "The live data is out of date, so delays may have changed since these steps were planned.");
  }
}

/** @param {HTMLElement} section */
function markupOf(section) {
  const copy = /** @type {HTMLElement} */ (section.cloneNode(true));
  for (const part of copy.querySelectorAll(".age, noscript")) part.remove();
  return copy.innerHTML;
}

/**
 * Each ride and walk gets a button that shows it on the map.
 * @param {HTMLElement} section
 * @param {import("./map.js").MapView} map
 */
function enableSteps(section, map) {
  const steps = [...section.querySelectorAll(".steps :is(.ride, .walk)")];
  const buttons = steps.map((step, index) => {
    const label = `Show step ${index + 1} on the map`;
    const pressed = String(index === map.shownLeg);
    const button = make("button", { class: "marker", "aria-label": label, "aria-pressed": pressed }, `${index + 1}`);
    find(step, ".marker", HTMLElement).replaceWith(button);
    step.addEventListener("click", ({ target }) => {
      if (!(target instanceof Element && target.closest("details"))) map.showLeg(index === map.shownLeg ? null : index);
    });
    return button;
  });
  map.stepTexts = steps.map((step) => {
    const parts = [...find(step, ".what", HTMLElement).childNodes].filter((part) => part.nodeName !== "DETAILS");
    const own = parts.filter((part) => part.nodeName !== "SPAN").map((part) => part.textContent);
    return `${step.querySelector(".time")?.textContent} ${own.join("").trim()}`;
  });
  map.onLegShown = () => {
    for (const [index, button] of buttons.entries())
      button.setAttribute("aria-pressed", String(index === map.shownLeg));
  };
}
