export function render({ model }) {
  const send = connect(model);
  const button = h("button", { title: "Export a standalone parser, or an automaton", onclick: () => send("open") });
  const view = h("div", {}, button);

  function automatonChoice(levels) {
    const menu = h("select", { "aria-label": "Level to export" }, levels.map((name) => h("option", {}, name)));
    const download = (part, label) =>
      h("button", { type: "button", onclick: () => send("automaton", { name: levels[menu.selectedIndex], part }) }, label);
    const row = h("p", { style: { display: "flex", gap: "6px" } }, menu, download("att", "↓ AT&T text"), download("syms", "↓ Symbol table"));
    return [h("p", {}, h("strong", {}, "One level's automaton"), ", for foma or OpenFst. OpenFst needs the symbol table too."), row];
  }

  async function choose({ obstacle, module, levels, switches }) {
    const content = [
      levels.length > 0 && automatonChoice(levels),
      h("p", {}, h("strong", {}, "The whole parser"), ", as one Python file that needs only the standard library. The tests run first."),
      h("p.soft", {}, h("code", {}, `python ${module}.py corpus.txt`), " or ", h("code", {}, `from ${module} import parse`)),
      switches.length > 0 && h("p.soft", {}, `With the optional levels that are switched on: ${switches.join(", ")}.`),
      obstacle && h("p.down", { role: "alert" }, obstacle),
    ];
    if (await ask(view, "Export", content, obstacle ? [] : ["Export the parser"])) send("parser", { force: false });
  }

  async function offerToForce({ reasons }) {
    const content = [
      reasons.map((reason) => h("p.down", { style: { "white-space": "pre-wrap" } }, reason)),
      h("p.soft", {}, "If you export it anyway, the file records that."),
    ];
    if (await ask(view, "The parser is not tested", content, ["Export anyway"], { destructive: true })) send("parser", { force: true });
  }

  watch(model, "content", (data) => {
    button.textContent = data?.busy ? "Testing…" : "Export…";
    button.disabled = !data || data.busy;
  });
  onCommand(model, "choose", choose);
  onCommand(model, "refused", offerToForce);
  offerDownloads(model);
  return view;
}
