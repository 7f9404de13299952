// Pans and zooms a drawing inside `frame` by changing its viewBox.

const LEAST_SCALE = 0.62;
const READABLE_SCALE = 0.85;
const NATURAL_SCALE = 1.4;

function panZoom(frame) {
  let drawing = null;
  let bounds = null;
  let view = { x: 0, y: 0, scale: 1 }; // the point in the middle of the frame, and pixels per unit
  let untouched = true;

  function apply() {
    if (!drawing || !frame.clientWidth) return;
    const [width, height] = [frame.clientWidth / view.scale, frame.clientHeight / view.scale];
    drawing.setAttribute("viewBox", `${view.x - width / 2} ${view.y - height / 2} ${width} ${height}`);
  }

  function fit(smallest = 0) {
    if (!drawing) return;
    const fitting = Math.min((frame.clientWidth - 16) / bounds.width, (frame.clientHeight - 8) / bounds.height, NATURAL_SCALE);
    const scale = Math.max(fitting, smallest) || 1;
    view = { x: Math.min(bounds.width, frame.clientWidth / scale) / 2, y: bounds.height / 2, scale };
    apply();
  }

  // Too wide is better than too small, since the view follows the stepper sideways.
  function fitReadably() {
    if (drawing) fit(Math.max(LEAST_SCALE, Math.min(READABLE_SCALE, (frame.clientHeight - 8) / bounds.height)));
  }

  function zoom(factor, dx = 0, dy = 0) {
    const scale = Math.min(8, Math.max(0.03, view.scale * factor));
    const shift = 1 / view.scale - 1 / scale;
    view = { x: view.x + dx * shift, y: view.y + dy * shift, scale };
    untouched = false;
    apply();
  }

  function bringIntoView(element) {
    const [box, outer] = [element.getBoundingClientRect(), frame.getBoundingClientRect()];
    const overshoot = (low, high, min, max) => (low < min || high > max ? (low + high - min - max) / 2 : 0);
    view.x += overshoot(box.left, box.right, outer.left, outer.right) / view.scale;
    view.y += overshoot(box.top, box.bottom, outer.top, outer.bottom) / view.scale;
    apply();
  }

  frame.addEventListener("wheel", (event) => {
    event.preventDefault();
    const box = frame.getBoundingClientRect();
    zoom(Math.exp(-event.deltaY / 400), event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2);
  }, { passive: false });
  frame.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1 || !(event.movementX || event.movementY)) return;
    frame.setPointerCapture(event.pointerId);
    view.x -= event.movementX / view.scale;
    view.y -= event.movementY / view.scale;
    untouched = false;
    apply();
  });
  new ResizeObserver(() => (untouched ? fitReadably() : apply())).observe(frame);

  // A new drawing opens whole if that is readable, and otherwise at its start.
  function show(element) {
    drawing = element;
    frame.replaceChildren(element);
    bounds = { width: element.viewBox.baseVal.width, height: element.viewBox.baseVal.height };
    for (const size of ["width", "height"]) element.setAttribute(size, "100%");
    untouched = true;
    fitReadably();
  }

  return { show, fit: () => fit(), zoom, bringIntoView };
}
