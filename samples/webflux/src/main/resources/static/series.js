// The watched series: its chart, its figures, and the words that say whether they are current.

import { Chart } from "./chart.js";
import { formatExact, formatNumber, formatTime } from "./format.js";
import { listen } from "./server.js";

const element = (id) => document.getElementById(id);

const STATES = {
  connecting: { label: "connecting", notice: "" },
  live: { label: "live", notice: "" },
  lost: { label: "no connection", notice: "The server does not answer, so anything here is out of date." },
  unknown: { label: "no such series", notice: "There is no series of this name. Send a value to make it." },
  gone: { label: "no such series", notice: "This series has been deleted, or was lost in a restart." },
};

export class SeriesView {
  name = null;
  #state = "connecting";
  #chart = new Chart(element("chart"));
  #stopListening = null;
  #allTimeHigh = null;
  #wasSeen = false;

  watch(name) {
    if (name === this.name && this.#stopListening) return;
    this.name = element("name").textContent = name;
    this.#wasSeen = false;
    this.#clear();
    this.#show("connecting");
    this.#connect();
  }

  // Takes the names that the server has now. It never moves to another series.
  reconnect(names) {
    if (!this.#stopListening && (this.#state === "lost" || names.includes(this.name))) this.#connect();
  }

  // While a series exists, its own connection tells whether the server is there.
  onNoAnswer() {
    if (!this.#stopListening) this.#show("lost");
  }

  #connect() {
    this.#stopListening?.();
    this.#stopListening = listen(this.name, {
      change: (change) => this.#onChange(change),
      newHigh: (point) => this.#chart.addNewHigh(point),
      gone: () => {
        this.#stopListening = null;
        this.#clear();
        // So that sending a value does make it, as the notice says.
        if (!this.#wasSeen && this.#state === "connecting") element("target").value = this.name;
        this.#show(this.#wasSeen ? "gone" : "unknown");
      },
      lost: () => {
        this.#stopListening = null;
        this.#chart.addGap();
        this.#show("lost");
      },
    });
  }

  #onChange(change) {
    const { high, low, allTimeHigh, summary, quantiles, lastNewHigh } = change;
    // An all-time high only falls if the series was made anew or lost values while there was no connection.
    if ((allTimeHigh ?? -Infinity) < (this.#allTimeHigh ?? -Infinity)) this.#clear();
    this.#wasSeen = true;
    this.#allTimeHigh = allTimeHigh;

    for (const [id, value] of Object.entries({ high, low, allTimeHigh })) element(id).textContent = formatExact(value);
    const figures = { p50: quantiles?.["0.5"], p99: quantiles?.["0.99"], mean: summary?.mean };
    for (const [id, number] of Object.entries(figures)) element(id).textContent = formatNumber(number, high - low);
    element("stdev").textContent = formatNumber(summary?.stdev, 0, 3);
    element("count").textContent = formatNumber(summary?.count);
    this.#chart.addChange(change);
    element("newHigh").textContent = formatExact(lastNewHigh?.value);
    element("newHighTime").textContent = lastNewHigh ? formatTime(lastNewHigh.time) : "–";
    if (lastNewHigh) this.#chart.addNewHigh(lastNewHigh);
    this.#show("live");
  }

  #clear() {
    this.#allTimeHigh = null;
    this.#chart.clear();
    for (const figure of element("marks").querySelectorAll("dd")) figure.textContent = "–";
  }

  #show(state) {
    if (state === this.#state && state === "live") return;
    this.#state = state;
    element("connection").textContent = STATES[state].label;
    element("connection").className = state;
    element("notice").textContent = STATES[state].notice;
    element("delete").disabled = state !== "live";
    for (const id of ["marks", "chart"]) element(id).classList.toggle("stale", state === "lost");
  }
}
