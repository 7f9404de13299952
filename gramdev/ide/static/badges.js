// Each pattern's wins and precision, at the right edge of the editor.

const BADGE_PADDING = 22;
const BADGE_CHARACTER = 7;

function patternBadges(editor, onPick) {
  const layer = h("div.badges");
  let badges = [];
  let placedFor = null;

  // On the first of the pattern's lines that leaves room, or else on the line above. Else null.
  function place({ rows: [first, last] }, width, taken) {
    const { renderer, session } = editor;
    const room = (row) => {
      const end = session.documentToScreenPosition(row, session.getLine(row).length);
      const fits = end.column * renderer.characterWidth + width < renderer.$size.scrollerWidth;
      return fits && !taken.has(end.row) ? end.row : null;
    };
    const rows = [...Array(last - first + 1).keys()].map((nth) => first + nth).concat(first > 0 ? [first - 1] : []);
    return rows.map(room).find((row) => row !== null) ?? null;
  }

  // Scrolling only shifts the layer. The badges are placed anew when the lines wrap differently.
  function position() {
    const { lineHeight, scrollTop, scrollBarV, $size } = editor.renderer;
    layer.style.translate = `0 ${-scrollTop}px`;
    const layout = [lineHeight, $size.scrollerWidth, editor.session.getScreenLength()].join();
    if (layout === placedFor) return;
    placedFor = layout;
    const [taken, right] = [new Set(), `${scrollBarV.getWidth() + 4}px`];
    badges.forEach((badge, index) => {
      const button = layer.children[index];
      const free = place(badge, BADGE_PADDING + BADGE_CHARACTER * button.textContent.length, taken);
      const row = free ?? editor.session.documentToScreenRow(badge.rows[0], 0);
      taken.add(row);
      button.classList.toggle("tucked", free === null);
      Object.assign(button.style, { top: `${row * lineHeight}px`, right });
    });
  }

  function update(incoming) {
    [badges, placedFor] = [incoming, null];
    show(layer, badges.map(({ number, won, scored, precision, corpus }) => {
      const quality = precision === null ? "" : `, and of ${count(scored)} scored in the output ${precision.toFixed(1)}% are in gold`;
      // If later levels rebuild nearly all that it makes, the leftovers say nothing about the pattern.
      const isTelling = precision !== null && scored >= won / 10;
      const attributes = { title: `Won ${count(won)} times in ${corpus}${quality}. Click for its matches.`, onclick: () => onPick(number) };
      return h(won ? "button.badge" : "button.badge.idle", attributes, `${count(won)}×`,
        isTelling && h(precision < 75 ? "span.down" : "span", {}, ` ${Math.floor(precision)}%`));
    }));
    position();
  }

  editor.renderer.on("afterRender", position);
  // They stay while a line is edited, but not when lines move.
  editor.on("change", ({ start, end }) => (start.row === end.row ? (placedFor = null) : update([])));
  return { layer, update };
}
