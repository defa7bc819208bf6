// Joins the page's controls to its parts. Text from the server only ever goes into textContent.

import { formatDuration } from "./format.js";
import { markLatencyStale, refreshLatency } from "./latency.js";
import { SeriesView } from "./series.js";
import { NoAnswer, call, seriesPath } from "./server.js";

const REFRESH_MILLIS = 2000;

const element = (id) => document.getElementById(id);
const picker = element("series");
const view = new SeriesView();
let names = [];
let problem = null;

function watch(name) {
  history.replaceState(null, "", `?series=${encodeURIComponent(name)}`);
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

function showProblem(error, outcome) {
  problem = error;
  element("problem").textContent = error ? `${outcome}: ${error.message}` : "";
}

async function refreshSeries() {
  try {
    const { windowMillis, hasPeers } = await call("page/settings");
    element("window").textContent = `In the last ${formatDuration(windowMillis)}`;
    element("scope").hidden = !hasPeers;
    names = await call("api/series");
  } catch {
    // The view has its own connection, and says so if that is lost too.
    return;
  }
  showNames();
  view.reconnect(names);
  if (problem instanceof NoAnswer) showProblem(null);
}

// Runs a request, and shows any failure after the words in `outcome`.
async function attempt(outcome, request) {
  showProblem(null);
  try {
    await request();
  } catch (error) {
    showProblem(error, outcome);
  }
}

// The next round waits for this one, so that a slow server is not asked more and more.
async function repeat(task) {
  await task();
  setTimeout(() => repeat(task), REFRESH_MILLIS);
}

picker.onchange = () => {
  showProblem(null);
  watch(picker.value);
};

element("scope").onchange = () => {
  markLatencyStale(true);
  refreshLatency();
};

element("delete").onclick = () => {
  const name = view.name;
  element("question").textContent = `Delete the series “${name}” and all its values?`;
  element("confirm").onclick = () => attempt("Not deleted", () => call(seriesPath(name), { method: "DELETE" }));
  element("confirmation").showModal();
};

element("send").oninput = () => showProblem(null);

element("send").onsubmit = (event) => {
  event.preventDefault();
  const name = element("target").value.trim();
  const body = JSON.stringify([element("value").valueAsNumber]);
  attempt("Not sent", async () => {
    await call(seriesPath(name), { method: "POST", headers: { "Content-Type": "application/json" }, body });
    watch(name);
  });
};

watch(new URLSearchParams(location.search).get("series") || "heap-mb");
repeat(refreshSeries);
repeat(refreshLatency);
