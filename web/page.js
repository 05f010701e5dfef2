// The page as a whole. Its address holds the question and the journey that is chosen. The server renders that
// address, and the form, the steps and the map are drawn from what it sends. Every change goes through `go`.

import { AnswerView } from "./answer.js";
import { MINUTE } from "./clock.js";
import { Banner, fetchPage, LONGEST_WAIT, RETRY_AFTER } from "./connection.js";
import { find, make } from "./dom.js";
import { TripForm } from "./form.js";
import { MapView } from "./map.js";
import { entry, loadJourney, setEntry, storeJourney } from "./memory.js";
import { forgetPage, keepPage } from "./offline.js";

/** With no live data or calendar, a page that one comes back to after this long is asked for again. */
const STALE_AFTER = 5 * MINUTE;

export class Page {
  /** The query whose reply is on screen. While it is not the address's, that is yet to come. */
  #shown = "";
  /** @type {AbortController | null} The one request whose reply will be used. */
  #request = null;
  /** @type {import("./connection.js").Failure | null} */
  #failure = null;
  #triedAt = Date.now();
  #keepsScroll = false;

  constructor() {
    const figure = document.querySelector("#map");
    /** @type {{at: number, search: string} | null} With no network, the service worker gives the last journey's page. */
    const kept = JSON.parse(document.body.dataset.kept ?? "null");
    const asSent = /** @type {Document} */ (document.cloneNode(true));
    this.banner = new Banner(find(document, "#connection", HTMLElement));
    this.map = figure instanceof HTMLElement ? new MapView(figure) : null;
    this.answer = new AnswerView(find(document, "#answer", HTMLElement), this.map, kept?.at ?? Date.now());
    this.form = this.#enableForm();
    if (kept) {
      if (asksTheSame(kept.search, location.search)) history.replaceState(history.state, "", kept.search);
      this.#shown = kept.search;
      this.#failure = { kind: "outage" };
      this.#load();
    } else {
      this.#offerJourneyUnderWay();
      this.#settle(asSent);
    }
    this.#listen();
    this.#tick();
  }

  /**
   * @param {string} search
   * @param {{keepsDraft?: boolean, keepsScroll?: boolean}} [manner]
   */
  go(search, { keepsDraft = false, keepsScroll = false } = {}) {
    const state = keepsDraft ? { draft: entry().draft } : {};
    // A second tap on the same thing is no second step to go back through.
    if (search === location.search) history.replaceState(state, "");
    else history.pushState(state, "", search || location.pathname);
    this.#open(keepsScroll);
  }

  /** @param {boolean} keepsScroll */
  #open(keepsScroll) {
    this.#keepsScroll = keepsScroll;
    this.#shown = "?nothing";
    this.#load();
  }

  #listen() {
    window.addEventListener("popstate", () => this.#open(false));
    document.addEventListener("click", (event) => this.#followLink(event));
    this.answer.onToggle = (toggled, isUndone) => {
      const [from, to] = isUndone ? [toggled, this.#question()] : [this.#question(), toggled];
      this.go(withChange(location.search, from, to, this.answer.hasBegun()), { keepsDraft: true, keepsScroll: true });
    };
    const comeBack = () => {
      const pause = Math.min(STALE_AFTER, this.#pause());
      if (!document.hidden && !this.#request && Date.now() - this.#triedAt >= pause && this.answer.isShown())
        this.#load();
    };
    document.addEventListener("visibilitychange", comeBack);
    window.addEventListener("pageshow", comeBack);
    window.addEventListener("online", () => this.#failure && this.#load());
    setInterval(() => this.#tick(), 1000);
  }

  /** @param {MouseEvent} event */
  #followLink(event) {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!link || opensElsewhere || event.defaultPrevented) return;
    if (link.origin !== location.origin || link.pathname !== location.pathname) return;
    if (link.hasAttribute("data-other-page")) return;
    event.preventDefault();
    if (link.hasAttribute("data-reload")) location.reload();
    else if (link.hash) this.form.bringIntoView();
    else this.go(link.search, { keepsDraft: link.closest("#answer") !== null });
  }

  #tick() {
    const hasMovedOn = this.answer.tick();
    const isDue = hasMovedOn || Date.now() - this.#triedAt >= this.#pause();
    if (isDue && !document.hidden && !this.#request) this.#load();
    const answer = { isOfAnother: this.#shown !== location.search, age: this.answer.age() };
    this.banner.show(this.#failure, this.answer.isShown() ? answer : null);
  }

  #pause() {
    return Math.min(this.answer.refreshAfter(), this.#failure ? RETRY_AFTER : Infinity);
  }

  /** Asks for the address as it is now. Any earlier request is dropped, so a late reply never overwrites a newer one. */
  async #load() {
    this.#request?.abort();
    const request = new AbortController();
    const isNew = this.#shown !== location.search;
    const main = find(document, "main", HTMLElement);
    this.#request = request;
    main.setAttribute("aria-busy", String(isNew && !this.#failure));
    const timer = setTimeout(() => request.abort(), LONGEST_WAIT);
    const reply = await fetchPage(location.href, request.signal);
    clearTimeout(timer);
    if (this.#request !== request) return;
    this.#request = null;
    this.#triedAt = Date.now();
    main.setAttribute("aria-busy", "false");
    if ("kind" in reply) {
      this.#failure = reply;
      if (reply.kind === "token") forgetPage();
    } else if (reply.page.querySelector("#day")) {
      // The bare address is the day's, which has a script of its own.
      return location.reload();
    } else if (reply.refusal !== null && !isNew) {
      // Whoever is on the way still needs the steps.
      this.#failure = { kind: "refusal", reason: reply.refusal };
    } else if (reply.page.body.dataset.folder !== document.body.dataset.folder) {
      // The server has other files or other scripts now. Nothing is lost, since the history's entry has it all.
      return location.reload();
    } else {
      this.#failure = null;
      this.#draw(reply.page, isNew);
    }
    this.#tick();
  }

  /**
   * @param {Document} page
   * @param {boolean} isNew Whether it is for another address than before, and not the same one afresh.
   */
  #draw(page, isNew) {
    const asSent = /** @type {Document} */ (page.cloneNode(true));
    // In a document that is parsed by a script, their fields would be real ones.
    for (const fallback of page.querySelectorAll("noscript")) fallback.remove();
    const isAnotherQuestion = page.body.dataset.question !== document.body.dataset.question;
    if (!isNew && page.title !== document.title) find(document, "#announcement", HTMLElement).textContent = page.title;
    document.title = page.title;
    document.body.className = page.body.className;
    document.body.dataset.question = page.body.dataset.question;
    find(document, "[rel=manifest]", HTMLElement).replaceWith(find(page, "[rel=manifest]", HTMLElement));
    find(document, ".intro", HTMLElement).replaceWith(find(page, ".intro", HTMLElement));

    this.answer.replace(find(page, "#answer", HTMLElement), isNew);
    if (this.map) {
      const before = find(document, this.answer.isShown() ? "#answer" : "#question", HTMLElement);
      if (before.nextElementSibling !== this.map.figure) before.after(this.map.figure);
      this.map.setLegs(find(page, "#map", HTMLElement));
    }
    if (isAnotherQuestion || page.querySelector(".complaint") || this.form.hasComplaints()) {
      const focused = document.activeElement?.id;
      this.form.element.replaceWith(find(page, "form", HTMLFormElement));
      this.form = this.#enableForm();
      if (focused && entry().draft) document.getElementById(focused)?.focus({ preventScroll: true });
    }
    this.#settle(asSent);
    if (isNew && !this.#keepsScroll && !this.form.isBeingEdited()) {
      if (this.answer.isShown()) this.answer.bringIntoView();
      else this.form.bringIntoView();
    }
  }

  #enableForm() {
    const form = new TripForm(find(document, "form", HTMLFormElement), this.map, this.answer.isShown());
    form.onSubmit = (search) => {
      // Going back to an answer shows its own question. Going back to a bare form shows what was typed into it.
      if (this.answer.isShown()) setEntry({ draft: undefined });
      this.go(search);
    };
    return form;
  }

  /**
   * Puts the journey that is now on screen into the address, so that it is the one that is asked about from now on.
   * @param {Document} asSent
   */
  #settle(asSent) {
    const { id, leave, arrive, isStranded } = this.answer.facts;
    if (this.answer.isShown() && !isStranded) history.replaceState(history.state, "", following(location.search, id));
    this.#shown = location.search;
    if (this.answer.isShown()) this.form.rememberTrip();
    this.form.listRecentTrips(find(document, "#recent", HTMLElement));
    if (id && leave && arrive) {
      storeJourney({ question: this.#question(), id, leave, arrive });
      keepPage(asSent, location.search);
    }
  }

  /** A phone closes pages as it likes, and an icon on its home screen opens the bare question. */
  #offerJourneyUnderWay() {
    const last = loadJourney();
    const { now, id } = this.answer.facts;
    const isOurs = last?.question === this.#question() && last.id !== id && !location.search.includes("follow=");
    if (!isOurs || !(last.leave < now && now < last.arrive)) return;
    const link = make(
      "a",
      { class: "button", href: following(location.search, last.id) },
      "On your way? Back to that journey",
    );
    this.answer.section.prepend(make("p", {}, link));
  }

  #question() {
    return `?${document.body.dataset.question}`;
  }
}

/**
 * The rest stays as it is written, which is easier to read than what `URLSearchParams` makes of it.
 * @param {string} search
 * @param {string | null | undefined} id
 */
function following(search, id) {
  const parts = search
    .slice(1)
    .split("&")
    .filter((part) => part && !part.startsWith("follow="));
  return `?${[...parts, ...(id ? [`follow=${id}`] : [])].join("&")}`;
}

/**
 * Whether an address is that of a kept journey, less the journey.
 * @param {string} kept
 * @param {string} search
 */
function asksTheSame(kept, search) {
  const question = (/** @type {string} */ text) => {
    const query = new URLSearchParams(text);
    for (const name of ["follow", "pick"]) query.delete(name);
    return String(query);
  };
  return question(kept) === question(search) && !search.includes("follow=");
}

/**
 * An address with the same change to what it ignores as leads `from` one question `to` another. So a second tick
 * that comes before the reply to the first does not undo it.
 * @param {string} search
 * @param {string} from
 * @param {string} to
 * @param {boolean} keepsJourney
 */
function withChange(search, from, to, keepsJourney) {
  const query = new URLSearchParams(search);
  for (const name of ["ignore", "no-call"]) {
    const [before, after] = [new URLSearchParams(from).getAll(name), new URLSearchParams(to).getAll(name)];
    const kept = query.getAll(name).filter((value) => after.includes(value) || !before.includes(value));
    query.delete(name);
    for (const value of new Set([...kept, ...after.filter((value) => !before.includes(value))]))
      query.append(name, value);
  }
  if (!keepsJourney) for (const name of ["follow", "pick"]) query.delete(name);
  return `?${query}`;
}
