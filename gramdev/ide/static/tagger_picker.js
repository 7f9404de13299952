const ANOTHER = "another";

export function render({ model }) {
  const send = connect(model);
  const open = h("button", { title: "Choose or train the tagger for plain text", onclick: () => send("browse") });
  const view = h("div", {}, open);

  async function choose({ taggers, chosen }) {
    const other = h("input", { "aria-label": "Name or path", placeholder: "en_core_web_sm, models/mine or old.tagger", spellcheck: "false" });
    const radio = ([value, label]) => h("label.choice", {}, h("input", { type: "radio", name: "tagger", value, checked: value === chosen }), label);
    const choices = h("div", { role: "radiogroup", "aria-label": "Tagger" }, [...taggers, [ANOTHER, "A spaCy model or a .tagger file:"]].map(radio));
    const last = choices.lastChild.firstChild;
    other.addEventListener("input", () => (last.checked = true));
    const note = h("p.soft", {}, "For another language or tag set, train a tagger from a tagged corpus. It takes seconds.");
    const answer = await ask(view, "The tagger for plain text", [choices, other, note], ["Use it", "Train one…"]);
    if (answer === "Use it") send("choose", { name: last.checked ? other.value : choices.querySelector(":checked").value });
    else if (answer) send("offer_training");
  }

  async function train({ files, largest, target, replaces }) {
    const input = h("input", { "aria-label": "Corpus", list: "corpora", required: true, value: largest, placeholder: "treebanks/train.conllu", spellcheck: "false" });
    const content = [
      h("p", {}, "The tagged corpus to learn from: one that is loaded, or any path. A treebank of 50,000 words or more does well. FEATS and lemmas are learnt too."),
      input,
      h("datalist", { id: "corpora" }, files.map((value) => h("option", { value }))),
      h("p.soft", {}, target ? `This ${replaces ? "replaces" : "writes"} ${target}, which the grammar uses from then on.` : "Save the grammar first: its tagger is kept beside it."),
    ];
    const answer = ask(view, "Train a tagger", content, ["Train"]);
    input.select();
    if (await answer) send("train", { path: input.value });
  }

  watch(model, "content", (data) => {
    open.textContent = data?.training ? "Training…" : data?.loading ? "Loading…" : "Tagger…";
    open.disabled = !data || data.training;
  });
  onCommand(model, "choose", choose);
  onCommand(model, "train", train);
  return view;
}
