// Asking the server for a page, and telling the traveller why that has failed.

import { age } from "./clock.js";
import { make, setText } from "./dom.js";

/** @typedef {{kind: "outage" | "token" | "refusal", reason?: string}} Failure */

export const RETRY_AFTER = 10_000;
export const LONGEST_WAIT = 20_000;

/** The server has set a cookie, and a bookmark that is shared must not give the token away. */
export function hideToken() {
  const address = new URL(location.href);
  if (!address.searchParams.has("token")) return;
  address.searchParams.delete("token");
  history.replaceState(history.state, "", address);
}

/**
 * A page that refuses its question is a page too, and comes with the `refusal` that it shows first.
 * @param {string} address
 * @param {AbortSignal} signal
 * @returns {Promise<{page: Document, refusal: string | null} | Failure>}
 */
export async function fetchPage(address, signal) {
  try {
    const reply = await fetch(address, { signal });
    if (reply.status === 401) return { kind: "token" };
    if (reply.headers.get("content-type")?.includes("json") && reply.status < 500) {
      return { kind: "refusal", reason: (await reply.json()).detail };
    }
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    // A proxy or a hotel's network may answer with a page of its own.
    if (reply.status >= 500 || !page.querySelector("#answer, #day")) return { kind: "outage" };
    return { page, refusal: reply.ok ? null : (page.querySelector(".complaint b")?.textContent ?? "") };
  } catch {
    return { kind: "outage" };
  }
}

/** The line at the top of the screen. */
export class Banner {
  #words = make("span", {});
  /** It is kept from screen readers, which would read it out every minute. */
  #age = make("span", { "aria-hidden": "true" });
  #remedy = make("a", { href: "", "data-reload": "" }, "Enter the token");

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
  }

  /**
   * @param {Failure | null} failure
   * @param {{isOfAnother: boolean, age: number} | null} answer The one on screen, if there is one.
   */
  show(failure, answer) {
    if (!failure) return this.element.replaceChildren();
    const why = {
      outage: "The server cannot be reached. This page goes on trying.",
      token: "The server's token has changed.",
      refusal: `The server now refuses this question. ${failure.reason}`,
    }[failure.kind];
    setText(this.#words, answer?.isOfAnother ? `${why} Below is the answer from before.` : why);
    setText(this.#age, answer ? ` What you see is ${age(answer.age)}. ` : " ");
    this.#remedy.hidden = failure.kind !== "token";
    if (!this.element.hasChildNodes()) this.element.append(this.#words, this.#age, this.#remedy);
  }
}
