// The server renders a page that works as it is. This adds what needs a script.

import { AnswerView } from "./answer.js";
import { find } from "./dom.js";
import { TripForm } from "./form.js";
import { MapView } from "./map.js";

// The server has set a cookie, and a bookmark that is shared must not give the token away.
const address = new URL(location.href);
if (address.searchParams.has("token")) {
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
}

const answer = document.querySelector("#answer");
const figure = document.querySelector("#map");
const map = figure instanceof HTMLElement ? new MapView(figure) : null;
const form = new TripForm(find(document, "form", HTMLFormElement), map);

if (answer instanceof HTMLElement) {
  form.rememberTrip();
  new AnswerView(answer, map);
}
form.listRecentTrips(find(document, "#recent", HTMLElement));
