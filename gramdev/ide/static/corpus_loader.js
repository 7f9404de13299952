export function render({ model }) {
  const send = connect(model);
  const load = h("button", { onclick: () => send("browse") });
  const view = h("div", {}, load);

  async function chooseCorpus({ files }) {
    const input = h("input", { "aria-label": "Path", list: "files", required: true, placeholder: "corpora/train.txt" });
    const note = "A path from the workspace, or a full one: word/TAG lines, CoNLL columns, CoNLL-U or brackets. It is run on every save.";
    const content = [input, h("datalist", { id: "files" }, files.map((value) => h("option", { value }))), h("p.soft", {}, note)];
    if (await ask(view, "Load a corpus", content, ["Load"])) send("load", { path: input.value });
  }

  watch(model, "content", (data) => {
    load.textContent = data?.loading ? "Loading…" : "Load corpus…";
    load.disabled = !data || data.loading;
  });
  onCommand(model, "choose", chooseCorpus);
  return view;
}
