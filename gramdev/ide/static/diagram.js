const MOST_UNFOLDED_ROWS = 10;

const isQuiet = (row) => row.switch === null && row.cells.every((cell) => ["punt", "kept"].includes(cell.kind));

export function render({ model }) {
  const send = connect(model);
  const stale = h("p.banner", { role: "status" });
  const scroller = h("div.scroller", { "aria-label": "Level diagram" });
  const overview = h("div.overview", { "aria-label": "The whole sentence" });
  const folding = h("button.link.folding", { onclick: toggleFolding });
  let isUnfolded = false;
  let content = null;
  let rows = [];
  let layout = null;
  let words = [];
  let lastStep = null;
  let cursor = null;
  let lastWords = null;
  let room = {};

  const tags = h("datalist", { id: "tags" });

  function onPick(cell) {
    if (cell.span) send("gold", { span: cell.span, verdict: cell.verdict });
    else send("pick", { node: cell.node, step: cell.step, reveal: ["built", "revised"].includes(cell.kind) });
  }
  const gestures = {
    onPick: (node) => send("pick", { node, step: null, reveal: false }),
    onSelect: (start, end) => send("select", { start, end }),
    onRetag: (position, tag) => send("retag", { position, tag }),
  };
  wordGestures(scroller, gestures);
  cellKeys(scroller, gestures);

  function label(row) {
    if (row.step === undefined) return row.label;
    const name = h("button.link", { onclick: () => send("pick", { node: null, step: row.step, reveal: false }) }, row.label);
    const onchange = (event) => send("switch", { level: row.label, on: event.target.checked });
    const toggle = { type: "checkbox", checked: row.switch, "aria-label": `Use optional level ${row.label}`, onchange };
    return [row.switch !== null && h("input", toggle), name];
  }

  function drawCursor() {
    for (const old of scroller.querySelectorAll(".cursor")) old.remove();
    for (const cell of scroller.querySelectorAll("[data-node]")) {
      cell.classList.toggle("selected", Number(cell.dataset.node) === cursor?.selected && !cell.matches(".punt, .kept"));
    }
    for (const word of scroller.querySelectorAll(".word")) {
      word.classList.toggle("reading", cursor?.read?.[0] <= word.dataset.word && word.dataset.word < cursor.read[1]);
    }
    const lines = layout?.rowLines[rows.indexOf(content.rows[cursor?.row])];
    if (!lines) return;
    const down = `${lines.split(" / ")[0]} / ${layout.wordLine + 1}`;
    const [start, end] = cursor.read;
    const marker = (style, position, text) =>
      h(`div.cursor.${style}`, { style: at(down, `${gapColumn(position)} / span 1`), "data-position": position }, h("span", {}, text));
    const band = h("div.cursor.level", { style: at(lines, "1 / -1") });
    layout.grid.append(
      ...present([
        cursor.hasLevel && band,
        start < end && h("div.cursor.read", { style: at(down, wordColumns(start, end)) }),
        cursor.final != null && marker("final", cursor.final, "last final"),
        cursor.position !== undefined && marker("position", cursor.position),
      ]),
    );
    if (lastStep !== null && cursor.step !== lastStep && (start < end || words === lastWords)) {
      bringWordIntoView(scroller, Math.min(cursor.position ?? start, words.length - 1));
      if (cursor.hasLevel) bringRowIntoView(band);
    }
    [lastStep, lastWords] = [cursor.step, words];
  }

  function bringRowIntoView(row) {
    const [box, top] = [row.getBoundingClientRect(), scroller.getBoundingClientRect().top];
    const bottom = scroller.querySelector(".backdrop").getBoundingClientRect().top;
    if (box.top < top || box.bottom > bottom + 1) scroller.scrollTop += box.top - top - scroller.clientHeight / 3;
  }

  // The pane grows to fit, and shrinks only for another grammar, so that the tabs below stay put.
  function askForRoom(rows) {
    const levels = [...new Set(rows.map((row) => row.label))].join();
    const needed = layout.grid.offsetHeight + folding.offsetHeight + (overview.hidden ? 22 : overview.offsetHeight + 12);
    room = { levels, height: Math.max(needed, levels === room.levels ? room.height : 0) };
    window.dispatchEvent(new CustomEvent("gramdev:diagram-height", { detail: room.height }));
  }

  // A sentence that is wider than the pane is also given as running text, which leads into it.
  function fitOverview() {
    overview.hidden = !layout || scroller.scrollWidth <= scroller.clientWidth + 12;
  }

  // A deep cascade shows only the levels that do something, and the one that the cursor is in.
  function rowsToShow({ rows: all }) {
    const isFolded = all.length > MOST_UNFOLDED_ROWS && !isUnfolded;
    return all.filter((row, index) => !isFolded || !isQuiet(row) || (cursor?.hasLevel && index === cursor.row)).toReversed();
  }

  function toggleFolding() {
    isUnfolded = !isUnfolded;
    draw(content);
  }

  function draw(data) {
    content = data;
    const quiet = data?.rows?.length > MOST_UNFOLDED_ROWS ? data.rows.filter(isQuiet).length : 0;
    folding.hidden = !quiet;
    folding.textContent = `${isUnfolded ? "Hide" : "Show"} the rows in which nothing changed (${quiet})`;
    stale.textContent = data?.stale ? STALE : "An optional level is on here. The tests run without it.";
    stale.hidden = !(data?.stale || data?.switched);
    if (!data?.rows) {
      layout = null;
      show(scroller, emptyState(data?.empty ?? "Loading…"));
      return fitOverview();
    }
    const isNewSentence = words.map(([word]) => word).join(" ") !== data.words.map(([word]) => word).join(" ");
    const [left, fromBottom] = [scroller.scrollLeft, scroller.scrollHeight - scroller.clientHeight - scroller.scrollTop];
    words = data.words;
    rows = rowsToShow(data);
    layout = sentenceGrid({ above: rows, words, below: data.gold, onPick, label });
    showGrid(scroller, layout.grid);
    show(tags, data.tags.map((value) => h("option", { value })));
    scroller.querySelectorAll(".word").forEach((word, index) => {
      word.classList.toggle("changed", data.changedTags.includes(index));
      word.classList.toggle("focus", data.focus?.[0] <= index && index < data.focus[1]);
      const isGuessed = word.classList.toggle("guessed", data.guessedTags.includes(index));
      word.querySelector(".tag").title = isGuessed ? "This tag is guessed. Click to correct it" : "Click to try another tag";
    });
    const errors = data.gold.flatMap((row) => row.cells.filter((cell) => cell.verdict));
    const link = ([word], index) => {
      const differs = errors.some(({ start, end }) => start <= index && index < end);
      return [h(differs ? "span.differs" : "span", { onclick: () => bringWordIntoView(scroller, index) }, word), " "];
    };
    show(overview, words.map(link));
    fitOverview();
    askForRoom(data.rows);
    scroller.scrollTo(isNewSentence ? 0 : left, scroller.scrollHeight - scroller.clientHeight - (isNewSentence ? 0 : fromBottom));
    if (data.focus) bringWordIntoView(scroller, data.focus[0]);
    drawCursor();
  }

  watch(model, "content", draw);
  watch(model, "cursor", (incoming) => {
    cursor = incoming;
    const wanted = layout ? rowsToShow(content) : rows;
    if (wanted.length !== rows.length || wanted.some((row, index) => row !== rows[index])) draw(content);
    else drawCursor();
  });
  new ResizeObserver(fitOverview).observe(scroller);
  return h("div.view", {}, stale, folding, scroller, overview, tags);
}
