// Numbers, times and routes, as people read them.

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SMALL = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 3,
  maximumFractionDigits: 2,
  roundingPriority: "lessPrecision",
});
const UNITS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const METHOD_TAGS = ["method", "http.request.method"];
const ROUTE_TAGS = ["uri", "http.route"];

export function formatNumber(number) {
  if (number === undefined) return "–";
  return (number >= 100 ? WHOLE : SMALL).format(number);
}

export function formatShare(part, whole) {
  return `${formatNumber((100 * part) / whole)}%`;
}

// With the date, unless it is today.
export function formatTime(instant) {
  const date = new Date(instant);
  const isToday = date.toDateString() === new Date().toDateString();
  return isToday ? date.toLocaleTimeString("en-GB") : date.toLocaleString("sv");
}

export function millisOf(window) {
  const [, number, unit] = /^(\d+)(\w+)$/.exec(window) ?? [];
  return number * UNITS[unit];
}

export function pathOf({ tags }) {
  return tags[ROUTE_TAGS.find((key) => key in tags)];
}

// A title, and the rest of what tells the series from others.
export function describe(series) {
  const { name, tags } = series;
  const method = tags[METHOD_TAGS.find((key) => key in tags)];
  const title = tags.overflow ? "All other series" : [method, pathOf(series)].filter(Boolean).join(" ");
  const others = Object.entries(tags)
    .filter(([key]) => ![...METHOD_TAGS, ...ROUTE_TAGS, "overflow"].includes(key))
    .map(([key, value]) => `${key}=${value}`);
  const isPlain = !title || name.startsWith("http.server.");
  return { title: title || name, rest: (isPlain ? others : [name, ...others]).join(" ") };
}
