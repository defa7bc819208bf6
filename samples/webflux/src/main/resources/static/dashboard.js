// Joins the page to the API. Text from the server only ever goes into textContent.

import { Chart } from "./chart.js";

const RETRY_MILLIS = 2000;

const element = (id) => document.getElementById(id);
const pathOf = (name) => `api/series/${encodeURIComponent(name)}`;
const picker = element("series");
const chart = new Chart(element("chart"));
let watched = null;
let streams = [];

function format(number) {
  if (number == null) return "no data";
  const size = Math.abs(number);
  const notation = size >= 1e12 || (size > 0 && size < 1e-4) ? "scientific" : "standard";
  const digits = size < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 };
  return Number(number).toLocaleString("en", { notation, ...digits });
}

function showMarks({ high, low, allTimeHigh, summary, quantiles }) {
  const { mean, stdev, count } = summary ?? {};
  const { 0.5: p50, 0.99: p99 } = quantiles ?? {};
  for (const [id, number] of Object.entries({ high, p99, p50, low, allTimeHigh, mean, stdev, count })) {
    element(id).textContent = format(number);
  }
}

function showRoutes(routes) {
  const rows = Object.entries(routes).map(([route, { peak, p50, p99, perSecond }]) => {
    const row = document.createElement("tr");
    for (const text of [route, ...[peak, p99, p50, perSecond].map(format)]) row.insertCell().textContent = text;
    return row;
  });
  element("routes").replaceChildren(...rows);
}

function showConnection(live) {
  element("connection").textContent = live ? "live" : "reconnecting";
  element("connection").classList.toggle("live", live);
}

function disconnect() {
  streams.forEach((stream) => stream.close());
  streams = [];
}

function listen(path, onData) {
  const stream = new EventSource(path);
  stream.onmessage = (event) => onData(JSON.parse(event.data));
  // An EventSource gives up for good on a 404, as after a restart, so refresh reconnects instead.
  stream.onerror = () => {
    disconnect();
    showConnection(false);
    chart.addGap();
  };
  return stream;
}

function watch(name) {
  if (name === watched && streams.length > 0) return;
  disconnect();
  if (name !== watched) chart.clear();
  watched = picker.value = name;
  streams = [
    listen(`${pathOf(name)}/new-highs`, (point) => chart.addNewHigh(point)),
    listen(`${pathOf(name)}/changes`, (change) => {
      showConnection(true);
      showMarks(change);
      chart.addChange(change);
    }),
  ];
}

async function refresh(wanted) {
  try {
    const names = await (await fetch("api/series")).json();
    if (names.join("\n") !== [...picker.options].map((option) => option.value).join("\n")) {
      picker.replaceChildren(...names.map((name) => new Option(name, name)));
      picker.value = watched;
    }
    watch([wanted, watched, "heap-mb", names[0]].find((name) => names.includes(name)));
    showRoutes(await (await fetch("api/routes")).json());
  } catch {
    if (streams.length === 0) showConnection(false);
  }
}

// Sends a request about a series, and shows any refusal after the words in `failure`.
async function request(name, options, failure) {
  element("problem").textContent = "";
  try {
    const response = await fetch(pathOf(name), options);
    if (!response.ok) throw new Error((await response.json()).detail ?? response.statusText);
    await refresh(name);
  } catch (error) {
    element("problem").textContent = `${failure}: ${error.message}`;
  }
}

picker.onchange = () => watch(picker.value);

element("delete").onclick = () => request(picker.value, { method: "DELETE" }, "Not deleted");

element("send").onsubmit = (event) => {
  event.preventDefault();
  const body = JSON.stringify([element("value").valueAsNumber]);
  const headers = { "Content-Type": "application/json" };
  request(element("target").value, { method: "POST", headers, body }, "Not sent");
};

refresh();
setInterval(refresh, RETRY_MILLIS);
