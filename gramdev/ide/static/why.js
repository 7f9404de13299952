const CAUSES = {
  built: "built",
  revised: "undone later",
  "switched-off": "switched off",
  tie: "lost a tie",
  "longer-match": "lost on length",
  overlap: "overlap",
  context: "context",
  "test-failed": "test failed",
  "missing-phrase": "missing phrase",
  "earlier-level": "earlier level",
  "no-match": "no match",
};
const LEADS = { because: "↳ because", beat: "it beat", later: "later" };

function findingRow(finding, isChosen, onclick) {
  const vectors = finding.vectors.map(([label, bits, words]) => [h("span.soft", {}, label), h("code", {}, bits), h("span", {}, words)]);
  return h(
    `button.finding.${finding.part}`,
    { "aria-pressed": String(isChosen), "data-cause": finding.cause, onclick },
    h("span.tags", {}, LEADS[finding.part] && h("span.soft", {}, LEADS[finding.part]), h("b.cause", {}, CAUSES[finding.cause])),
    h("span.message", {}, finding.message, vectors.length > 0 && h("span.vectors", {}, vectors)),
  );
}

export function render({ model }) {
  const send = connect(model);
  const category = h("input.category", { "aria-label": "Wanted category", list: "categories", placeholder: "NP", required: true });
  const categories = h("datalist", { id: "categories" });
  const [first, last] = ["First word", "Last word"].map((label) => h("select", { "aria-label": label }));
  const onsubmit = (event) => {
    event.preventDefault();
    const ends = [Number(first.value), Number(last.value)];
    send("want", { category: category.value, start: Math.min(...ends), end: Math.max(...ends) + 1 });
  };
  const hint = h("span.soft.hint", {}, "Or click a punt or a gold phrase, or drag over words.");
  const form = h("form.bar", { onsubmit }, "Why not", category, categories, "from", first, "to", last, h("button", {}, "Ask"), hint);
  const answer = h("div.answer-list", { "aria-label": "Answer" });
  const frame = h("div.frame", { "aria-label": "Path in the pattern" });
  const picture = automatonPicture(frame);
  let lighting = null;
  let selection = null;

  watch(model, "content", (data) => {
    form.hidden = !data;
    if (!data) return show(answer, emptyState("There is no parse to ask about."));
    const words = data.words.map((word, index) => `${index} ${word}`);
    for (const menu of [first, last]) setOptions(menu, words, Math.min(menu.value || 0, words.length - 1));
    show(categories, data.categories.map((value) => h("option", { value })));
    if (data.selection && data.selection[2] !== selection?.[2]) {
      [first.value, last.value] = [data.selection[0], data.selection[1] - 1];
      requestAnimationFrame(() => category.select());
    }
    selection = data.selection;
    const top = answer.scrollTop;
    show(
      answer,
      data.question ? h("h2", {}, data.question) : emptyState("Nothing is punted or missed in this sentence."),
      data.summary && h("p.summary", {}, data.summary),
      data.question && !data.summary && !data.findings.length && h("p.summary", {}, "That is no longer so."),
      data.findings.map((finding, index) => findingRow(finding, index === data.chosen, () => send("choose", { index }))),
    );
    answer.scrollTop = top;
    answer.querySelector('[aria-pressed="true"]')?.scrollIntoView({ block: "nearest" });
  });
  watch(model, "picture", (data) => {
    frame.hidden = !data;
    picture.draw(data);
    picture.light(lighting);
  });
  watch(model, "cursor", (data) => picture.light((lighting = data)));
  const edits = editList(model, send, "No single edit that was tried does that.");
  return h("div.view", {}, form, answer, h("div.below", {}, edits, frame));
}
