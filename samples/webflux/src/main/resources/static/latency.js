// The latency table, from the starter's endpoint.

import { formatNumber } from "./format.js";
import { call } from "./server.js";

const REQUESTS = "http.server.requests";

const element = (id) => document.getElementById(id);

export async function refreshLatency() {
  const scope = element("scope").value;
  try {
    const own = await call("actuator/watermarks");
    const shown = scope === "fleet" ? await call("actuator/watermarks/fleet") : own;
    if (scope !== element("scope").value) return;
    showRoutes(shown.series);
    showPeers(shown.peers ?? []);
    showInFlight(own.inFlight.find(({ name }) => name === REQUESTS));
    markLatencyStale(false);
  } catch {
    markLatencyStale(true);
  }
}

export function markLatencyStale(stale) {
  element("latency").classList.toggle("stale", stale);
}

function showRoutes(series) {
  const table = element("routes");
  table.replaceChildren(table.tHead, ...series.filter(({ name }) => name === REQUESTS).map(rowsOf));
}

function rowsOf({ tags, windows }) {
  const rows = document.createElement("tbody");
  const heading = rows.insertRow().appendChild(document.createElement("th"));
  heading.colSpan = 6;
  heading.scope = "rowgroup";
  heading.textContent = tags.overflow ? "All other routes" : `${tags.method} ${tags.uri}`;
  for (const [window, { perSecond, errors, p50, p99, max }] of Object.entries(windows)) {
    const row = rows.insertRow();
    const figures = [perSecond, errors, p50, p99, max].map((number) => formatNumber(number, 0, 3));
    for (const text of [window, ...figures]) row.insertCell().textContent = text;
  }
  return rows;
}

function showPeers(peers) {
  const items = peers
    .filter(({ merged }) => !merged)
    .map(({ url, problem }) => {
      const item = document.createElement("li");
      item.textContent = `Left out ${url}: ${problem}`;
      return item;
    });
  element("peers").replaceChildren(...items);
}

function showInFlight(inFlight) {
  const peaks = Object.entries(inFlight?.peak ?? {}).map(([window, peak]) => `${peak} in ${window}`);
  element("in-flight").textContent = `Peak in flight on this instance: ${peaks.join(", ") || "none"}`;
}
