// The table of routes.

import { byId, create, setText, showEach } from "./dom.js";
import { columnsOf, showFigures } from "./figures.js";
import { describe, formatNumber, meaningOf, pathOf } from "./format.js";
import { ENDPOINT } from "./server.js";
import { addressOf, change, keyOf } from "./view.js";

const FIRST_ROWS = 100;

// Below this share, failures are everyday noise, and latency decides which route is worse.
const NOTABLE_FAILURES = 0.01;

const NO_TRAFFIC =
  "No requests have been recorded yet. Send the service one, and its route shows here within seconds. " +
  "For other observations, add their names to watermarks.observations.";

// A route that has only history left is listed too. The page's own requests would be the first traffic.
function routesOf({ series, past }) {
  const known = new Set(series.map(keyOf));
  const quiet = past.filter((route) => !known.has(keyOf(route))).map((route) => ({ ...route, windows: {} }));
  return [...series, ...quiet].filter((route) => {
    const path = pathOf(route)?.replace(/\/\{(scope|\*path)\}.*/, "");
    return !(route.name.startsWith("http.server.") && path?.length > 1 && ENDPOINT.endsWith(path));
  });
}

export function linkTo(route) {
  const rows = [...byId("route-table").tBodies[0].rows];
  return route && rows.find((row) => row.dataset.key === keyOf(route))?.querySelector("a");
}

export function showRoutes(answer, view, window) {
  const routes = routesOf(answer);
  const columns = columnsOf(routes);
  const words = view.filter.toLowerCase().split(/\s+/);
  const rows = routes
    .map((series) => ({ series, figures: series.windows[window], ...describe(series) }))
    .filter(({ title, rest }) => words.every((word) => `${title} ${rest}`.toLowerCase().includes(word)))
    .sort(orderOf(view, columns));
  const shown = view.all ? rows : rows.slice(0, FIRST_ROWS);

  const table = byId("route-table");
  table.hidden = rows.length === 0;
  showHeadings(table.tHead.rows[0] ?? table.tHead.insertRow(), columns, view);
  showEach(
    table.tBodies[0],
    shown,
    ({ series }) => keyOf(series),
    makeRow,
    (row, { series, figures }) => {
      row.querySelector("a").href = addressOf({ ...view, route: series });
      showFigures(row, columns, figures);
    },
  );
  byId("show-all").hidden = shown.length === rows.length;
  setText(
    byId("no-routes"),
    routes.length === 0 ? NO_TRAFFIC : rows.length === 0 ? "No route matches the filter." : "",
  );
  const count =
    shown.length < routes.length
      ? `${formatNumber(shown.length)} of ${formatNumber(routes.length)}`
      : formatNumber(routes.length);
  setText(byId("route-count"), routes.length === 0 ? "" : count + (view.sort === "worst" ? ", worst first" : ""));
}

function makeRow({ series, title, rest }) {
  const heading = create("th", "", create("a", "", title), create("small", "", `${rest} ${meaningOf(series)}`.trim()));
  heading.scope = "row";
  return create("tr", "", heading);
}

// A heading sorts down, then up, and then goes back to worst first.
function showHeadings(row, columns, view) {
  showEach(
    row,
    [{ key: "route", label: "Route" }, ...columns],
    ({ key }) => key,
    ({ label }) => Object.assign(create("th", "", create("button", "", label)), { scope: "col" }),
    (heading, { key, isWide }) => {
      const first = key === "route" ? "up" : "down";
      const isSorted = view.sort === key;
      heading.className = isWide ? "wide" : "";
      heading.ariaSort = !isSorted ? null : view.order === "up" ? "ascending" : "descending";
      heading.firstChild.onclick = () => {
        if (!isSorted) change({ sort: key, order: first });
        else if (view.order === first) change({ order: first === "up" ? "down" : "up" });
        else change({ sort: "worst", order: "down" });
      };
    },
  );
}

function orderOf({ sort, order }, columns) {
  const sign = order === "up" ? 1 : -1;
  if (sort === "route") return (a, b) => sign * a.title.localeCompare(b.title);
  const by = (figure) => (a, b) => sign * ((a.figures ? figure(a.figures) : -1) - (b.figures ? figure(b.figures) : -1));
  if (columns.some(({ key }) => key === sort)) return by((figures) => figures[sort]);
  const tail = columns.find(({ isTail }) => isTail).key;
  const byFailures = by(({ errors, cancelled, count }) =>
    errors + cancelled >= NOTABLE_FAILURES * count ? (errors + cancelled) / count : 0,
  );
  const byLatency = by((figures) => figures[tail]);
  return (a, b) => byFailures(a, b) || byLatency(a, b);
}

byId("filter").oninput = (event) => change({ filter: event.target.value });
byId("show-all").onclick = () => {
  const rows = byId("route-table").tBodies[0].rows;
  const firstNew = rows.length;
  change({ all: "yes" });
  rows[firstNew]?.querySelector("a").focus();
};
