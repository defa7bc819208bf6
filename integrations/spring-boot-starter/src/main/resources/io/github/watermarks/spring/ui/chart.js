// One figure over time, with a line for each instance and a band for each alert.

import { colour, dashOf, lineClass } from "./colours.js";
import { formatNumber, formatTime } from "./format.js";

// Without it, uPlot ends a gap at the next point of any other line, and draws on from there.
const WIDEN_GAPS = 2;

// No step is more than twice the one before, so that a narrow axis still has two labels.
const STEPS = [
  ...[1, 2, 3, 5, 10, 15, 30].flatMap((n) => [n * 1000, n * 60_000]),
  ...[1, 2, 3, 6, 12, 24, 48, 96, 168].map((n) => n * 3_600_000),
].sort((a, b) => a - b);

export class Chart {
  #element;
  #listener;
  #plot = null;
  #names = [];
  #shown = null;

  // The listener hears of a range that was dragged over, and of a click in the legend.
  constructor(element, listener) {
    this.#element = element;
    this.#listener = listener;
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(element);
    // The legend takes its colours once, so a new scheme needs a new plot.
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
      if (this.#plot) this.#draw(this.#plot.data);
    });
  }

  show(instances, figure, { range, hidden, alerts }) {
    const lines = instances.map((instance) => lineOf(instance, figure));
    const data = uPlot.join(
      lines,
      lines.map(() => [WIDEN_GAPS, WIDEN_GAPS]),
    );
    const names = instances.map(({ instanceName }) => instanceName);
    const isSame = JSON.stringify([names, hidden]) === JSON.stringify([this.#names, this.#shown?.hidden]);
    this.#names = names;
    this.#shown = { range, hidden, alerts };
    if (isSame) this.#plot.setData(data);
    else this.#draw(data);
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
      font: "11px system-ui, sans-serif",
      stroke: () => colour("quiet"),
      grid: { stroke: () => colour("rule"), width: 1 },
      ticks: { show: false },
    };
    const clock = (time, step) => new Date(time).toLocaleTimeString("en-GB").slice(0, step < 60_000 ? 8 : 5);
    return {
      ...this.#size(),
      ms: 1,
      cursor: {
        y: false,
        drag: { x: true, setScale: false, dist: 5 },
        sync: { key: "route", filters: { pub: (type) => type === "mousemove" } },
      },
      scales: {
        x: { range: () => this.#shown.range },
        y: { range: (plot, min, max) => [0, max > 0 ? max * 1.1 : 1] },
      },
      axes: [
        {
          ...axis,
          size: 30,
          space: (plot, index, first, last, width) => Math.min(60, width / 4),
          incrs: STEPS,
          values: (plot, ticks, index, space, step) => ticks.map((tick) => clock(tick, step)),
        },
        { ...axis, size: 48, values: (plot, ticks) => ticks.map(formatNumber) },
      ],
      series: [
        { label: "Time", value: (plot, time) => (time === null ? "–" : formatTime(time)) },
        ...this.#names.map((name) => ({
          label: name,
          show: !this.#shown.hidden.includes(name),
          stroke: () => colour(lineClass(name)),
          dash: dashOf(name),
          width: 2,
          points: { show: false, filter: lonePoints, size: 5 },
          value: (plot, value) => formatNumber(value ?? undefined),
        })),
      ],
      hooks: {
        drawClear: [(plot) => drawBands(plot, this.#shown)],
        setSelect: [(plot) => this.#onDrag(plot)],
        // Later, since this plot is replaced.
        setSeries: [(plot, i, { show }) => queueMicrotask(() => this.#listener.onLine(this.#names[i - 1], show))],
      },
    };
  }

  #onDrag(plot) {
    const { left, width } = plot.select;
    plot.setSelect({ width: 0, height: 0 }, false);
    if (width > 0) this.#listener.onRange(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
  }
}

// A null breaks the line where a step has no point, and where the window changed.
function lineOf({ history = [], stepMillis }, figure) {
  const times = [];
  const values = [];
  history.forEach((point, i) => {
    const time = Date.parse(point.at);
    if (i > 0 && (time - times.at(-1) > 1.5 * stepMillis || point.window !== history[i - 1].window)) {
      times.push(times.at(-1) + 1);
      values.push(null);
    }
    times.push(time);
    values.push(point[figure] ?? null);
  });
  return [times, values];
}

// A point between two gaps makes no line, so it gets a dot.
function lonePoints(plot, series) {
  const own = [...plot.data[series].entries()].filter(([, value]) => value !== undefined);
  const isGap = (entry) => entry === undefined || entry[1] === null;
  return own.filter((entry, i) => !isGap(entry) && isGap(own[i - 1]) && isGap(own[i + 1])).map(([index]) => index);
}

// The alerts come oldest first. A name is left out where it would cover another.
function drawBands({ ctx, bbox }, { range: [first, last], alerts }) {
  const xOf = (time) => bbox.left + (bbox.width * (Math.min(Math.max(time, first), last) - first)) / (last - first);
  const bands = alerts
    .map(({ id, from, until }) => ({ id, from: Date.parse(from), until: until ? Date.parse(until) : Infinity }))
    .filter(({ from, until }) => from <= last && until >= first);
  ctx.save();
  ctx.fillStyle = colour("bad-ground");
  for (const { from, until } of bands) {
    ctx.fillRect(xOf(from), bbox.top, Math.max(xOf(until) - xOf(from), 2), bbox.height);
  }
  Object.assign(ctx, {
    fillStyle: colour("bad"),
    font: `${11 * devicePixelRatio}px system-ui, sans-serif`,
    textAlign: "left",
    textBaseline: "bottom",
  });
  let free = 0;
  for (const { id, from } of bands) {
    if (xOf(from) < free) continue;
    ctx.fillText(id, xOf(from), bbox.top);
    free = xOf(from) + ctx.measureText(`${id} `).width;
  }
  ctx.restore();
}
