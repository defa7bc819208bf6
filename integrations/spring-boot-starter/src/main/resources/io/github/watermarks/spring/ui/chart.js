// One figure over time, with a line for each instance.

import { formatNumber, formatTime } from "./format.js";

const COLOURS = 6;
const DASHES = [[], [6, 3], [2, 3]];
const LEAST_SPAN_MILLIS = 60_000;

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(name);

export const lineClass = (index) => `line-${index % COLOURS}`;

export class Chart {
  #element;
  #plot = null;
  #names = null;
  #range = [0, 1];

  constructor(element) {
    this.#element = element;
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(element);
    // The legend takes its colours once, so a new scheme needs a new plot.
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
      if (this.#plot) this.#draw(this.#plot.data);
    });
  }

  show(instances, figure, now) {
    const lines = instances.map((instance) => lineOf(instance, figure));
    this.#range = [Math.min(now - LEAST_SPAN_MILLIS, ...lines.map(([times]) => times[0] ?? now)), now];
    const data = uPlot.join(lines.length > 0 ? lines : [[[], []]]);
    const names = instances.map(({ instanceName }) => instanceName);
    if (JSON.stringify(names) === JSON.stringify(this.#names)) {
      this.#plot.setData(data);
    } else {
      this.#names = names;
      this.#draw(data);
    }
  }

  #draw(data) {
    this.#plot?.destroy();
    this.#plot = new uPlot(this.#options(), data, this.#element);
  }

  #size() {
    return { width: Math.max(this.#element.clientWidth, 100), height: 220 };
  }

  #options() {
    const axis = {
      stroke: () => colour("--quiet"),
      grid: { stroke: () => colour("--rule"), width: 1 },
      ticks: { show: false },
    };
    const clock = (time, step) => new Date(time).toLocaleTimeString("en-GB").slice(0, step < 60_000 ? 8 : 5);
    return {
      ...this.#size(),
      ms: 1,
      cursor: { y: false, drag: { x: false }, sync: { key: "route" } },
      scales: { x: { range: () => this.#range }, y: { range: (plot, min, max) => [0, max > 0 ? max * 1.1 : 1] } },
      axes: [
        {
          ...axis,
          size: 30,
          space: 62,
          values: (plot, ticks, index, space, step) => ticks.map((tick) => clock(tick, step)),
        },
        { ...axis, size: 56, values: (plot, ticks) => ticks.map(formatNumber) },
      ],
      series: [
        { label: "Time", value: (plot, time) => (time === null ? "–" : formatTime(time)) },
        ...this.#names.map((name, i) => ({
          label: name,
          stroke: () => colour(`--${lineClass(i)}`),
          dash: DASHES[Math.floor(i / COLOURS) % DASHES.length],
          width: 2,
          points: { show: false, filter: lonePoints, size: 5 },
          value: (plot, value) => formatNumber(value ?? undefined),
        })),
      ],
    };
  }
}

// A null breaks the line where a step has no note.
function lineOf({ history = [], stepMillis }, figure) {
  const times = [];
  const values = [];
  for (const point of history) {
    const time = Date.parse(point.at);
    if (time - times.at(-1) > 1.5 * stepMillis) {
      times.push(times.at(-1) + stepMillis);
      values.push(null);
    }
    times.push(time);
    values.push(point[figure] ?? null);
  }
  return [times, values];
}

// A note between two gaps makes no line, so it gets a dot.
function lonePoints(plot, series) {
  const own = [...plot.data[series].entries()].filter(([, value]) => value !== undefined);
  const isGap = (entry) => entry === undefined || entry[1] === null;
  return own.filter((entry, i) => !isGap(entry) && isGap(own[i - 1]) && isGap(own[i + 1])).map(([index]) => index);
}
