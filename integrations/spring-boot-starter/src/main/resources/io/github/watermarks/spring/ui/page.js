// Joins the controls to the address, and keeps what that names up to date.

import { showAlerts } from "./alerts.js";
import { byId, setText, showOptions } from "./dom.js";
import { windowsOf } from "./figures.js";
import { formatTime } from "./format.js";
import { instancesOf, showRoute, showRouteName } from "./route.js";
import { routesOf, showRoutes } from "./routes.js";
import { ask, urlOf } from "./server.js";
import { addressOf, currentView } from "./view.js";

const REFRESH_MILLIS = 3000;

// After this long with no new answer, the figures are called stale even if no request has failed yet.
const FRESH_MILLIS = 10_000;

// The last answer, with the URL that it is for.
let latest = null;
let trouble = "";
let rounds = 0;
let nextRound;
let staleness;

// The next round waits for this one, so that a slow server is not asked more and more.
async function refresh() {
  clearTimeout(nextRound);
  const round = ++rounds;
  if (document.hidden) return;
  const url = urlOf(currentView());
  try {
    const answer = await ask(url);
    if (round !== rounds) return;
    latest = { url, answer };
    trouble = "";
    expectMore();
  } catch (failure) {
    if (round !== rounds) return;
    trouble = failure.message;
  }
  nextRound = setTimeout(refresh, REFRESH_MILLIS);
  render();
}

function expectMore() {
  clearTimeout(staleness);
  staleness = setTimeout(() => {
    trouble ||= "Waiting for the server.";
    render();
  }, FRESH_MILLIS);
}

function render() {
  const view = currentView();
  const answer = latest?.url === urlOf(view) ? latest.answer : null;
  byId("scope").value = view.scope;
  if (byId("filter").value !== view.filter) byId("filter").value = view.filter;
  byId("home").href = byId("back").href = addressOf({ ...view, route: null });
  byId("routes").hidden = !answer || view.route !== null;
  byId("route").hidden = view.route === null;
  if (view.route) showRouteName(view.route);

  const stale = trouble && latest ? ` These figures are stale: they are from ${formatTime(latest.answer.time)}.` : "";
  setText(byId("trouble"), trouble + stale);
  setText(byId("updated"), answer ? `Updated ${formatTime(answer.time)}` : trouble ? "" : "Loading…");
  byId("figures").classList.toggle("stale", trouble !== "");
  if (answer) {
    showAnswer(answer, view);
  } else {
    byId("route-parts").hidden = true;
    setText(byId("no-route"), "");
  }
}

function showAnswer(answer, view) {
  const rows = view.route ? instancesOf(answer, view) : routesOf(answer);
  // The page's own requests are in every window, and so name them all.
  const windows = windowsOf([
    ...(view.route ? rows : answer.series),
    { windows: view.window ? { [view.window]: {} } : {} },
  ]);
  const window = view.window || (windows[0] ?? "");
  showOptions(byId("window"), windows, window);
  showAlerts(answer, view.scope);
  if (view.route) showRoute(rows, view, window, Date.parse(answer.time));
  else showRoutes(rows, view, window, change);
}

function change(changes) {
  history.replaceState(null, "", location.origin + addressOf({ ...currentView(), ...changes }));
  onNewAddress();
}

function onNewAddress() {
  render();
  if (latest?.url !== urlOf(currentView())) refresh();
}

// All links stay on this page, so following one needs no reload.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  history.pushState(null, "", link.href);
  onNewAddress();
  (currentView().route ? byId("route-name") : byId("home")).focus({ preventScroll: true });
  scrollTo(0, 0);
});

byId("scope").onchange = (event) => change({ scope: event.target.value });
byId("window").onchange = (event) => change({ window: event.target.value });
byId("filter").oninput = (event) => change({ filter: event.target.value });
byId("latency-figure").onchange = (event) => change({ latency: event.target.value });
byId("traffic-figure").onchange = (event) => change({ traffic: event.target.value });
byId("show-all").onclick = () => {
  const rows = byId("route-table").tBodies[0].rows;
  const firstNew = rows.length;
  change({ all: "yes" });
  rows[firstNew]?.querySelector("a").focus();
};
addEventListener("popstate", onNewAddress);
document.addEventListener("visibilitychange", refresh);
render();
refresh();
