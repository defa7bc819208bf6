// All that talks to the endpoint. Nothing here waits for ever.

import { queryOf, windowOf } from "./view.js";

const PATIENCE_MILLIS = 15_000;

export const ENDPOINT = location.pathname.replace(/\/ui(\/(index\.html)?)?$/, "");

// Those of the last answer. A deploy may change them, so a failure forgets them.
let windows = null;

// Gives the answer for a view, with the `scope` and the `window` that it was asked for.
export async function load(view) {
  try {
    // No series has this name, so the answer is short.
    if (view.route) windows ??= (await ask(`${ENDPOINT}?name=-`)).windows;
    const window = view.route ? windowOf(view, windows) : "";
    const answer = await ask(urlOf(view, window));
    windows = answer.windows;
    return { ...answer, scope: view.scope, window };
  } catch (failure) {
    windows = null;
    throw failure;
  }
}

function urlOf({ route, scope }, window) {
  if (!route) return ENDPOINT + (scope === "instance" ? "" : "/fleet");
  const query = queryOf(route);
  const tags = query.getAll("tag");
  // Actuator splits a lone tag at its commas.
  if (tags.length === 1) query.append("tag", tags[0]);
  query.set("window", window);
  return `${ENDPOINT}/detail?${query}`;
}

// A failure throws a sentence for the user.
async function ask(url) {
  let response;
  try {
    response = await fetch(location.origin + url, {
      // With the second, Spring Security refuses without opening the browser's login box.
      headers: { Accept: "application/json", "X-Requested-With": "XMLHttpRequest" },
      redirect: "manual",
      cache: "no-store",
      signal: AbortSignal.timeout(PATIENCE_MILLIS),
    });
    if (response.ok) return await response.json();
  } catch {
    throw new Error("The server does not answer.");
  }
  if (response.type === "opaqueredirect" || [401, 403].includes(response.status)) {
    throw new Error("You are not authorised. Reload the page to sign in.");
  }
  throw new Error(`The server answered with the status ${response.status}.`);
}
