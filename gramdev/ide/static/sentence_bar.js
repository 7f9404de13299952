export function render({ model }) {
  const send = connect(model);
  let data = null;
  let lastText = null;
  let keystroke = 0;
  const go = (index, corpus = data.corpus) => send("go", { corpus, index });

  const corpora = h("select", { "aria-label": "Corpus", onchange: () => go(0, Number(corpora.value)) });
  const number = h("input.number", { "aria-label": "Sentence number", inputmode: "numeric" });
  number.addEventListener("change", () => {
    number.value = Math.max(1, Math.min(data.count, parseInt(number.value.replaceAll(",", ""), 10) || 1));
    go(number.value - 1);
  });
  const previous = h("button", { "aria-label": "Previous sentence", title: "Previous sentence ( [ )", onclick: () => go(data.index - 1) }, "‹");
  const next = h("button", { "aria-label": "Next sentence", title: "Next sentence ( ] )", onclick: () => go(data.index + 1) }, "›");
  const total = h("span.soft");
  const back = h("button.link", { onclick: () => go(data.index) }, "edited: undo");
  const pin = h("button", { onclick: () => send(data.pinned && text.value === data.text ? "edit_expectation" : "pin") });
  const text = h("input.mono.text", { "aria-label": "Sentence", placeholder: "Type plain text, or words with tags: the/DT dog/NN slept/VBD", spellcheck: "false" });
  const type = debounced(150, () => send("type", { text: text.value, keystroke }));
  text.addEventListener("input", () => {
    keystroke += 1;
    type();
  });
  text.addEventListener("blur", type.flush);
  const problem = h("p.banner", { role: "status" });
  const pager = h("span.joined", {}, previous, number, next);
  const origin = h("span", { role: "status" });
  const turn = (label, by, sign) => h("button", { "aria-label": label, title: label, onclick: () => send("part", { index: data.plain.index + by }) }, sign);
  const [earlier, place, later] = [turn("Earlier in the text", -1, "‹"), h("span"), turn("Later in the text", 1, "›")];
  const parts = h("span.parts", {}, earlier, place, later);
  const guessing = h("div.bar.guessing", {}, origin, parts);
  const view = h(
    "div.view",
    {},
    h("div.bar", {}, corpora, pager, total, back, h("span.spacer"), h("span.control", {}, model.get_child("loader")), pin),
    h("div.bar.typing", {}, text, h("span.control", {}, model.get_child("picker"))),
    guessing,
    problem,
  );

  async function editExpectation({ line, trouble }) {
    const input = h("textarea", { "aria-label": "Expectation", rows: 5, spellcheck: "false" }, line);
    const note = trouble ? h("p.down", { role: "alert" }, trouble) : h("p.soft", {}, "The right parse, in brackets.");
    const answer = await ask(view, "Edit the expectation", [input, note], ["Update", "Remove it"]);
    if (answer) send("expect", { line: answer === "Update" ? input.value.replaceAll("\n", " ") : null });
  }

  function drawGuess({ tagger, caveat, index, count: sentences }) {
    const better = h("button.link", { onclick: () => send("offer_training") }, "Train a better one…");
    const advice = caveat ? [`; ${caveat}. `, better] : ". Click one to correct it.";
    const told = JSON.stringify([tagger, caveat]);
    if (origin.dataset.told !== told) show(origin, tagger ? ["Tags with ", h("span.guess-sample", {}, "≈"), " are guessed by ", tagger, advice] : "Tagging…");
    origin.dataset.told = told;
    parts.hidden = !(sentences > 1);
    place.textContent = `sentence ${index + 1} of ${sentences}`;
    earlier.disabled = index === 0;
    later.disabled = index + 1 === sentences;
  }

  watch(model, "content", (incoming) => {
    const moved = ["corpus", "index", "typed"].some((key) => incoming?.[key] !== data?.[key]) && !incoming?.typed;
    data = incoming;
    text.disabled = !data?.ready;
    pin.textContent = data?.pinned ? "Edit expectation…" : "Pin as expectation";
    pin.title = data?.pinned ? "" : "Add this parse, with optional levels off, to the grammar's tests";
    pin.disabled = !data?.canPin;
    corpora.hidden = pager.hidden = !data?.count;
    back.hidden = !(data?.count && data.typed);
    problem.hidden = !data?.problem;
    guessing.hidden = !data?.plain || Boolean(data.problem);
    if (!data) return;
    if (data.plain) drawGuess(data.plain);
    setOptions(corpora, data.corpora, data.corpus);
    if (moved || !number.matches(":focus")) number.value = data.index + 1;
    show(total, data.count ? [`of ${count(data.count)}`, h("span.words", {}, ` · ${data.size}`)] : "No corpus yet: type a sentence, or load one.");
    corpora.title = data.count ? `${data.corpora[data.corpus]}: ${data.size}` : "";
    previous.disabled = data.index === 0;
    next.disabled = data.index + 1 >= data.count;
    problem.textContent = data.problem;
    const isRetagged = data.text !== lastText;
    const isDue = moved || ((!data.problem || data.plain) && !text.matches(":focus") && (isRetagged || !data.typed));
    if (isDue && data.keystroke === keystroke) text.value = data.text;
    lastText = data.text;
  });
  onCommand(model, "edit", editExpectation);
  return view;
}
