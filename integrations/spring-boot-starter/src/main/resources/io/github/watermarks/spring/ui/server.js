// All that talks to the endpoint. Nothing here waits for ever.

import { queryOf } from "./view.js";

const PATIENCE_MILLIS = 15_000;

export const ENDPOINT = location.pathname.replace(/\/ui$/, "");

export function urlOf({ route, scope }) {
  if (!route) return ENDPOINT + (scope === "instance" ? "" : "/fleet");
  const query = queryOf(route);
  const tags = query.getAll("tag");
  // Actuator splits a lone tag at its commas.
  if (tags.length === 1) query.append("tag", tags[0]);
  return `${ENDPOINT}/detail?${query}`;
}

// A failure throws a sentence for the user.
export async function ask(url) {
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
