// Joins the page's controls to its parts. Text from the server only ever goes into textContent.

import { formatDuration } from "./format.js";

import { SeriesView } from "./series.js";
import { NoAnswer, call, seriesPath } from "./server.js";

const REFRESH_MILLIS = 2000;

const element = (id) => document.getElementById(id);
const picker = element("series");
const view = new SeriesView();
let names = [];
let builtIn = [];
// Values go one at a time, so that they are stored in the order in which they were sent.
let sending = Promise.resolve();

function watch(name) {
  history.replaceState(null, "", `?series=${encodeURIComponent(name)}`);
  element("deleted").textContent = "";
  view.watch(name);
  showNames();
}

// The watched series stays in the list after it has gone, so that the picker shows no other.
function showNames() {
  const listed = names.includes(view.name) ? names : [view.name, ...names];
  if (listed.join("\n") !== [...picker.options].map((option) => option.value).join("\n")) {
    picker.replaceChildren(...listed.map((name) => new Option(name, name)));
  }
  if (picker.value !== view.name) picker.value = view.name;
}

function showProblem(words) {
  element("problem").textContent = words;
  element("banner").hidden = words === "";
}

async function refreshSeries() {
  try {
    const settings = await call("page/settings");
    element("window").textContent = `In the last ${formatDuration(settings.windowMillis)}`;
    builtIn = settings.builtIn;
    names = await call("api/series");
  } catch {
    view.onNoAnswer();
    return;
  }
  showNames();
  view.reconnect(names);
}

// Runs a request that changes something. With no answer, the server may yet carry it out.
async function attempt(done, request) {
  try {
    await request();
  } catch (error) {
    const unknown = `The server did not answer, so it is not known whether this was ${done}. Check before you try again.`;
    showProblem(error instanceof NoAnswer ? unknown : `Not ${done}: ${error.message}`);
  }
}

// The next round waits for this one, so that a slow server is not asked more and more.
async function repeat(task) {
  await task();
  setTimeout(() => repeat(task), REFRESH_MILLIS);
}

picker.onchange = () => {
  showProblem("");
  watch(picker.value);
};

element("dismiss").onclick = () => {
  showProblem("");
  picker.focus();
};

element("delete").onclick = () => {
  const name = view.name;
  showProblem("");
  element("question").textContent = `Delete the series “${name}” with its values and its records?`;
  element("confirm").onclick = () =>
    attempt("deleted", async () => {
      await call(seriesPath(name), { method: "DELETE" });
      // The button is about to be disabled, and would take the focus with it.
      picker.focus();
      const anew = builtIn.includes(name) ? " It is built in, so it starts anew at once." : "";
      element("deleted").textContent = `Deleted “${name}”, with its values, its all-time high and its gauges.${anew}`;
    });
  element("confirmation").showModal();
};

element("send").oninput = () => {
  showProblem("");
  element("sent").textContent = "";
};

// The second click of a double click may come after the first one's answer.
element("submit").onclick = (event) => event.detail <= 1;

element("send").onkeydown = (event) => !(event.repeat && event.key === "Enter");

element("send").onsubmit = (event) => {
  event.preventDefault();
  const name = element("target").value.trim();
  const value = element("value").valueAsNumber;
  element("sent").textContent = "";
  showProblem("");
  sending = sending.then(() => attempt("sent", () => send(name, value)));
};

async function send(name, value) {
  await call(seriesPath(name), {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify([value]),
  });
  element("sent").textContent = `Sent ${value} to ${name}.`;
  watch(name);
}

watch(new URLSearchParams(location.search).get("series") || "heap-mb");
repeat(refreshSeries);
