// A divider after `pane`, which sets a size variable of `page` in percent of the window.

const SPLITTER_STEP = 24;
const AXES = {
  width: { unit: "vw", orientation: "vertical", keys: ["ArrowLeft", "ArrowRight"], start: "left", pointer: "clientX", whole: "innerWidth" },
  height: { unit: "vh", orientation: "horizontal", keys: ["ArrowUp", "ArrowDown"], start: "top", pointer: "clientY", whole: "innerHeight" },
};

function splitter(page, pane, name, size, label) {
  const [axis, property] = [AXES[size], `${name}-${size}`];
  const title = "Drag, or use the arrow keys. A double click or Enter resets it.";
  const handle = h(`div.splitter.${property}`, { role: "separator", tabindex: 0, "aria-label": label, "aria-orientation": axis.orientation, title });
  const box = () => pane.getBoundingClientRect();
  const percent = (pixels) => (100 * pixels) / window[axis.whole];
  const apply = (share) => page.style.setProperty(`--${property}`, Number.isFinite(share) ? `${share}${axis.unit}` : "");

  function resize(share) {
    apply(share);
    remember(property, share);
  }
  handle.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener("pointermove", (event) => {
    if (handle.hasPointerCapture(event.pointerId)) resize(percent(event[axis.pointer] - box()[axis.start]));
  });
  handle.addEventListener("dblclick", () => resize(null));
  handle.addEventListener("keydown", (event) => {
    const direction = axis.keys.indexOf(event.key);
    if (direction >= 0) resize(percent(box()[size] + (direction ? SPLITTER_STEP : -SPLITTER_STEP)));
    else if (event.key === "Enter") resize(null);
    else return;
    event.preventDefault();
  });
  new ResizeObserver(() => (handle.ariaValueNow = Math.round(percent(box()[size])))).observe(pane);
  apply(remembered(property));
  return handle;
}
