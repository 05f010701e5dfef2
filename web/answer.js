// Keeps an answer's clock running, and ties its steps to the map.

import { find, make } from "./dom.js";

const MINUTE = 60_000;

/** A page that one comes back to after this long is asked for again. */
const STALE_AFTER = 5 * MINUTE;

/**
 * Counts from the server's clock, since the phone's may be in another zone, or wrong.
 * @param {HTMLElement} answer
 * @param {() => boolean} isBeingEdited
 */
export function countDown(answer, isBeingEdited) {
  const askedAt = Date.now();
  const renew = () => {
    if (!document.hidden && Date.now() - askedAt > STALE_AFTER && !isBeingEdited()) location.reload();
  };
  document.addEventListener("visibilitychange", renew);
  window.addEventListener("pageshow", renew);

  const lead = 1000 * Number(answer.dataset.secondsToLeave);
  if (!(lead >= 0 && lead < 48 * 60 * MINUTE)) return;
  const line = make("p", { class: "countdown", role: "timer" });
  find(answer, "h1", HTMLElement).after(line);
  const tick = () => {
    const left = askedAt + lead - Date.now();
    line.classList.toggle("urgent", left < 5 * MINUTE);
    if (left >= 0) {
      line.textContent = inWords(Math.floor(left / MINUTE));
    } else {
      line.replaceChildren("That time has passed. ", make("a", { href: location.search }, "Ask again"));
      clearInterval(timer);
    }
  };
  const timer = setInterval(tick, 1000);
  tick();
}

/** @param {number} minutes */
function inWords(minutes) {
  if (minutes === 0) return "Go now";
  return minutes < 60 ? `in ${minutes} min` : `in ${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * Each ride and walk gets a button that shows it on the map.
 * @param {HTMLElement} answer
 * @param {import("./map.js").MapView} map
 */
export function enableSteps(answer, map) {
  const steps = [...answer.querySelectorAll(".steps :is(.ride, .walk)")];
  const buttons = steps.map((step, index) => {
    const label = `Show step ${index + 1} on the map`;
    const button = make("button", { class: "marker", "aria-label": label, "aria-pressed": "false" }, `${index + 1}`);
    find(step, ".marker", HTMLElement).replaceWith(button);
    step.addEventListener("click", () => map.showLeg(button.ariaPressed === "true" ? null : index));
    return button;
  });
  map.onLegShown = (shown) => {
    for (const [index, button] of buttons.entries()) button.ariaPressed = String(index === shown);
  };
}

/**
 * In one column, the map comes before the charts. Side by side, it has a column of its own.
 * @param {HTMLElement} answer
 * @param {HTMLElement} figure
 */
export function keepMapNearSteps(answer, figure) {
  const isWide = matchMedia("(min-width: 66rem)");
  const place = () => {
    if (isWide.matches) answer.after(figure);
    else answer.querySelector(".timeline")?.before(figure);
  };
  isWide.addEventListener("change", place);
  place();
}
