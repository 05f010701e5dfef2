// An answer on the page: its countdown, its steps on the map, and asking again while it is open.

import { find, make } from "./dom.js";

const MINUTE = 60_000;

/** With no live data or calendar, a page that one comes back to after this long is asked for again. */
const STALE_AFTER = 5 * MINUTE;

/** A journey that has begun stays on the page until this long after it should have ended. */
const LINGER = 30 * MINUTE;

const LONGEST_WAIT = 20_000;

/** page.css has this width too. */
const WIDE = matchMedia("(min-width: 66rem)");

export class AnswerView {
  #askedAt = 0;
  #triedAt = 0;
  /** On this device's clock, but counted from the server's. They are NaN with no journey. */
  #leaveAt = NaN;
  #arriveAt = NaN;
  /** As the server sent it, less the age of the live data. */
  #markup = "";
  #isAsking = false;
  #countdown = make("p", { class: "countdown", role: "timer" });

  /**
   * @param {HTMLElement} section
   * @param {import("./map.js").MapView | null} map
   */
  constructor(section, map) {
    this.section = section;
    this.map = map;
    this.content = find(section, ".content", HTMLElement);
    this.#markup = markupOf(this.content);
    this.#takeTimes(section);
    this.#enhance();
    this.content.addEventListener("change", ({ target }) => {
      if (target instanceof HTMLElement && target.dataset.toggled) location.assign(target.dataset.toggled);
    });
    // A page that one goes back to must show the ticks that its answer is for.
    window.addEventListener("pageshow", () => {
      for (const tick of this.content.querySelectorAll("input")) tick.checked = tick.defaultChecked;
    });
    WIDE.addEventListener("change", () => this.#placeMap());
    document.addEventListener("visibilitychange", () => this.#tick(STALE_AFTER));
    window.addEventListener("pageshow", () => this.#tick(STALE_AFTER));
    setInterval(() => this.#tick(Infinity), 1000);
    this.#tick(Infinity);
  }

  /** @param {number} staleAfter For a page with no live data or calendar. */
  #tick(staleAfter) {
    const left = this.#leaveAt - Date.now();
    const wasAhead = this.#leaveAt >= this.#askedAt;
    this.#countdown.hidden = !(wasAhead && left < 48 * 60 * MINUTE);
    this.#countdown.classList.toggle("urgent", left < 5 * MINUTE);
    if (left >= 0) {
      this.#countdown.textContent = inWords(Math.floor(left / MINUTE));
    } else if (!this.#countdown.querySelector("a")) {
      const again = make("a", { href: location.search }, "Ask again");
      this.#countdown.replaceChildren("That time has passed, so these steps are no longer updated. ", again);
    }
    // Asking again would plan from the start, and whoever has left still needs these steps.
    const isUnderWay = wasAhead && left < 0 && Date.now() < this.#arriveAt + LINGER;
    const pause = 1000 * Number(this.section.dataset.refresh) || staleAfter;
    if (!document.hidden && !isUnderWay && !this.#isAsking && Date.now() - this.#triedAt >= pause) this.#askAgain();
  }

  async #askAgain() {
    const connection = find(this.section, ".connection", HTMLElement);
    this.#isAsking = true;
    try {
      const reply = await fetch(location.href, { signal: AbortSignal.timeout(LONGEST_WAIT) });
      // The appointment is gone and no other can be planned for, which the new page explains.
      if (reply.status === 400 && this.content.querySelector(".appointment")) return location.reload();
      this.#adopt(new DOMParser().parseFromString(await reply.text(), "text/html"));
      connection.textContent = "";
    } catch {
      const since = new Date(this.#askedAt).toLocaleTimeString([], { timeStyle: "short" });
      const warning = `This page cannot be updated just now. It shows what was known at ${since}.`;
      if (connection.textContent !== warning) connection.textContent = warning;
    }
    this.#triedAt = Date.now();
    this.#isAsking = false;
  }

  /**
   * It throws if the page holds no answer.
   * @param {Document} page
   */
  #adopt(page) {
    const section = find(page, "#answer", HTMLElement);
    const content = find(section, ".content", HTMLElement);
    const figure = this.map && find(page, "#map", HTMLElement);
    this.#takeTimes(section);
    // Mostly only the age changes, and then nothing that is being read or tapped is disturbed.
    if (markupOf(content) === this.#markup) {
      this.content.querySelector(".age")?.replaceChildren(content.querySelector(".age")?.textContent ?? "");
      return;
    }
    this.#markup = markupOf(content);
    const controls = () => [...this.content.querySelectorAll("a, button, canvas, summary")];
    const focused = document.activeElement ? controls().indexOf(document.activeElement) : -1;
    this.content.replaceChildren(...content.childNodes);
    if (figure) this.map?.setLegs(figure);
    this.#enhance();
    const control = controls()[focused];
    if (control instanceof HTMLElement) control.focus({ preventScroll: true });
    if (page.title !== document.title) find(this.section, ".announcement", HTMLElement).textContent = page.title;
    document.title = page.title;
  }

  /** @param {HTMLElement} section */
  #takeTimes({ dataset }) {
    this.#askedAt = Date.now();
    this.#triedAt = this.#askedAt;
    this.#leaveAt = this.#askedAt + 1000 * Number(dataset.leave);
    this.#arriveAt = this.#askedAt + 1000 * Number(dataset.arrive);
  }

  #enhance() {
    find(this.content, "h1", HTMLElement).after(this.#countdown);
    this.#placeMap();
    if (this.map) enableSteps(this.content, this.map);
  }

  /** In one column, the map comes before the charts. Side by side, it has a column of its own. */
  #placeMap() {
    const timeline = this.content.querySelector(".timeline");
    if (!this.map) return;
    if (timeline && !WIDE.matches) timeline.before(this.map.figure);
    else this.section.after(this.map.figure);
  }
}

/** @param {HTMLElement} content */
function markupOf(content) {
  return content.innerHTML.replace(content.querySelector(".age")?.outerHTML ?? "", "");
}

/** @param {number} minutes */
function inWords(minutes) {
  if (minutes === 0) return "Go now";
  return minutes < 60 ? `in ${minutes} min` : `in ${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * Each ride and walk gets a button that shows it on the map.
 * @param {HTMLElement} content
 * @param {import("./map.js").MapView} map
 */
function enableSteps(content, map) {
  const steps = [...content.querySelectorAll(".steps :is(.ride, .walk)")];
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
  map.onLegShown = () => {
    for (const [index, button] of buttons.entries()) button.ariaPressed = String(index === map.shownLeg);
  };
}
