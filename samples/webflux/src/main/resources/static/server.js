// All that talks to the server. Nothing here waits for ever.

const PATIENCE_MILLIS = 5000;

export class NoAnswer extends Error {}

// Gives the answer's JSON, if it has any. A refusal throws the server's own words.
export async function call(path, options) {
  let response, text;
  try {
    response = await fetch(path, { ...options, signal: AbortSignal.timeout(PATIENCE_MILLIS) });
    text = await response.text();
  } catch {
    throw new NoAnswer("The server did not answer.");
  }
  const json = response.headers.get("Content-Type")?.includes("json") && text ? JSON.parse(text) : null;
  if (!response.ok) throw new Error(json?.detail ?? `The server answered with the status ${response.status}.`);
  return json;
}

export function seriesPath(name) {
  // A browser would resolve these as paths, and the server would never see the name.
  if (["", ".", ".."].includes(name)) throw new Error('A series name cannot be blank, "." or "..".');
  return `api/series/${encodeURIComponent(name)}`;
}

// Calls `change` and `newHigh` as they come, and at last either `gone` or `lost`.
// It returns a function that stops listening.
export function listen(name, { change, newHigh, gone, lost }) {
  const url = new URL(`page/live?${encodeURIComponent(name)}`, location.href);
  url.protocol = url.protocol.replace("http", "ws");
  const socket = new WebSocket(url);
  let watchdog;

  function stop() {
    clearTimeout(watchdog);
    socket.onmessage = socket.onclose = null;
    socket.close();
  }

  function end(callback) {
    stop();
    callback();
  }

  // The server sends a heartbeat each second, so silence means that it hangs.
  function expectMore() {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => end(lost), PATIENCE_MILLIS);
  }

  socket.onclose = () => end(lost);
  socket.onmessage = (event) => {
    const { type, data } = JSON.parse(event.data);
    expectMore();
    if (type === "change") change(data);
    else if (type === "newHigh") newHigh(data);
    else if (type === "gone") end(gone);
  };
  expectMore();
  return stop;
}
