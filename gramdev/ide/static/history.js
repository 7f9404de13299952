const KINDS = { saved: "saved", found: "on disk until then", unsaved: "never saved" };

export function render({ model }) {
  const send = connect(model);
  const list = h("div.versions", { role: "listbox", "aria-label": "Versions" });
  const troubles = h("div");
  const detail = h("div.detail");
  const modes = ["the editor's text", "the version before"].map((label, index) =>
    h("button", { type: "button", "aria-pressed": String(!index), onclick: () => choose(chosen, Boolean(index)) }, label),
  );
  const modeBar = h("div.modes", {}, h("span.soft", {}, "Compare with"), h("span.joined", {}, modes));
  const host = h("div", {}, h("button", { title: "Earlier saves, with their scores", onclick: open }, "History"));
  let [rows, chosen, isAgainstPrevious] = [[], null, false];

  function choose(name, against = isAgainstPrevious) {
    [chosen, isAgainstPrevious] = [name, against];
    modes.forEach((mode, index) => (mode.ariaPressed = Boolean(index) === against));
    send("choose", { name, is_against_previous: against });
    mark();
  }

  function mark() {
    const row = rows.find(({ name }) => name === chosen);
    rows.forEach(({ name }, index) => Object.assign(list.children[index], { ariaSelected: name === chosen, tabIndex: name === chosen ? 0 : -1 }));
    modeBar.style.visibility = row?.time ? "" : "hidden";
    const restore = host.querySelector('button[value="Restore"]');
    if (!restore) return;
    restore.textContent = row?.kind === "changes" ? "Discard these changes" : "Restore this version";
    restore.disabled = !row || Boolean(row.isCurrent);
  }

  function scoreLines({ scores, hasErrors, kind }, index) {
    if (hasErrors) return h("span.down", {}, "has errors");
    const before = rows.slice(index + 1).find((row) => row.scores)?.scores ?? {};
    const lines = Object.entries(scores ?? {}).map(([corpus, f1]) =>
      h("span.score", {}, h("b", {}, `F1 ${f1.toFixed(2)}`), change(f1 - (before[corpus] ?? f1), 2), h("span.soft", { title: corpus }, corpus)),
    );
    return lines.length ? lines : kind === "saved" && h("span.soft", {}, "no score");
  }

  function version(row, index) {
    const about = row.time ? [KINDS[row.kind], row.isCurrent && "in the editor"].filter(Boolean).join(" · ") : "not saved yet";
    const heading = h("span", {}, h("strong", {}, row.time ? when(row.time) : "Your changes"), " ", h("span.soft", {}, about));
    return h("button", { type: "button", role: "option", onclick: () => choose(row.name) }, heading, scoreLines(row, index));
  }

  async function open() {
    if (host.querySelector("dialog")) return;
    announce("flush");
    [rows, chosen] = [[], null];
    show(list);
    show(detail);
    send("open");
    const content = [troubles, h("div.history", {}, list, h("div.side", {}, modeBar, detail))];
    const answer = ask(host, "History", content, ["Restore"], { cancelLabel: "Close", style: "wide" });
    mark();
    send("close", { restored: (await answer) ? chosen : null });
  }

  list.addEventListener("keydown", (event) => {
    const next = { ArrowDown: event.target.nextElementSibling, ArrowUp: event.target.previousElementSibling }[event.key];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  });

  watch(model, "content", (data) => {
    if (!data) return;
    const hadFocus = list.matches(":focus-within") || !rows.length;
    rows = data.rows;
    if (!rows.some(({ name }) => name === chosen)) chosen = rows[0]?.name;
    host.querySelector("h2")?.replaceChildren(`History of ${data.grammar}`);
    show(list, rows.map(version));
    show(troubles, data.troubles.map((text) => h("p.down", {}, text)));
    if (!rows.length) show(detail, emptyState("Each save will be listed here, with its scores."));
    mark();
    if (hadFocus) list.querySelector('[aria-selected="true"]')?.focus();
  });
  watch(model, "cursor", (data) => {
    const row = rows.find(({ name }) => name === data?.name);
    if (!row) return;
    const title = row.time ? `Version of ${when(row.time)}` : "As saved";
    const previous = data.previous ? `Version of ${when(data.previous)}` : "Nothing earlier is kept";
    const isStep = "previous" in data;
    const whenSame = isStep ? "The version before has the same text." : "The editor has this very text. Choose an earlier version to compare it with.";
    show(detail, differences(data.files, isStep ? [previous, title] : [title, "In the editor"], whenSame));
  });
  window.addEventListener("gramdev:history", open);
  window.addEventListener("gramdev:cut-off", () => host.querySelector("dialog")?.close(""));
  return host;
}
