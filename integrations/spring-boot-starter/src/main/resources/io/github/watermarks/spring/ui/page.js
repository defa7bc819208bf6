// Joins the controls to the address, and keeps what that names up to date.

import { showAlerts } from "./alerts.js";
import { answerFor, keep, standInFor } from "./answers.js";
import { showBanners } from "./banners.js";
import { byId, setText, showOptions } from "./dom.js";
import { formatTime } from "./format.js";
import { showHealth } from "./health.js";
import { showRoute, showRouteName } from "./route.js";
import { linkTo, showRoutes } from "./routes.js";
import { load } from "./server.js";
import { addressOf, change, currentView, keyOf, onChange, windowOf } from "./view.js";

const REFRESH_MILLIS = 3000;

// After this long with no new answer, the figures are called stale even if no request has failed yet.
const FRESH_MILLIS = 10_000;

let shown = currentView();
let trouble = "";
let rounds = 0;
let nextRound;
let staleness;

// The next round waits for this one, so that a slow server is not asked more and more.
async function refresh() {
  clearTimeout(nextRound);
  const round = ++rounds;
  if (document.hidden) return;
  const view = currentView();
  try {
    const answer = await load(view);
    if (round !== rounds) return;
    keep(view, answer);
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
  const answer = answerFor(view) ?? (trouble ? standInFor(view) : undefined);
  byId("scope").value = view.scope;
  if (byId("filter").value !== view.filter) byId("filter").value = view.filter;
  byId("home").href = byId("back").href = addressOf({ ...view, route: null });
  byId("routes").hidden = !answer || view.route !== null;
  byId("route").hidden = view.route === null;
  if (view.route) showRouteName(view.route);

  const stale = trouble && answer ? ` These figures are stale: they are from ${formatTime(answer.time)}.` : "";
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
  const window = windowOf(view, answer.windows);
  showOptions(byId("window"), answer.windows, window);
  showBanners(answer, view, window);
  showHealth(answer, window);
  showAlerts(answer, view);
  if (view.route) showRoute(answer, view, window);
  else showRoutes(answer, view, window);
}

const questionOf = ({ route, scope, window }) => (route ? `${keyOf(route)} ${scope} ${window}` : scope);

function onNewAddress() {
  const before = shown;
  shown = currentView();
  render();
  if (questionOf(before) !== questionOf(shown)) refresh();
  return before;
}

// What had the focus is gone, so it goes to where the user was, or to the new heading.
function onNavigation() {
  const { route: left } = onNewAddress();
  if (shown.route) byId("route-name").focus({ preventScroll: true });
  else (linkTo(left) ?? byId("home")).focus();
}

// All links stay on this page, so following one needs no reload.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  history.pushState(null, "", link.href);
  scrollTo(0, 0);
  onNavigation();
});

byId("scope").onchange = (event) => change({ scope: event.target.value });
byId("window").onchange = (event) => change({ window: event.target.value });
onChange(onNewAddress);
addEventListener("popstate", onNavigation);
document.addEventListener("visibilitychange", refresh);
render();
refresh();
