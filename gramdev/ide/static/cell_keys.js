// The keyboard in a sentence grid. The focus stays on `scroller`, so it outlasts each redrawing.
// The arrows move a mark, Shift with them selects words, and Enter does what a click does.
function cellKeys(scroller, { onPick, onSelect }) {
  let mark = null; // a row's name, or null for the words, and a place in that row
  let anchor = null;
  let isByPointer = false;
  const rowOf = (cell) => cell.closest("[data-row]")?.dataset.row ?? null;
  const cells = () => [...scroller.querySelectorAll("button.cell, .word")];
  const current = () => cells().filter((cell) => rowOf(cell) === mark.row)[mark.index] ?? scroller.querySelector(".word");
  const selection = () => [Math.min(anchor ?? mark.index, mark.index), Math.max(anchor ?? mark.index, mark.index)];
  const isActive = () => scroller.matches(":focus") && mark !== null;

  function draw() {
    const [cell, [first, last]] = isActive() ? [current(), selection()] : [null, []];
    for (const other of cells()) {
      other.tabIndex = -1;
      other.classList.toggle("marked", other === cell || (other.matches(".word") && anchor !== null && first <= other.dataset.word && other.dataset.word <= last));
    }
    scroller.ariaActiveDescendantElement = cell;
  }

  // Sideways it is the next cell at this height; up and down, the nearest one of the next line.
  function neighbour(from, [dx, dy]) {
    const centre = (cell) => {
      const { x, width } = cell.getBoundingClientRect();
      const { style } = cell.closest(".marks") ?? cell;
      return { x: x + width / 2, half: width / 2, y: cell.matches(".word") ? style.gridRowEnd - 1 : Number(style.gridRowStart) };
    };
    const here = centre(from);
    const distance = (cell) => {
      const { x, y, half } = centre(cell);
      if (dx) return y === here.y && (x - here.x) * dx > 0 ? Math.abs(x - here.x) : Infinity;
      return (y - here.y) * dy > 0 ? Math.abs(y - here.y) * 1e6 + Math.max(0, Math.abs(x - here.x) - half) : Infinity;
    };
    return cells().map((cell) => [distance(cell), cell]).reduce((best, next) => (next[0] < best[0] ? next : best), [Infinity, from])[1];
  }

  function moveTo(cell) {
    mark = { row: rowOf(cell), index: cells().filter((other) => rowOf(other) === rowOf(cell)).indexOf(cell) };
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  function choose(cell) {
    const [first, last] = selection();
    if (!cell.matches(".word")) cell.click();
    else if (first < last) onSelect(first, last + 1);
    else onPick(Number(cell.dataset.word));
    anchor = null;
  }

  scroller.tabIndex = 0;
  scroller.addEventListener("keydown", (event) => {
    const cell = isActive() && !(event.ctrlKey || event.metaKey || event.altKey) && current();
    const direction = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!cell) return;
    if (direction) {
      anchor = event.shiftKey && direction[0] && cell.matches(".word") ? (anchor ?? mark.index) : null;
      moveTo(neighbour(cell, direction));
    } else if (event.key === "Enter" || event.key === " ") choose(cell);
    else if (event.key === "Escape") scroller.blur();
    else return;
    event.preventDefault();
    draw();
  });
  // After a click the arrows belong to the stepper, until a key leads back here.
  scroller.addEventListener("pointerdown", () => (isByPointer = true));
  scroller.addEventListener("focusin", ({ target }) => {
    mark ??= { row: null, index: 0 };
    if (isByPointer && !target.matches("input")) target.blur();
    draw();
  });
  window.addEventListener("keydown", () => (isByPointer = false), { capture: true });
  scroller.addEventListener("blur", draw);
  new MutationObserver(draw).observe(scroller, { childList: true });
}
