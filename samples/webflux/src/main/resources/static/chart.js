// The live chart. Each line is a list of [epoch milliseconds, value], where null starts a gap.

import { formatNumber } from "./format.js";

const MIN_VISIBLE_MILLIS = 20_000;
const MAX_VISIBLE_MILLIS = 120_000;

// Above this, levels are drawn in a larger unit, since the distance between two could overflow.
const LARGEST_PLAIN = 1e15;

export class Chart {
  #plot;
  #lines;
  #cleared;
  #serverAhead = 0;
  #unit = 1;

  constructor(element) {
    const steps = { paths: uPlot.paths.stepped({ align: 1 }), width: 2, points: { show: false } };
    const dots = (size, fill) => ({ stroke: fill, paths: () => null, points: { show: true, size, fill } });
    const size = () => ({ width: element.clientWidth, height: element.clientWidth < 500 ? 240 : 360 });
    const options = {
      ...size(),
      ms: 1,
      cursor: { show: false },
      legend: { live: false },
      scales: { x: { range: () => [this.#now() - this.#visibleMillis(), this.#now()] } },
      axes: [
        { space: 80, values: "{HH}:{mm}:{ss}" },
        { size: widthOfLabels, values: (plot, ticks, axis, space, step) => labelsOf(ticks, step, this.#unit) },
      ],
      series: [
        {},
        // Wider, so that it shows where the others lie on it.
        { label: "high", stroke: "#c62828", ...steps, width: 6 },
        { label: "p99", stroke: "#6a1b9a", dash: [6, 4], ...steps },
        { label: "low", stroke: "#1565c0", ...steps },
        { label: "value", ...dots(4, "#55626e") },
        { label: "new high", ...dots(9, "#ef8f00") },
      ],
    };
    this.clear();
    this.#plot = new uPlot(
      options,
      options.series.map(() => []),
      element,
    );
    new ResizeObserver(() => this.#plot.setSize(size())).observe(element);
    setInterval(() => this.#draw(), 200);
  }

  clear() {
    this.#lines = { high: [], p99: [], low: [], value: [], newHigh: [] };
    this.#cleared = Date.now();
  }

  addChange({ time, high, low, quantiles, last }) {
    this.#serverAhead = time - Date.now();
    this.#step(this.#lines.high, time, high);
    this.#step(this.#lines.p99, time, quantiles?.["0.99"] ?? null);
    this.#step(this.#lines.low, time, low);
    if (last) add(this.#lines.value, last.time, last.value);
  }

  addNewHigh({ time, value }) {
    add(this.#lines.newHigh, time, value);
  }

  // Nothing is known of the marks while there is no connection.
  addGap() {
    const { high, p99, low } = this.#lines;
    for (const line of [high, p99, low]) this.#step(line, this.#now(), null);
  }

  #now() {
    return Date.now() + this.#serverAhead;
  }

  #visibleMillis() {
    return Math.min(Math.max(Date.now() - this.#cleared, MIN_VISIBLE_MILLIS), MAX_VISIBLE_MILLIS);
  }

  // A line is drawn only between points, so the old level needs one just before the step.
  #step(line, time, level) {
    if (line.length > 0) add(line, time - 0.5, line.at(-1)[1]);
    add(line, time, level);
  }

  #draw() {
    const now = this.#now();
    const { high, p99, low, value, newHigh } = this.#lines;
    for (const line of Object.values(this.#lines)) {
      // One point from before the left edge stays, for a step that began there.
      while (line.length > 1 && line[1][0] < now - MAX_VISIBLE_MILLIS) line.shift();
    }
    const untilNow = (line) =>
      line.length > 0 ? [...line, [Math.max(now, line.at(-1)[0] + 1), line.at(-1)[1]]] : line;
    const largest = Math.max(...Object.values(this.#lines).flatMap((line) => line.map(([, level]) => Math.abs(level))));
    this.#unit = largest > LARGEST_PLAIN ? 10 ** Math.floor(Math.log10(largest)) : 1;
    const columns = (line) => [
      line.map(([time]) => time),
      line.map(([, level]) => (level === null ? null : level / this.#unit)),
    ];
    this.#plot.setData(uPlot.join([untilNow(high), untilNow(p99), untilNow(low), value, newHigh].map(columns)));
  }
}

function labelsOf(ticks, step, unit) {
  return ticks.map((tick) => (Number.isFinite(tick * unit) ? formatNumber(tick * unit, step * unit, 1) : ""));
}

function widthOfLabels(plot, labels, axis) {
  plot.ctx.font = plot.axes[axis].font[0];
  const widths = (labels ?? []).map((label) => plot.ctx.measureText(label).width / devicePixelRatio);
  return Math.ceil(Math.max(30, ...widths)) + 20;
}

// Times have to rise, so of several points in one millisecond the latest stays.
function add(line, time, value) {
  if (line.length === 0 || time > line.at(-1)[0]) line.push([time, value]);
  else if (time === line.at(-1)[0]) line.at(-1)[1] = value;
}
