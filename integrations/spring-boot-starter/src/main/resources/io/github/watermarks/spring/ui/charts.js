// The two charts of a route, and what chooses their figures and lines.

import { Chart } from "./chart.js";
import { lineClass } from "./colours.js";
import { byId, create, setText, showEach, showOptions } from "./dom.js";
import { percentilesOf } from "./figures.js";
import { choose, showRange } from "./range.js";
import { change, currentView } from "./view.js";

const NO_HISTORY =
  "There is no history yet. The first point comes after one watermarks.history.step, unless history is switched off.";

const listener = { onRange: choose, onLine: setShown };
const latency = new Chart(byId("latency-chart"), listener);
const traffic = new Chart(byId("traffic-chart"), listener);

export function showCharts(instances, { alerts, windows, time }, view) {
  const newest = instances.map(({ history }) => history?.at(-1)).find(Boolean);
  const figures = [...percentilesOf(newest), "max"];
  const figure = figures.includes(view.latency) ? view.latency : (figures.at(-2) ?? "max");
  const firsts = instances.map(({ history }) => Date.parse(history?.[0]?.at ?? time));
  const shown = { range: showRange(view, Math.min(...firsts), Date.parse(time)), hidden: view.hide, alerts };
  showOptions(byId("latency-figure"), figures, figure);
  byId("traffic-figure").value = view.traffic;
  setText(byId("traffic-title"), `Traffic, in requests per ${windows[0]}`);
  latency.show(instances, figure, shown);
  traffic.show(instances, view.traffic, shown);
  showSwitches(instances, view.hide);
  setText(byId("chart-note"), newest ? noteOf(instances, windows[0]) : NO_HISTORY);
}

function noteOf(instances, shortest) {
  const others = new Set(
    instances.flatMap(({ history = [] }) => history.map(({ window = "an unknown window" }) => window)),
  );
  others.delete(shortest);
  return [
    `Each point is of the ${shortest} that ended then.`,
    others.size > 0 && `Those from before the windows were changed are of ${[...others].join(" or ")}.`,
    "A gap means that no request ended, or that the instance was down. A band is an alert. Drag to zoom.",
  ]
    .filter(Boolean)
    .join(" ");
}

// The legend takes no keys, so these do the same.
function showSwitches(instances, hidden) {
  showEach(
    byId("lines"),
    instances.map(({ instanceName }) => instanceName),
    String,
    (name) => {
      const box = Object.assign(create("input"), { type: "checkbox", onchange: () => setShown(name, box.checked) });
      return create("label", "", box, create("i", lineClass(name)), name);
    },
    (label, name) => (label.firstChild.checked = !hidden.includes(name)),
  );
}

function setShown(name, isShown) {
  const others = currentView().hide.filter((each) => each !== name);
  change({ hide: isShown ? others : [...others, name] });
}

byId("latency-figure").onchange = (event) => change({ latency: event.target.value });
byId("traffic-figure").onchange = (event) => change({ traffic: event.target.value });
