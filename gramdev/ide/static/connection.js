// Notices a lost connection, and reloads the page when the server is back.

const BEAT = 1000;
const SILENT_BEATS = 10;

// A file that the server has, since asking for the page would begin a session.
async function isServing(port) {
  const url = new URL([...document.scripts].find((script) => script.src.includes("/static/")).src);
  url.port = port;
  const options = { method: "HEAD", mode: "no-cors", cache: "no-store", signal: AbortSignal.timeout(5 * BEAT) };
  return fetch(url, options).then((response) => response.ok || response.type === "opaque", () => false);
}

// `beat` must make the server answer, and the answer must call the function returned.
// `onChange` gets "up", "silent" or "lost". A connection can die without closing, but a silent server may only be busy.
function watchConnection({ beat, onChange, canReload, reload }) {
  let [state, unanswered, servedWhileSilent, isAsking] = ["up", 0, 0, false];
  const become = (next) => state !== "lost" && state !== next && onChange((state = next));

  async function tick() {
    if (state !== "lost" && beat() && ++unanswered > SILENT_BEATS) become("silent");
    if (state === "up" || isAsking) return;
    isAsking = true;
    const isBack = await isServing(location.port);
    isAsking = false;
    servedWhileSilent = isBack && state === "silent" ? servedWhileSilent + 1 : 0;
    if (isBack && (state === "lost" || servedWhileSilent > SILENT_BEATS) && canReload()) reload();
  }

  setInterval(tick, BEAT);
  for (const name of ["focus", "visibilitychange"]) window.addEventListener(name, () => state === "up" && beat());
  window.Bokeh.documents[0]?.on_event("connection_lost", () => become("lost"));
  return () => {
    unanswered = 0;
    become("up");
  };
}
