// Draws what views/differences.py makes: for each file, two texts side by side.
function differences(files, [leftTitle, rightTitle], whenSame = "There is no difference.") {
  function cells(cell, side, same) {
    if (!cell) return [h("td.number.none"), h("td.none")];
    const [number, parts] = cell;
    const style = same ? "" : ["old", "new"][side];
    const text = parts.map((part, index) => (index % 2 && part ? h("mark", {}, part) : part));
    return [h(`td.number.${style}`, {}, number, h("b", {}, same ? " " : "−+"[side])), h(`td.${style}`, {}, text)];
  }
  const across = (style, text) => h(`tr.${style}`, {}, h("td", { colspan: 4 }, text));
  const row = (entry) =>
    typeof entry === "number"
      ? across("skipped", `${count(entry)} equal line${entry === 1 ? "" : "s"}`)
      : h("tr", {}, entry.cells.map((cell, side) => cells(cell, side, entry.same)));
  const differing = files.filter((file) => file.rows.length);
  const body = differing.map(({ name, rows, isCut }) => [across("file", name), rows.map(row), isCut && across("skipped", "The rest is left out.")]);
  const table = h(
    "table",
    {},
    h("colgroup", {}, h("col.number"), h("col"), h("col.number"), h("col")),
    h("thead", {}, h("tr", {}, h("th", { colspan: 2 }, leftTitle), h("th", { colspan: 2 }, rightTitle))),
    h("tbody", {}, body),
  );
  return h("div.differences", { role: "group", "aria-label": "Differences", tabindex: 0 }, differing.length ? table : emptyState(whenSame));
}

// "14:03:27" today, and with the date before that.
function when(seconds) {
  const date = new Date(seconds * 1000);
  const day = date.toDateString() === new Date().toDateString() ? {} : { month: "short", day: "numeric" };
  return date.toLocaleString("en", { ...day, hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" });
}
