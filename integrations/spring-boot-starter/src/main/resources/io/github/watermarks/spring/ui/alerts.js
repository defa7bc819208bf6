// The alerts as far back as history goes, the latest first.

import { byId, create, setText, showEach } from "./dom.js";
import { formatDuration, formatTime } from "./format.js";
import { rangeAround } from "./range.js";
import { addressOf } from "./view.js";

export function showAlerts({ alerts, time }, view) {
  byId("alerts").hidden = alerts.length === 0;
  showEach(
    byId("alert-list"),
    [...alerts].reverse(),
    ({ id, instanceName, from }) => JSON.stringify([id, instanceName, from]),
    ({ id, instanceName }) =>
      create(
        "li",
        "",
        create("strong", "", `${id} on ${instanceName}`),
        create("span", "quiet"),
        create("span", "words"),
        create("a", "", "Show on the charts"),
      ),
    (item, alert) => {
      const [, when, summary, link] = item.children;
      const route = alert.route ?? view.route;
      setText(when, whenOf(alert, time));
      setText(summary, alert.summary);
      link.hidden = !route;
      link.href = addressOf({ ...view, route, ...rangeAround(alert), hide: [] });
    },
  );
}

function whenOf({ from, until }, now) {
  const length = formatDuration(Date.parse(until ?? now) - Date.parse(from));
  return `${formatTime(from)} to ${until ? formatTime(until) : "now"}, ${length}`;
}
