const EXAMPLE = "An example: saving copies it into your folder.";

function verdictParts(verdict) {
  if (verdict.running) return ["Running the tests…", !verdict.warm && h("span.soft.more", {}, "slower until the fast path has compiled")];
  const tally = (number, style, label) => number > 0 && h(`span.${style}`, {}, `${count(number)} ${label}`);
  const tallies = [
    tally(verdict.fixed, "up", "fixed"),
    tally(verdict.broken, "down", "broken"),
    tally(verdict.changed, "soft", "changed"),
    tally(verdict.unmet, "down", "not met"),
    verdict.trouble && h("span.down", {}, "tests did not run"),
  ].filter(Boolean);
  return [
    verdict.f1 !== undefined && h("strong", {}, `F1 ${verdict.f1.toFixed(2)}`),
    change(verdict.change, 2),
    tallies.length ? tallies : h("span.soft", {}, "no change"),
  ];
}

export function render({ model }) {
  const send = connect(model);
  let files = null;
  let dirty = false;

  const write = (name, overwrite = false) => {
    announce("flush");
    const { text, revision } = announce("collect");
    send("save", { text, revision, name, overwrite });
  };
  // The server hears of a keystroke a moment late.
  const isDirty = () => dirty || announce("collect").isEdited;

  async function saveAs() {
    const input = h("input", { "aria-label": "File name", value: files.name || "my.cascade", required: true });
    const note = h("p.soft", {}, "A path inside the workspace. Paths in the grammar are adjusted to it.");
    if (await ask(bar, "Save as", [input, note], ["Save"])) write(input.value);
  }
  const save = () => files && (files.name ? write(null) : saveAs());

  async function leave(proceed) {
    const warning = h("p", {}, "This grammar has changes that are not saved. If you discard them, its History still has them.");
    announce("flush");
    if (!isDirty() || (await ask(bar, "Discard your changes?", warning, ["Discard"], { destructive: true }))) proceed();
  }

  function open(index) {
    menu.value = files.current ?? "";
    leave(() => send("open", { index }));
  }

  const menu = h("select", { "aria-label": "Open grammar", title: "Open a grammar", onchange: () => open(Number(menu.value)) });
  const showChanges = () => announce("history");
  const unsaved = h("button.link.unsaved", { title: "Show the changes", onclick: showChanges }, "● unsaved");
  const state = h("span.state");
  const size = h("span.soft.size");
  const scored = h("span.soft.scored");
  const verdict = h("button.verdict", { title: "Show the regression results", onclick: () => send("show_regression") });
  const bar = h(
    "div.bar",
    {},
    h("strong.brand", {}, "gramdev"),
    menu,
    model.get_child("new"),
    h("button", { title: "Save and run the tests (Ctrl+S)", onclick: save }, "Save"),
    h("button", { title: "Ctrl+Shift+S", onclick: saveAs }, "Save as…"),
    model.get_child("history"),
    model.get_child("export"),
    state,
    h("span.facts", {}, scored, size),
    verdict,
  );

  watch(model, "content", (data) => {
    files = data;
    if (!data) return;
    const group = (label, names, first) =>
      names.length > 0 && h("optgroup", { label }, names.map((name, n) => h("option", { value: first + n }, name)));
    show(
      menu,
      data.current === null && h("option", { value: "" }, "untitled"),
      group("In this folder", data.own, 0),
      group("Examples", data.examples, data.own.length),
    );
    menu.value = data.current ?? "";
  });
  watch(model, "cursor", (status) => {
    dirty = Boolean(status?.dirty);
    show(
      state,
      dirty && unsaved,
      status?.example && h("span.soft.example", { title: EXAMPLE }, "example", h("span.more", {}, ": saving copies it into your folder")),
    );
    size.textContent = status?.size ?? "";
    scored.textContent = status?.verdict?.running ? "" : (status?.verdict?.corpus ?? "");
    verdict.hidden = !status?.verdict;
    if (status?.verdict) show(verdict, verdictParts(status.verdict));
  });
  onCommand(model, "confirm", async ({ question, fileName }) => {
    if (await ask(bar, "Overwrite?", h("p", {}, question), ["Overwrite"], { destructive: true })) write(fileName, true);
  });
  window.addEventListener(
    "keydown",
    (event) => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
      event.preventDefault();
      if (bar.inert) announce("not-saved");
      else if (!bar.querySelector("dialog")) event.shiftKey ? saveAs() : save();
    },
    { capture: true },
  );
  window.addEventListener("gramdev:leave", ({ detail }) => leave(detail.proceed));
  window.addEventListener("gramdev:cut-off", () => {
    bar.querySelector("dialog")?.close("");
    bar.inert = true;
  });
  return bar;
}
