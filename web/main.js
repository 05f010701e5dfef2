// The server renders a page that works as it is. This adds what needs a script.

import { hideToken } from "./connection.js";
import { registerWorker } from "./offline.js";
import { Page } from "./page.js";

hideToken();
new Page();
registerWorker();
