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

function showMarks({ high, low, allTimeHigh, summary }) {
  const { mean, stdev, count } = summary ?? {};
  for (const [id, number] of Object.entries({ high, low, allTimeHigh, mean, stdev, count })) {
    element(id).textContent = format(number);
  }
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
    watch([wanted, watched, "heap-mb"].find((name) => names.includes(name)));
  } catch {
    if (streams.length === 0) showConnection(false);
  }
}

async function send(name, value) {
  const response = await fetch(pathOf(name), {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify([value]),
  });
  if (!response.ok) throw new Error((await response.json()).detail ?? response.statusText);
  await refresh(name);
}

picker.onchange = () => watch(picker.value);

element("send").onsubmit = (event) => {
  event.preventDefault();
  element("problem").textContent = "";
  send(element("target").value, element("value").valueAsNumber).catch((error) => {
    element("problem").textContent = `Not sent: ${error.message}`;
  });
};

refresh();
setInterval(refresh, RETRY_MILLIS);
