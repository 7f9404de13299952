const arcKey = ([dep, head, label]) => `${dep} ${head} ${label.split(":")[0]}`;

// The dependencies under the readings picked, then the relation tuples that they do not show.
function parserArcs(data, picked, why) {
  const arcs = new Map(data.dependencies.map((dependency) => [arcKey(dependency), { dependency }]));
  for (const [, readings] of data.choices) for (const first of readings[0][1]) arcs.delete(arcKey(first));
  data.choices.forEach(([, readings], index) => {
    const [name, dependencies] = readings[picked[index] ?? 0];
    for (const dependency of dependencies) arcs.set(arcKey(dependency), { dependency, reading: name });
  });
  const gold = new Set(data.gold?.map(arcKey));
  const judged = new Set(data.gold?.map(([dep]) => dep));
  const found = [...arcs.values()].map(({ dependency, reading }) => {
    const [dep, head, label] = dependency;
    const isWrong = judged.has(dep) && !gold.has(arcKey(dependency));
    const text = label + (reading ? ` [${reading}]` : "") + (isWrong ? " ✗" : "");
    return { dep, head, label: text, style: isWrong ? "wrong" : reading ? "reading" : "", onclick: () => why(dependency) };
  });
  for (const [name, members] of data.tuples) {
    const hub = members.findLast(([role]) => role === "head") ?? members[0];
    const others = members.length > 1 ? members.filter((member) => member !== hub) : members;
    for (const [role, dep] of others) {
      const head = dep === hub[1] ? null : hub[1];
      if (role === "dep" ? arcs.has(arcKey([dep, head, name])) : arcs.has(arcKey([dep, head, role]))) continue;
      const label = role === "dep" ? name : `${name} ${hub[0] === "head" || head === null ? "" : `${hub[0]}–`}${role}`;
      found.push({ dep, head, label, style: "tuple", ...(role === "dep" && { onclick: () => why([dep, head, name]) }) });
    }
  }
  return { found, keys: arcs };
}

function sentencePart(data, picked, redraw, why) {
  const { found, keys } = parserArcs(data, picked, why);
  const gold = (data.gold ?? []).map((arc) => {
    const isMissed = !keys.has(arcKey(arc));
    return { dep: arc[0], head: arc[1], label: arc[2], style: isMissed ? "missed" : "gold", onclick: () => why(arc) };
  });
  const switches = data.choices.map(([name, readings], index) =>
    h("span.joined", { role: "group", "aria-label": `Choice ${name}` }, readings.map(([reading], nth) =>
      h("button", { "aria-pressed": String((picked[index] ?? 0) === nth), onclick: () => redraw({ ...picked, [index]: nth }) }, reading),
    )),
  );
  const notes = [
    found.length === 0 && "No relation holds in this sentence.",
    found.some((arc) => arc.style === "tuple") && "Dotted: a tuple that is not the word's dependency.",
    data.gold && "Gold is beneath; dashed red is missed. Click an arc to ask why.",
  ];
  return [
    h("div.bar", {}, h("b", {}, "This sentence"), switches.length > 0 && "Readings", switches, h("span.soft", {}, present(notes).join(" "))),
    h("div.arcs", {}, arcDiagram(data.words, found, gold)),
  ];
}

function tupleRow([times, name, members, sentence], send) {
  const words = members.map(([role, word]) => h("span.member", {}, h("small.soft", {}, `${role}=`), word));
  const open = { title: "Show a sentence that has it", onclick: () => send("example", { sentence }) };
  return h("button.tuple", open, h("span.times", {}, count(times)), h("b", {}, name), h("span", {}, words));
}

export function render({ model }) {
  const send = connect(model);
  const sentence = h("div.sentence");
  let names = [];
  const filter = () => send("filter", { name: names[menu.value - 1] ?? "", query: query.value });
  const menu = h("select", { "aria-label": "Relation", onchange: filter });
  const query = h("input", { "aria-label": "Filter tuples", placeholder: "Filter: eat, or head=eat", oninput: debounced(150, filter) });
  const status = h("span.soft.status");
  const download = h("button", { "aria-label": "Download CSV", onclick: () => send("download") }, "↓ CSV");
  const rows = h("div.rows");
  const corpus = h("div.corpus", {}, h("div.bar", {}, h("b", {}, "Whole corpus"), menu, query, status, download), rows);

  watch(model, "content", (data) => {
    corpus.hidden = !data?.possible;
    const redraw = (picked) => {
      const left = sentence.querySelector(".arcs")?.scrollLeft;
      show(sentence, sentencePart(data, picked, redraw, ([dep, head, label]) => send("arc", { dep, head, label })));
      if (Object.keys(picked).length) sentence.querySelector(".arcs").scrollLeft = left;
    };
    const example = h("code", {}, "relation nsubj -> NP:dep VP:head");
    if (data?.possible) redraw({});
    else show(sentence, emptyState("This grammar has no relations or roles. Add a line such as\n", example));
  });
  watch(model, "cursor", (table) => {
    names = table?.names ?? [];
    setOptions(menu, ["all relations", ...names], names.indexOf(table?.name) + 1);
    download.disabled = !table?.total;
    if (!table) return;
    const shown = table.rows.length < table.total ? `top ${table.rows.length} of ` : "";
    status.textContent = table.busy ? "Counting…" : table.corpus ? `${shown}${count(table.total)} in ${table.corpus}` : "";
    const nothing = emptyState(table.corpus ? "No tuple fits." : "Load a corpus to count its tuples.");
    show(rows, table.rows.length ? table.rows.map((row) => tupleRow(row, send)) : !table.busy && nothing);
  });
  offerDownloads(model);
  return h("div.view", {}, sentence, corpus);
}
