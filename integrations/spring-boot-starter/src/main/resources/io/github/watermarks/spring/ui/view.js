// What the page shows. The address holds all of it, so a reload or a pasted link shows the same.

const DEFAULTS = {
  scope: "fleet",
  window: "",
  sort: "worst",
  order: "down",
  filter: "",
  all: "",
  latency: "",
  traffic: "count",
  from: "",
  until: "",
};

let listener;

export function currentView() {
  const query = new URLSearchParams(location.search);
  const view = Object.fromEntries(Object.entries(DEFAULTS).map(([key, usual]) => [key, query.get(key) ?? usual]));
  const tags = query.getAll("tag").map((tag) => [tag.split(":", 1)[0], tag.slice(tag.indexOf(":") + 1)]);
  view.route = query.has("name") ? { name: query.get("name"), tags: Object.fromEntries(tags) } : null;
  view.hide = query.getAll("hide");
  return view;
}

export function change(changes) {
  history.replaceState(null, "", location.origin + addressOf({ ...currentView(), ...changes }));
  listener();
}

export function onChange(newListener) {
  listener = newListener;
}

export function addressOf(view) {
  const query = view.route ? queryOf(view.route) : new URLSearchParams();
  for (const [key, usual] of Object.entries(DEFAULTS)) {
    if (view[key] !== usual) query.set(key, view[key]);
  }
  for (const name of view.hide) query.append("hide", name);
  return location.pathname + (query.size > 0 ? `?${query}` : "");
}

export function queryOf({ name, tags }) {
  return new URLSearchParams([
    ["name", name],
    ...Object.entries(tags).map(([key, value]) => ["tag", `${key}:${value}`]),
  ]);
}

export function keyOf({ name, tags }) {
  return JSON.stringify([name, Object.entries(tags).sort()]);
}

// The shortest, unless the address names another that the server has.
export function windowOf(view, windows) {
  return windows.includes(view.window) ? view.window : windows[0];
}
