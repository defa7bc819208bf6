// An instance keeps its colour while others come and go.

const COLOURS = 6;
const DASHES = [[], [6, 3], [2, 3]];

const numbers = new Map();

// In order of name and with those that are down, so that a reload gives the same colours.
export function noteInstances(names) {
  for (const name of [...names].sort()) if (!numbers.has(name)) numbers.set(name, numbers.size);
}

export const lineClass = (name) => `line-${numbers.get(name) % COLOURS}`;

export const dashOf = (name) => DASHES[Math.floor(numbers.get(name) / COLOURS) % DASHES.length];

export const colour = (property) => getComputedStyle(document.documentElement).getPropertyValue(`--${property}`);
