// What needs attention: objectives that are firing, and peers that are left out.

import { byId, create, setText, showEach } from "./dom.js";
import { formatNumber, formatShare, formatTime } from "./format.js";

export function showAlerts({ objectives = [], peers = [], inFlight = [], instanceName }, scope) {
  const firing = objectives.filter((objective) => objective.firing);
  const alerts = [
    ...firing.map(ofFiring),
    ...peers
      .filter(({ merged }) => !merged)
      .map(({ url, problem }) => ({ kind: "warning", title: `${url} is left out`, text: problem })),
    ...ofIdle(objectives),
  ];
  showEach(
    byId("alerts"),
    alerts,
    ({ kind, title }) => kind + title,
    // Only the title is announced, since the figures change with each refresh.
    ({ kind, title }) =>
      create("p", kind, create("strong", "", title), " ", Object.assign(create("span"), { ariaLive: "off" })),
    (alert, { text }) => setText(alert.lastChild, text),
  );
  document.title = firing.length > 0 ? `(${firing.length} firing) Watermarks` : "Watermarks";

  const names = new Set([
    instanceName,
    ...peers.filter(({ merged }) => merged).map((peer) => peer.instanceName ?? peer.url),
  ]);
  const health = [
    scope === "instance" || names.size === 1
      ? `Figures of ${instanceName}`
      : `Figures of ${names.size} instances, from ${instanceName}`,
    objectives.length === 0 ? "no objective is set" : firing.length === 0 && "no objective is firing",
    ...inFlight.map(({ name, now }) => `${formatNumber(now)} in flight in ${name}`),
  ];
  setText(byId("health"), health.filter(Boolean).join(" · "));
}

function ofFiring({ id, instanceName, since, count, bad, note }) {
  const share =
    count > 0
      ? `${formatNumber(bad)} of ${formatNumber(count)} requests are bad (${formatShare(bad, count)})`
      : "no requests";
  return {
    kind: "alert",
    title: `${id} is firing on ${instanceName}`,
    text: `since ${formatTime(since)}: ${note ?? share}`,
  };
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
