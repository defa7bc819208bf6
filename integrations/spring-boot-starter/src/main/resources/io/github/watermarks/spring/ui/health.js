// One line on whose figures these are, and how those instances stand.

import { firingOf } from "./banners.js";
import { byId, setText } from "./dom.js";
import { formatNumber } from "./format.js";

export function showHealth(answer, window) {
  const { peers = [], inFlight = [], loopLag, instanceName, scope } = answer;
  const merged = peers.filter((peer) => peer.merged);
  const names = new Set([instanceName, ...merged.map((peer) => peer.instanceName ?? peer.url)]);
  const isAlone = scope === "instance" || names.size === 1;
  const parts = [
    isAlone ? `Figures of ${instanceName}` : `Figures of ${names.size} instances, from ${instanceName}`,
    objectivesOf(answer, peers.length - merged.length),
    loopLag && lagOf(loopLag, window, !isAlone && window === answer.windows[0]),
    ...inFlight.map(({ name, now }) => `${formatNumber(now)} in flight in ${name}`),
  ];
  setText(byId("health"), parts.filter(Boolean).join(" · "));
}

// An instance that is left out may well be firing.
function objectivesOf(answer, leftOut) {
  if (leftOut > 0) return `nothing is known of ${leftOut} more`;
  if (firingOf(answer).length > 0) return "";
  return answer.objectives.length === 0 ? "no objective is set" : "no objective is firing";
}

// The answer names the instance that has the peak of the shortest window.
function lagOf({ now, peak, instanceName }, window, withName) {
  const where = withName ? ` on ${instanceName}` : "";
  return `event loop lag ${formatNumber(now)} ms, at most ${formatNumber(peak[window])} ms${where}`;
}
