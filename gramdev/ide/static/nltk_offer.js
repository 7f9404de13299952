export function render({ model }) {
  const send = connect(model);
  const title = h("strong");
  const rounds = h("input", { type: "number", min: 1, required: true });
  rounds.addEventListener("input", () => rounds.validity.valid && send("rounds", { rounds: rounds.valueAsNumber }));
  const translate = (keep) => () => rounds.reportValidity() && send("translate", { keep });
  const replace = h("button.primary", { onclick: translate(false) });
  const keep = h("button", { onclick: translate(true), title: "The levels above it run first" }, "Translate, keep them");
  const loop = h("label", { title: "How often NLTK runs the stages: RegexpParser(grammar, loop=N)" }, "loop ", rounds);
  const remarks = h("ul");
  const view = h("section.offer", { "aria-label": "NLTK grammar" }, h("div.bar", {}, title, h("span.spacer"), loop), h("div.bar", {}, replace, keep), remarks);

  const remark = ({ line, message, hint, severity }) =>
    h(`li.is-${severity}`, {}, h("button.link", { onclick: () => send("reveal", { line }) }, `Line ${line}`), `: ${message}`, h("div.soft", {}, hint));

  watch(model, "content", (data) => {
    view.hidden = !data;
    if (!data) return;
    const [first, last] = data.lines;
    title.textContent = `${first === last ? `Line ${first} is` : `Lines ${first}–${last} are`} an NLTK grammar.`;
    rounds.max = data.mostRounds;
    if (!rounds.matches(":focus")) rounds.value = data.rounds;
    replace.textContent = data.hasOtherLevels ? "Translate, replace other levels" : "Translate";
    keep.hidden = !data.hasOtherLevels;
    replace.disabled = keep.disabled = data.busy || data.problems.some((problem) => problem.severity === "error");
    show(remarks, data.problems.map(remark));
  });
  return view;
}
