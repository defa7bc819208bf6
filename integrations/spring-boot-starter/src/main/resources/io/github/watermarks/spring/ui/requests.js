// The slowest requests of a route, and the latest that failed.

import { byId, create, setText, showEach } from "./dom.js";
import { formatNumber, formatTime } from "./format.js";

const MOST_SHOWN = 30;
const NOTICE_MILLIS = 5000;

let noticeTimer;

export function showRequests(instances, window) {
  showList("slowest", instances, window, (a, b) => b.millis - a.millis);
  showList("failed", instances, window, (a, b) => Date.parse(b.at) - Date.parse(a.at));
}

function showList(kind, instances, window, order) {
  const requests = instances
    .flatMap(({ instanceName, [kind]: own = [] }) => own.map((request) => ({ instanceName, ...request })))
    .sort(order)
    .slice(0, MOST_SHOWN);
  showEach(byId(kind), requests, JSON.stringify, makeRequest);
  setText(byId(`${kind}-window`), `in the last ${window}`);
  setText(byId(`no-${kind}`), requests.length === 0 ? "There are none." : "");
}

function makeRequest({ instanceName, at, millis, outcome, url = "", traceId, status, exception }) {
  const trace = create("span", "trace");
  if (traceId) {
    const id = create("code", "", traceId);
    const button = Object.assign(create("button", "", "Copy"), {
      ariaLabel: `Copy the trace id ${traceId}`,
      onclick: () => copy(id),
    });
    trace.append(id, button);
  }
  const facts = [instanceName, formatTime(at), status ?? outcome.toLowerCase().replace("_", " "), exception];
  return create(
    "li",
    "",
    create("strong", "", `${formatNumber(millis)} ms`),
    create("span", "words", url),
    create("span", "quiet", facts.filter(Boolean).join(" · ")),
    trace,
  );
}

// A page that is served over plain HTTP has no navigator.clipboard.
async function copy(element) {
  let copied = true;
  try {
    await navigator.clipboard.writeText(element.textContent);
  } catch {
    getSelection().selectAllChildren(element);
    copied = document.execCommand("copy");
  }
  setText(
    byId("copied"),
    copied ? `Copied ${element.textContent}` : "The trace id is selected. Copy it with your keyboard.",
  );
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => setText(byId("copied"), ""), NOTICE_MILLIS);
}
