// A sentence with rows of spans above and below it.
// Column 1 has the labels; word n is in column 2n + 3, with a gap for marks before it.

const VERDICTS = { missed: "missed", wrong: "✗", differs: "≠" };
const wordColumns = (start, end) => `${2 * start + 3} / ${2 * end + 2}`;
const gapColumn = (position) => `${2 * position + 2}`;
const at = (row, column, more = {}) => ({ "grid-row": row, "grid-column": column, ...more });

function spanCell(cell, style, onPick) {
  const classes = [cell.kind, cell.verdict, cell.start === cell.end && "mark", cell.end - cell.start > 2 && "long"].filter(Boolean).join(".");
  const attributes = { style: { ...style, ...tinted(cell.hue) }, title: cell.title ?? cell.text, "data-node": cell.node };
  const content = [
    cell.kind === "revised" && "↻ ",
    cell.text,
    cell.role && h("small", {}, `:${cell.role}`),
    cell.verdict && h("small", {}, ` ${VERDICTS[cell.verdict]}`),
  ];
  const isLive = Boolean(onPick);
  return h(`${isLive ? "button" : "div"}.cell.${classes}`, isLive ? { ...attributes, onclick: () => onPick(cell) } : attributes, h("span", {}, content));
}

// Returns the grid and, for each row of `above`, its grid lines.
function sentenceGrid({ above, words, below = [], onPick, label = (row) => row.label }) {
  const grid = h("div.grid", { style: { "grid-template-columns": `max-content repeat(${words.length}, auto max-content) auto` } });
  let line = 1;

  function addRow(row) {
    const lanes = 1 + Math.max(0, ...row.cells.map((cell) => cell.depth));
    const lines = `${line} / ${line + lanes}`;
    const name = h("div.label", { style: at(lines, 1), title: row.title }, label(row), row.note && h("small", {}, row.note));
    const group = h("div.row", { "data-row": row.label }, h("div.stripe", { style: at(lines, "1 / -1") }), name);
    if (row.idle) group.append(h("div.idle", { style: at(lines, "3 / -1") }, row.idle));
    const marks = new Map();
    for (const cell of row.cells) {
      const lane = line + cell.depth;
      if (cell.start < cell.end) group.append(spanCell(cell, at(lane, wordColumns(cell.start, cell.end)), onPick));
      else {
        const key = `${lane} ${cell.start}`;
        if (!marks.has(key)) marks.set(key, group.appendChild(h("div.marks", { style: at(lane, gapColumn(cell.start)) })));
        marks.get(key).append(spanCell(cell, {}, onPick));
      }
    }
    grid.append(group);
    line += lanes;
    return lines;
  }

  const rowLines = above.map(addRow);
  // The words span all the rows above them, so that they can stay in view while those scroll.
  const wordLine = line++;
  const reach = `1 / ${wordLine + 1}`;
  grid.append(
    h("div.word-room", { style: at(wordLine, 1) }),
    h("div.backdrop.floating", { style: at(reach, "1 / -1") }),
    h("div.label.words.floating", { style: at(reach, 1) }, h("span", {}, "tags"), h("span", {}, "words")),
  );
  words.forEach(([word, tag], index) => {
    const attributes = { style: at(reach, wordColumns(index, index + 1)), "data-word": index, "data-node": index, title: `word ${index}` };
    grid.append(h("div.word.floating", attributes, h("span.tag", {}, tag), h("span.form", {}, word)));
  });
  below.forEach(addRow);
  return { grid, rowLines, wordLine };
}

function showGrid(scroller, grid) {
  show(scroller, grid);
  grid.style.setProperty("--labels", `${grid.querySelector(".label").offsetWidth + 8}px`);
}

// Scrolls sideways only as far as needed, minding the labels that stay in view.
function bringWordIntoView(scroller, index, margin = 80) {
  const word = scroller.querySelector(`[data-word="${index}"]`);
  if (!word) return;
  const [box, frame] = [word.getBoundingClientRect(), scroller.getBoundingClientRect()];
  const left = scroller.querySelector(".label").getBoundingClientRect().right;
  if (box.left < left || box.right > frame.right - margin) scroller.scrollLeft += box.left - left - (frame.right - left) / 4;
}
