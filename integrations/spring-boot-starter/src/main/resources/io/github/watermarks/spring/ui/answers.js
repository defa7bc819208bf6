// The last answers, so that the figures outlast the server and an instance that is down keeps its line.

import { keyOf } from "./view.js";

const MOST_KEPT = 20;

// The one that was kept last comes last.
const kept = new Map();

const subjectOf = ({ route, scope }) => (route ? keyOf(route) : scope);

export function keep(view, answer) {
  const subject = subjectOf(view);
  const whole = view.route ? withMissing(answer, kept.get(subject), view.route) : answer;
  kept.delete(subject);
  kept.set(subject, whole);
  if (kept.size > MOST_KEPT) kept.delete([...kept.keys()].find((key) => key !== "fleet" && key !== "instance"));
}

export function answerFor(view) {
  return kept.get(subjectOf(view));
}

// For a view that the server never answered. A list has a route's figures, though not by instance.
export function standInFor({ route, scope }) {
  const list = kept.get(scope) ?? kept.get("fleet") ?? kept.get("instance");
  if (!list || !route) return list;
  const instanceName = list.scope === "instance" ? list.instanceName : "All instances";
  const series = list.series
    .filter((each) => keyOf(each) === keyOf(route))
    .map((each) => ({ ...each, instances: [{ instanceName, windows: each.windows }] }));
  return { ...list, series, isStandIn: true };
}

// The answer also has the series that have further tags.
export function instancesOf(answer, route) {
  return answer?.series.find((series) => keyOf(series) === keyOf(route))?.instances ?? [];
}

// An instance that is left out has no figures of now, but its past is still true.
function withMissing(answer, earlier, route) {
  const present = instancesOf(answer, route);
  const missing = answer.peers
    .filter(({ merged, instanceName }) => !merged && instanceName !== undefined)
    .map(({ instanceName }) => instanceName)
    .filter((name, i, all) => all.indexOf(name) === i && !present.some(({ instanceName }) => instanceName === name))
    .flatMap((name) => instancesOf(earlier, route).filter(({ instanceName }) => instanceName === name))
    .map(({ instanceName, history, stepMillis }) => ({ instanceName, history, stepMillis, windows: {}, isOut: true }));
  const instances = [...present, ...missing].sort((a, b) => a.instanceName.localeCompare(b.instanceName));
  return { ...answer, series: [{ ...route, instances }] };
}
