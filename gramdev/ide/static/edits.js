// Suggested edits, each with its diff, its measured effect and the sentences behind the figures.

// Marks what lies between the start and the end that a removed and an added text share.
function diffRows(rows) {
  const [old, young] = ["-", "+"].map((sign) => rows.filter((row) => row[0] === sign).map((row) => row.slice(1)).join("\n"));
  const [before, after] = [old, young].map((text) => text.match(/[\p{L}\p{N}$_]+| +|./gsu) ?? []);
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  while (head + tail < shortest && before[head] === after[head]) head++;
  const lines = (tag, sign, tokens) => {
    const made = [h(tag, { "data-sign": sign })];
    tokens.forEach((token, index) => {
      if (token === "\n") made.push(h(tag, { "data-sign": sign }));
      else made.at(-1).append(shortest && head <= index && index < tokens.length - tail ? h("mark", {}, token) : token);
    });
    return tokens.length > 0 && made;
  };
  return [lines("del", "−", before), lines("ins", "+", after)];
}

function editCard(edit, send) {
  const lines = h("div.lines", { hidden: true });
  const ask = (broken, first) => send("sentences", { number: edit.id, broken, first });
  const figures = edit.counts.map(([label, times], index) => {
    const onclick = () => {
      const opens = figures[index].ariaExpanded !== "true";
      figures.forEach((figure, other) => (figure.ariaExpanded = opens && other === index));
      lines.hidden = !opens;
      show(lines);
      if (opens) ask(index === 1, 0);
    };
    const attributes = { disabled: !times, "aria-expanded": "false", title: "Show these sentences", onclick };
    return h("button.link", attributes, `${label} ${count(times)}`);
  });
  const trend = Number(edit.change) > 0 ? "up" : Number(edit.change) < 0 ? "down" : "soft";
  const card = h(
    "li.edit",
    {},
    h(
      "div.head",
      {},
      h("button", { onclick: () => send("apply", { number: edit.id }) }, "Apply"),
      h("b.title", {}, edit.title),
      h(
        "span.effect",
        {},
        [figures[0], ", ", figures[1], edit.change && [", ", h(`b.${trend}`, {}, `F1 ${edit.change}`)], edit.sideEffect && `, ${edit.sideEffect}`],
        edit.heldOut && h("span.soft.held-out", { title: "The part in sentences that the edit did not learn from" }, `held out: ${edit.heldOut}`),
      ),
    ),
    edit.hunks.map(([where, rows]) => h("div.hunk", {}, h("code", {}, diffRows(rows)), h("span.soft", {}, where))),
    lines,
  );
  card.addLines = ({ broken, first, lines: more, left }) => {
    if (figures[Number(broken)].ariaExpanded !== "true") return;
    const line = ([sentence, start, end, before, match, after, category, isMade]) =>
      h(
        "button.line",
        { onclick: () => send("visit", { sentence, start, end }) },
        h("span.soft", {}, sentence + 1),
        h("span.left", {}, h("span", {}, before)),
        h("span.rest", {}, h("b", {}, isMade ? "now " : "no longer ", category), " ", h("mark", {}, match), " ", after),
      );
    const next = left > 0 && h("button.link.more", { onclick: () => ask(broken, first + more.length) }, `${count(left)} more…`);
    show(lines, [...lines.querySelectorAll(".line")].slice(0, first), more.map(line), next);
  };
  return card;
}

function editList(model, send, noneFound) {
  const [heading, basis, meter] = [h("h3"), h("p.soft.basis"), h("progress", { "aria-label": "Edits tried" })];
  const control = h("button", { onclick: () => send(search.status === "running" ? "stop" : "start") });
  const top = h("div.bar", {}, heading, meter, control);
  const applied = h("div.bar.applied", { role: "status" });
  const [edits, idle] = ["Edits", "Patterns that can go"].map((label) => h("ol", { "aria-label": label }));
  const idleHeading = h("h3", {}, "Any one of these can go without changing the score on this corpus");
  const note = h("p.soft.note");
  const list = h("div.list", { onpointerleave: () => arrange(true) }, basis, edits, note, idleHeading, idle);
  let cards = new Map();
  let [search, found] = [null, null];

  // Under the pointer the order holds still, so that a click lands on the edit that it was meant for.
  function arrange(mayReorder) {
    const known = cards;
    cards = new Map();
    for (const [parent, entries] of [[edits, found?.edits ?? []], [idle, found?.idle ?? []]]) {
      const wanted = entries.map((edit) => cards.set(edit.id, known.get(edit.id) ?? editCard(edit, send)).get(edit.id));
      const holds = !mayReorder && wanted.some((card) => card.parentNode);
      if (holds) for (const [id, card] of known) if (card.parentNode === parent) cards.set(id, card);
      for (const card of [...parent.children]) if (!holds && !wanted.includes(card)) card.remove();
      wanted.forEach((card, index) => {
        if (holds ? !card.parentNode : parent.children[index] !== card) parent.insertBefore(card, holds ? null : parent.children[index]);
      });
    }
    idleHeading.hidden = !idle.children.length;
    const waiting = { running: "Trying edits…", stopped: "Stopped.", done: noneFound }[search?.status];
    note.textContent = search && !search.status ? search.title : edits.children.length ? "" : waiting;
  }

  watch(model, "search", (data) => {
    search = data;
    top.hidden = !data?.status;
    [heading.textContent, heading.title, basis.textContent] = [data?.title, data?.title, data?.basis];
    Object.assign(meter, { hidden: data?.status !== "running", value: data?.part ?? 0 });
    control.textContent = { running: "Stop", stopped: "Start again", idle: "Find them" }[data?.status];
    control.hidden = data?.status === "done";
    arrange(!list.matches(":hover"));
  });
  watch(model, "edits", (data) => {
    found = data;
    arrange(!list.matches(":hover"));
  });
  watch(model, "applied", (text) => {
    applied.hidden = !text;
    show(applied, h("span", { title: text }, h("b", {}, "Applied. "), text), h("button", { onclick: () => send("undo") }, "Undo edit"));
  });
  onCommand(model, "lines", (message) => cards.get(message.id)?.addLines(message));
  return h("section.edits", { "aria-label": "Suggested edits" }, applied, top, list);
}
