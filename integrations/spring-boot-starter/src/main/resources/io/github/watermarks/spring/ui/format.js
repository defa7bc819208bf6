// Numbers, times and routes, as people read them.

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SMALL = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 3,
  maximumFractionDigits: 2,
  roundingPriority: "lessPrecision",
});
const METHOD_TAGS = ["method", "http.request.method", "http.method"];
const ROUTE_TAGS = ["uri", "http.route"];

// What Spring puts in the place of a route.
const MEANINGS = new Map([
  ["UNKNOWN", "Requests that ended before a route was chosen, such as those that a filter refused or failed."],
  ["NOT_FOUND", "Requests that matched no route."],
  ["REDIRECTION", "Requests that were redirected before a route was chosen."],
  ["none", "Calls that were made with no URI template."],
]);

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

export function formatDuration(millis) {
  if (millis < 120_000) return `${formatNumber(millis < 10_000 ? millis / 1000 : Math.round(millis / 1000))} s`;
  return `${formatNumber(Math.round(millis / 60_000))} min`;
}

export function meaningOf(series) {
  return MEANINGS.get(pathOf(series)) ?? "";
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
