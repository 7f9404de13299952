// The toolbar sees to unsaved text, and then calls `proceed`.
const leave = (proceed) => window.dispatchEvent(new CustomEvent("gramdev:leave", { detail: { proceed } }));

export function render({ model }) {
  const send = connect(model);
  const title = "Draft a new grammar from a corpus";
  const path = h("input", { "aria-label": "Corpus with chunks", list: "corpora", required: true, spellcheck: "false", placeholder: "corpora/train.txt" });
  const corpora = h("datalist", { id: "corpora" });
  const [start, meter, state] = [h("button", {}, "Draft"), h("progress"), h("span.state", { role: "status" })];
  const preview = h("div.preview");
  const button = (style, label, onclick) => h(style, { type: "button", onclick }, label);
  const stop = button("button", "Stop", () => send("stop"));
  const open = button("button.primary", "Open the draft", () => {
    send("stop");
    leave(() => {
      send("open");
      dialog.close();
    });
  });
  const onsubmit = (event) => {
    event.preventDefault();
    send("draft", { path: path.value });
  };
  const form = h(
    "form",
    { onsubmit },
    h("h2", {}, title),
    h("div.row", {}, path, corpora, start),
    preview,
    h("div.bar", {}, meter, state, stop, open, button("button", "Cancel", () => dialog.close())),
  );
  const dialog = h("dialog", { "aria-label": title, onclose: () => send("close") }, form);

  watch(model, "content", (data) => {
    const { status, draft, problem, most } = data ?? {};
    const isRunning = status === "running";
    meter.hidden = stop.hidden = !isRunning;
    [open.disabled, start.disabled] = [!draft, isRunning];
    if (draft) meter.value = draft.edits / most;
    else meter.removeAttribute("value");
    const score = draft && `F1 ${draft.f1.toFixed(2)} on this corpus, after ${draft.edits} edit${draft.edits === 1 ? "" : "s"}`;
    state.textContent = score || (isRunning ? "Reading the corpus…" : "");
    const top = preview.scrollTop;
    if (problem) show(preview, h("p.banner.is-error", { role: "alert" }, `${problem[0]}: ${problem[1]}`, problem[2] && `\nHint: ${problem[2]}`));
    else if (draft) show(preview, h("pre.mono", { "aria-label": "Draft" }, draft.text));
    else show(preview, emptyState("Name a file with chunks, as brackets or as a column of labels such as B-NP. Any language and tag set will do."));
    preview.scrollTop = top;
  });
  onCommand(model, "choose", ({ files, chosen }) => {
    show(corpora, files.map((value) => h("option", { value })));
    path.value = chosen || path.value;
    if (!dialog.open) dialog.showModal();
  });
  const buttons = [
    h("button", { title: "Begin a new grammar", onclick: () => leave(() => send("begin")) }, "New"),
    h("button", { title, onclick: () => send("browse") }, "from corpus…"),
  ];
  return h("div", {}, h("span.joined", { role: "group", "aria-label": "New grammar" }, buttons), dialog);
}
