// The range of time that the charts show. An end that the address leaves out is that of the history.

import { byId } from "./dom.js";
import { change } from "./view.js";

const SHORTEST_MILLIS = 10_000;
const MARGIN_MILLIS = 60_000;

let whole = [0, 1];
let chosen = whole;

// Gives the range to draw.
export function showRange(view, first, now) {
  whole = [Math.min(first, now - MARGIN_MILLIS), now];
  const until = Date.parse(view.until) || now;
  const from = Date.parse(view.from) || Math.min(whole[0], until - MARGIN_MILLIS);
  chosen = from < until ? [from, until] : whole;
  // What is being typed is left alone.
  [byId("from"), byId("until")].forEach((input, end) => {
    if (input !== document.activeElement) input.value = new Date(chosen[end]).toLocaleString("sv").replace(" ", "T");
  });
  return chosen;
}

export function rangeAround({ from, until }) {
  const margin = Math.max(MARGIN_MILLIS, (Date.parse(until) - Date.parse(from)) / 2 || 0);
  return { from: inAddress(Date.parse(from) - margin), until: until ? inAddress(Date.parse(until) + margin) : "" };
}

// It keeps its length where it meets an end of the history. One that reaches now goes on following it.
export function choose(from, until) {
  const length = Math.max(until - from, SHORTEST_MILLIS);
  const start = Math.max(whole[0], Math.min(from, whole[1] - length));
  change({
    from: length < whole[1] - whole[0] ? inAddress(start) : "",
    until: start + length < whole[1] ? inAddress(start + length) : "",
  });
}

function inAddress(millis) {
  return new Date(millis).toISOString().replace(/\.\d+/, "");
}

// Moves each end by a share of the range.
function move(start, end) {
  const length = chosen[1] - chosen[0];
  choose(chosen[0] + start * length, chosen[1] + end * length);
}

byId("zoom-in").onclick = () => move(0.25, -0.25);
byId("zoom-out").onclick = () => move(-0.5, 0.5);
byId("earlier").onclick = () => move(-0.5, -0.5);
byId("later").onclick = () => move(0.5, 0.5);
byId("whole").onclick = () => change({ from: "", until: "" });
for (const end of ["from", "until"]) {
  byId(end).onchange = ({ target }) => change({ [end]: target.value && inAddress(Date.parse(target.value)) });
}
