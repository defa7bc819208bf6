// One route: its charts, its figures on each instance, and its slowest requests.

import { Chart, lineClass } from "./chart.js";
import { byId, create, setText, showEach, showOptions } from "./dom.js";
import { columnsOf, percentilesOf, showFigures, windowsOf } from "./figures.js";
import { describe, formatNumber, formatTime } from "./format.js";
import { keyOf } from "./view.js";

const MOST_SLOWEST = 30;

const latency = new Chart(byId("latency-chart"));
const traffic = new Chart(byId("traffic-chart"));

// The answer also has the series that have further tags.
export function instancesOf(answer, { route, scope }) {
  const instances = answer.series.find((series) => keyOf(series) === keyOf(route))?.instances ?? [];
  return instances.filter(({ instanceName }) => scope !== "instance" || instanceName === answer.instanceName);
}

export function showRouteName(route) {
  const { title, rest } = describe(route);
  setText(byId("route-name"), `${title} ${rest}`.trim());
}

export function showRoute(instances, view, window, now) {
  byId("route-parts").hidden = instances.length === 0;
  setText(
    byId("no-route"),
    instances.length === 0 ? "Nothing is known of this route. It has had no requests lately." : "",
  );
  if (instances.length === 0) return;
  showCharts(instances, view, now);
  showInstances(instances, window);
  showSlowest(instances);
}

function showCharts(instances, view, now) {
  const newest = instances.map(({ history }) => history?.at(-1)).find(Boolean);
  const figures = [...percentilesOf(newest), "max"];
  const figure = figures.includes(view.latency) ? view.latency : (figures.at(-2) ?? "max");
  showOptions(byId("latency-figure"), figures, figure);
  byId("traffic-figure").value = view.traffic;
  latency.show(instances, figure, now);
  traffic.show(instances, view.traffic, now);
  const note = newest
    ? "Each point is of the shortest window that ended then. A gap means that no request ended, or that the instance was down."
    : "There is no history yet. The first point comes after one watermarks.history.step, unless history is switched off.";
  setText(byId("chart-note"), note);
}

function showInstances(instances, window) {
  const columns = columnsOf(instances);
  const table = byId("instance-table");
  showEach(
    table.tHead.rows[0] ?? table.tHead.insertRow(),
    [{ key: "instance", label: "Instance" }, ...columns],
    ({ key }) => key,
    ({ label }) => Object.assign(create("th", "", label), { scope: "col" }),
    (heading, { isWide }) => (heading.className = isWide ? "wide" : ""),
  );
  showEach(
    table.tBodies[0],
    [...instances.entries()],
    ([i, { instanceName }]) => `${i} ${instanceName}`,
    ([i, { instanceName }]) =>
      create("tr", "", Object.assign(create("th", "", create("i", lineClass(i)), instanceName), { scope: "row" })),
    (row, [, { windows }]) => showFigures(row, columns, windows[window]),
  );
}

function showSlowest(instances) {
  const requests = instances
    .flatMap(({ instanceName, slowest = [] }) => slowest.map((request) => ({ instanceName, ...request })))
    .sort((a, b) => b.millis - a.millis)
    .slice(0, MOST_SLOWEST);
  showEach(byId("slowest"), requests, JSON.stringify, makeRequest);
  const longest = windowsOf(instances).at(-1) ?? "window";
  setText(byId("no-slowest"), requests.length === 0 ? `None was kept in the last ${longest}.` : "");
}

function makeRequest({ instanceName, at, millis, outcome, url = "", traceId }) {
  const trace = create("span", "trace");
  if (traceId) {
    const id = create("code", "", traceId);
    const button = Object.assign(create("button", "", "Copy"), {
      ariaLabel: `Copy the trace id ${traceId}`,
      onclick: () => copy(id),
    });
    trace.append(id, button);
  }
  return create(
    "li",
    "",
    create("strong", "", `${formatNumber(millis)} ms`),
    create("span", "url", url),
    create("span", "quiet", `${instanceName} · ${formatTime(at)} · ${outcome.toLowerCase().replace("_", " ")}`),
    trace,
  );
}

// A page that is served over plain HTTP has no navigator.clipboard.
async function copy(element) {
  let copied = true;
  try {
    await navigator.clipboard.writeText(element.textContent);
  } catch {
    getSelection().selectAllChildren(element);
    copied = document.execCommand("copy");
  }
  setText(
    byId("copied"),
    copied ? `Copied ${element.textContent}` : "The trace id is selected. Copy it with your keyboard.",
  );
}
