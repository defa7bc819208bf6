// One route: its charts, its figures on each instance, and some of its requests.

import { instancesOf } from "./answers.js";
import { showCharts } from "./charts.js";
import { lineClass, noteInstances } from "./colours.js";
import { byId, create, setText, showEach } from "./dom.js";
import { columnsOf, showFigures } from "./figures.js";
import { describe, meaningOf } from "./format.js";
import { showRequests } from "./requests.js";

export function showRouteName(route) {
  const { title, rest } = describe(route);
  setText(byId("route-name"), `${title} ${rest}`.trim());
  setText(byId("route-meaning"), meaningOf(route));
}

export function showRoute(answer, view, window) {
  const all = instancesOf(answer, view.route);
  const instances = all.filter(
    ({ instanceName }) => answer.isStandIn || view.scope !== "instance" || instanceName === answer.instanceName,
  );
  byId("route-parts").hidden = instances.length === 0;
  setText(
    byId("no-route"),
    instances.length === 0 ? "Nothing is known of this route. No request of it has ended lately." : "",
  );
  if (instances.length === 0) return;
  noteInstances([answer, ...(answer.peers ?? []), ...all].flatMap(({ instanceName }) => instanceName ?? []));
  showInstances(instances, window);
  byId("history").hidden = byId("requests").hidden = answer.isStandIn === true;
  if (answer.isStandIn) return;
  showCharts(instances, answer, view);
  showRequests(instances, answer.window);
}

function showInstances(instances, window) {
  const columns = columnsOf(instances);
  const table = byId("instance-table");
  showEach(
    table.tHead.rows[0] ?? table.tHead.insertRow(),
    [{ key: "instance", label: "Instance" }, ...columns],
    ({ key }) => key,
    ({ label }) => Object.assign(create("th", "", label), { scope: "col" }),
    (heading, { isWide }) => (heading.className = isWide ? "wide" : ""),
  );
  showEach(
    table.tBodies[0],
    instances,
    ({ instanceName }) => instanceName,
    ({ instanceName }) => {
      const heading = create("th", "", create("i", lineClass(instanceName)), instanceName, create("small"));
      return create("tr", "", Object.assign(heading, { scope: "row" }));
    },
    (row, { windows, isOut }) => {
      setText(row.firstChild.lastChild, isOut ? "left out" : "");
      showFigures(row, columns, windows[window]);
    },
  );
}
