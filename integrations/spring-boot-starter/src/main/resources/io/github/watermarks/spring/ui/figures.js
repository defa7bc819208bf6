// The columns of figures that the tables of routes and of instances share.

import { create, setText } from "./dom.js";
import { formatNumber, formatShare } from "./format.js";

export function percentilesOf(figures) {
  return Object.keys(figures ?? {})
    .filter((key) => /^p[\d.]+$/.test(key))
    .sort((a, b) => a.slice(1) - b.slice(1));
}

// `rows` are series or instances, each with its windows. The last percentile is the one that a narrow screen keeps.
export function columnsOf(rows) {
  const percentiles = percentilesOf(rows.flatMap(({ windows }) => Object.values(windows))[0]);
  const tail = percentiles.at(-1) ?? "max";
  return [
    { key: "perSecond", label: "Per second", isWide: true },
    { key: "errors", label: "Errors", isFailure: true },
    { key: "cancelled", label: "Cancelled", isFailure: true },
    ...[...percentiles, "max"].map((key) => ({
      key,
      label: key === "max" ? "Max" : key,
      isWide: key !== tail,
      isTail: key === tail,
    })),
  ];
}

// Fills the cells after a row's first.
export function showFigures(row, columns, figures) {
  while (row.cells.length > columns.length + 1) row.deleteCell(-1);
  columns.forEach(({ key, isWide, isFailure, isTail }, i) => {
    const cell = row.cells[i + 1] ?? row.appendChild(create("td", "", create("span"), create("small")));
    const fails = isFailure && figures?.[key] > 0;
    cell.className = [isWide && "wide", isTail && "tail", fails && key].filter(Boolean).join(" ");
    setText(cell.firstChild, formatNumber(figures?.[key]));
    setText(cell.lastChild, fails ? formatShare(figures[key], figures.count) : "");
  });
}
