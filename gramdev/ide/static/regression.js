const GROUP_TITLES = {
  broken: "Something that was right is now wrong",
  fixed: "Something that was wrong is now right",
  changed: "The parse differs, and is neither better nor worse",
  "not met": "Wrong, and not excused by an accepted baseline",
  "all wrong": "Every sentence that differs from gold",
};

const OUTCOMES = {
  pass: () => h("span.up", {}, "✓ test corpora pass"),
  fail: () => h("span.down", {}, "✗ test corpora fail"),
};

function scoreTable(scores) {
  if (!scores.length) return emptyState("This corpus has no annotation, so there are no scores. What changed is listed beside.");
  const rate = (value, index, row) => h("td", {}, value.toFixed(2), h("small", {}, change(row.changes[index], 2)));
  return h(
    "table",
    { "aria-label": "Scores" },
    h("thead", {}, h("tr", {}, h("td"), ["precision", "recall", "F1"].map((name) => h("th", { scope: "col" }, name)))),
    h("tbody", {}, scores.map((row) =>
      h("tr", { title: `${count(row.gold)} in gold` }, h("th", { scope: "row" }, row.name), row.rates.map((value, index) => rate(value, index, row))),
    )),
  );
}

function referenceNote(result, send) {
  if (result.hasBaseline) return "Changes since the accepted baseline.";
  if (result.isTest) return "No baseline yet: changes count from when you opened it.";
  if (result.isNamed) return "Save to make it a test corpus, then accept a baseline.";
  return ["Changes since you loaded it. ", h("button.link", { onclick: () => send("add_test") }, "Make it a test corpus")];
}

function sentenceList(result, send) {
  const total = result.groups.find(([name]) => name === result.group)[1];
  const row = ([number, text]) =>
    h("button.sentence", { "aria-pressed": String(number === result.sentence), onclick: () => send("sentence", { number }) },
      h("span.soft", {}, number + 1), h("span", {}, text));
  return [
    total ? result.sentences.map(row) : emptyState("No sentence here. Change a pattern and save."),
    result.sentences.length < total && h("button.link.more", { onclick: () => send("more") }, "Show more"),
  ];
}

export function render({ model }) {
  const send = connect(model);
  const corpora = h("select", { "aria-label": "Results for", onchange: () => send("corpus", { index: Number(corpora.value) }) });
  const note = h("span.soft.note");
  const verdict = h("span.outcome", { role: "status", title: "What gramdev test says" });
  const accept = h("button", { title: "Make these results the baseline", onclick: () => send("accept") }, "Accept baseline");
  const banners = h("div.banners");
  const scores = h("div.scores");
  const plot = h("div.plot", {}, model.get_child("plot"));
  const groups = h("span.joined");
  const sentences = h("div.sentences");
  const versions = h("div.scroller.versions", { "aria-label": "Before, after and gold" });
  const results = h(
    "div.results",
    {},
    h("div.bar", {}, corpora, note, verdict, accept),
    h("div.columns", {}, h("div.numbers", {}, scores, plot), h("div.changes", {}, h("div.bar", {}, groups), sentences, versions)),
  );
  const empty = emptyState();
  let listed = null;

  watch(model, "content", (data) => {
    const result = data?.result;
    show(
      banners,
      data?.savedIsBroken && h("p.banner", {}, "The saved grammar has errors, so the tests did not run on it."),
      data?.failures.map((text) => h("p.banner.is-error", {}, text)),
    );
    results.classList.toggle("absent", !result);
    results.classList.toggle("running", Boolean(data?.running));
    empty.hidden = Boolean(result);
    const advice = ["No corpus runs on save yet. Pin a sentence, load a corpus, or add a line such as\n", h("code", {}, 'test "news.brackets"')];
    show(empty, !data || data.running ? "Running the tests…" : advice);
    if (!result) return;

    const tally = ({ name, fixed, broken }) => name + (fixed || broken ? `  +${count(fixed)} −${count(broken)}` : "");
    setOptions(corpora, data.corpora.map(tally), result.index);
    show(note, referenceNote(result, send));
    show(verdict, data.running ? "Running…" : (result.isTest || data.verdict === "fail") && OUTCOMES[data.verdict]?.());
    accept.title = data.dirty ? "Save first" : "Make these results the baseline";
    accept.disabled = !data.canAccept;
    show(scores, scoreTable(result.scores));
    plot.classList.toggle("absent", !result.scores.length);
    show(groups, result.groups.map(([name, size]) => {
      const attributes = { "aria-pressed": String(name === result.group), title: GROUP_TITLES[name], onclick: () => send("group", { name }) };
      return h("button", attributes, `${name} `, h("b", {}, count(size)));
    }));
    const top = listed === `${result.index} ${result.group}` ? sentences.scrollTop : 0;
    listed = `${result.index} ${result.group}`;
    show(sentences, sentenceList(result, send));
    sentences.scrollTop = top;
    versions.hidden = !result.versions;
    if (!result.versions) return;
    showGrid(versions, sentenceGrid({ above: result.versions.rows, words: result.versions.words }).grid);
    versions.scrollLeft = 0;
    bringWordIntoView(versions, result.versions.focus, 160);
  });
  return h("div.view", {}, banners, empty, results);
}
