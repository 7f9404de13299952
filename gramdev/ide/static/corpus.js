const MODES = { errors: "Errors", stranded: "Stranded words", confusion: "Confusion", search: "Search" };

function rankingRows({ groups }, chosen, send) {
  return groups.map(([size, kind, category, cause, gist], key) =>
    h(
      "button.group",
      { "aria-pressed": String(key === chosen), title: `${cause}: ${gist}`, onclick: () => send("choose", { key }) },
      h("span.times", {}, count(size)),
      h("b", {}, kind === "stranded" ? category : `${kind} ${category}`),
      h("span", {}, gist),
    ),
  );
}

function confusionTable({ rows, columns, counts }, chosen, send) {
  const cell = (size, gold, found) => {
    const attributes = {
      "aria-label": `gold ${gold}, found ${found}`,
      "aria-pressed": String(chosen?.[0] === gold && chosen[1] === found),
      onclick: () => send("choose", { key: [gold, found] }),
    };
    return h("td", {}, size > 0 && h(gold === found ? "button.agree" : "button", attributes, count(size)));
  };
  return h(
    "table",
    {},
    h("tr", {}, h("td.soft", {}, "gold ↓ found →"), columns.map((name) => h("th", { scope: "col" }, name))),
    rows.map((gold, row) => h("tr", {}, h("th", { scope: "row" }, gold), counts[row].map((size, n) => cell(size, gold, columns[n])))),
  );
}

function patternSummary({ name, text, won, wrong, scored, precision }, chosen, send) {
  const button = (key, label) => h("button", { "aria-pressed": String(key === chosen), onclick: () => send("choose", { key }) }, label);
  const choices = [button("won", `won ${count(won)}`), precision !== null && button("wrong", `not in gold ${count(wrong)}`)];
  return [
    h("div.bar", {}, h("b", {}, name), h("span.joined", {}, choices), precision !== null && `precision ${precision.toFixed(1)}% of ${count(scored)} scored`),
    h("pre.mono", {}, text),
  ];
}

function reportPart(data, send) {
  if (!data?.corpus) return emptyState(!data || data.busy ? "Parsing the corpus…" : "Load a corpus to see what the grammar does to it.");
  if (!data.annotated && ["errors", "confusion"].includes(data.mode)) {
    return emptyState(`${data.corpus} has no gold annotation. Stranded words and search need none.`);
  }
  if (data.ranking) return data.ranking.total ? rankingRows(data.ranking, data.chosen, send) : emptyState("There are none.");
  if (data.confusion) return confusionTable(data.confusion, data.chosen, send);
  if (data.pattern) return patternSummary(data.pattern, data.chosen, send);
  if (data.problem) return h("p.banner", { role: "status" }, data.problem);
  return data.mode !== "search" && emptyState(data.mode === "confusion" ? "Counting…" : `Looking for the causes… ${data.progress}%`);
}

function statusPart(data, send) {
  const { total, explained } = data?.ranking ?? {};
  if (data?.busy) return "Working…";
  if (explained < total) {
    return [`A sample of ${count(explained)} out of ${count(total)}. `, h("button.link", { onclick: () => send("explain_all") }, "Explain all")];
  }
  return data?.corpus && (total ? `${count(total)} in ${data.corpus}` : data.corpus);
}

export function render({ model }) {
  const send = connect(model);
  const modes = Object.entries(MODES).map(([mode, label]) => h("button", { "data-mode": mode, onclick: () => send("mode", { mode }) }, label));
  const status = h("span.soft.status");
  let levels = [];
  const search = () => send("search", { query: query.value, level: levels[level.value - 1] ?? "" });
  const query = h("input.mono.query", {
    "aria-label": "Search expression",
    placeholder: "Any expression, such as DT <JJ.*>* VBG when IN _",
    spellcheck: "false",
    oninput: debounced(200, search),
  });
  const level = h("select", { "aria-label": "Level to search at", onchange: search });
  const searchBar = h("div.bar.search", {}, query, level);
  const report = h("div.report");
  const pager = h("div.bar.pager");
  const lines = h("div.lines");

  watch(model, "content", (data) => {
    for (const button of modes) button.ariaPressed = button.dataset.mode === data?.mode;
    const chosenLevel = levels[level.value - 1];
    levels = data?.levels ?? [];
    setOptions(level, ["in the finished parse", ...levels.map((name) => `as level ${name} reads it`)], levels.indexOf(chosenLevel) + 1);
    searchBar.hidden = data?.mode !== "search";
    show(status, statusPart(data, send));
    const top = report.dataset.mode === data?.mode ? report.scrollTop : 0;
    show(report, reportPart(data, send));
    Object.assign(report, { scrollTop: top }).dataset.mode = data?.mode;
  });

  watch(model, "listing", (listing) => {
    pager.hidden = lines.hidden = !listing;
    if (!listing) return;
    const { title, total, first } = listing;
    const end = first + listing.lines.length;
    const turn = (by, label, text, disabled) => h("button", { "aria-label": label, disabled, onclick: () => send("turn", { by }) }, text);
    show(
      pager,
      h("b", {}, title),
      h("span.spacer"),
      h("span.soft.range", {}, total ? `${count(first + 1)}–${count(end)} of ${count(total)}` : "none"),
      h("span.joined", {}, turn(-1, "Previous page", "‹", first === 0), turn(1, "Next page", "›", end >= total)),
    );
    show(lines, listing.lines.map(([sentence, , , left, match, right], index) =>
      h("button.line", { onclick: () => send("hit", { number: first + index }) },
        h("span.soft", {}, sentence + 1), h("span.left", {}, h("span", {}, left)), h("span.rest", {}, h("mark", {}, match || "▏"), " ", right)),
    ));
    lines.scrollTop = 0;
  });
  return h("div.view", {}, h("div.bar.modes", {}, h("span.joined", {}, modes), status), searchBar, report, pager, lines);
}
