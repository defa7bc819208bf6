// What needs attention now, the most urgent first.

import { byId, create, setText, showEach } from "./dom.js";
import { describe, formatDuration, formatNumber, formatTime } from "./format.js";
import { addressOf, keyOf } from "./view.js";

const MOST_STUCK = 5;

// A shorter wait is in the line of health alone.
const NOTABLE_LAG_MILLIS = 1000;

export function showBanners(answer, view, window) {
  const firing = firingOf(answer);
  const banners = [
    ...firing.map(ofFiring),
    ...(answer.peers ?? []).filter(({ merged }) => !merged).map(ofPeer),
    ...answer.stuck.slice(0, MOST_STUCK).map(ofStuck),
    ...ofLag(answer.loopLag, window),
    ...ofIdle(answer.objectives),
    ...ofUnknownWindow(view.window, answer.windows),
  ];
  showEach(
    byId("banners"),
    banners,
    ({ kind, title, key = "" }) => kind + title + key,
    // Only the title is announced, since the figures change with each refresh.
    ({ kind, title }) =>
      create(
        "p",
        kind,
        create("strong", "", title),
        " ",
        Object.assign(create("span"), { ariaLive: "off" }),
        " ",
        create("a", "", "Show the route"),
      ),
    (banner, { text, route }) => {
      const [, words, link] = banner.children;
      setText(words, text);
      link.hidden = !route || (view.route !== null && keyOf(route) === keyOf(view.route));
      if (route) link.href = addressOf({ ...view, route, from: "", until: "", hide: [] });
    },
  );
  document.title = firing.length > 0 ? `(${firing.length} firing) Watermarks` : "Watermarks";
}

// An alert that is no objective's, such as peer-down, is only among the alerts.
export function firingOf({ objectives, alerts }) {
  const firing = objectives.filter((objective) => objective.firing);
  const others = alerts.filter(
    ({ id, instanceName, until }) =>
      until === undefined && !firing.some((each) => each.id === id && each.instanceName === instanceName),
  );
  return [...firing, ...others.map((alert) => ({ ...alert, since: alert.from }))];
}

function ofFiring({ id, instanceName, since, summary = "", route }) {
  return {
    kind: "alert",
    title: `${id} is firing on ${instanceName}`,
    text: `since ${formatTime(since)}. ${summary && `${summary}.`}`,
    route,
  };
}

function ofPeer({ url, instanceName, problem }) {
  return {
    kind: "warning",
    key: url,
    title: `${instanceName ?? url} is left out`,
    text: instanceName === undefined ? problem : `${problem}, at ${url}`,
  };
}

function ofStuck({ name, tags, count, oldestMillis, instanceNames }) {
  const route = { name, tags };
  return {
    kind: "warning",
    key: keyOf(route),
    title: `Requests are stuck in ${describe(route).title}`,
    text: `${formatNumber(count)} on ${instanceNames.join(", ")}, the oldest for ${formatDuration(oldestMillis)}.`,
    route,
  };
}

function ofLag(lag, window) {
  const peak = lag?.peak[window] ?? 0;
  if (peak < NOTABLE_LAG_MILLIS) return [];
  const text = `for up to ${formatDuration(peak)} in the last ${window}. Requests waited that long before they began.`;
  return [{ kind: "warning", title: "An event loop was blocked", text }];
}

// One line for an objective, however many instances say the same.
function ofIdle(objectives) {
  const idle = objectives.filter(({ firing, note }) => note && !firing);
  return [...new Set(idle.map(({ id }) => id))].map((id) => {
    const own = idle.filter((objective) => objective.id === id);
    return {
      kind: "notice",
      title: id,
      text: `${own[0].note} (${own.map(({ instanceName }) => instanceName).join(", ")})`,
    };
  });
}

function ofUnknownWindow(wanted, windows) {
  if (wanted === "" || windows.includes(wanted)) return [];
  const text = `The service keeps ${windows.join(", ")}, so this is the last ${windows[0]}.`;
  return [{ kind: "notice", title: `There is no window ${wanted}.`, text }];
}
