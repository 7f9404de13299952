// `before` marks the bits that this vector took away from the running AND.
function bitGrid({ rows, columns }, bits, before) {
  const cell = (row, column) => {
    const index = row * columns.length + column;
    const style = bits[index] === "1" ? "td.on" : before?.[index] === "1" ? "td.lost" : "td";
    return h(style, { title: [rows[row], columns[column]].filter(Boolean).join(".") }, bits[index]);
  };
  return h(
    "table.bits",
    {},
    h("tr", {}, h("td"), columns.map((name) => h("th", { scope: "col" }, name))),
    rows.map((name, row) => h("tr", {}, h("th", { scope: "row" }, name), columns.map((_, column) => cell(row, column)))),
  );
}

const grouped = ({ columns }, bits) => bits.match(new RegExp(`.{${columns.length}}`, "g")).join(" ");

function card(feature, heading, value, { style = "", before, footer } = {}) {
  return h(
    `div.card.${style}`,
    {},
    h("div.heading", {}, heading),
    bitGrid(feature, value.bits, before),
    h("code.raw", {}, grouped(feature, value.bits)),
    h("div.words", {}, value.words),
    footer,
  );
}

function derivation(feature, follow) {
  const cards = feature.operands.map((operand, index) => {
    const before = feature.operands[index - 1]?.result.bits;
    const heading = operand.leads ? h("button.link", { onclick: () => follow(index) }, operand.label) : operand.label;
    const isInner = index > 0 && index < feature.operands.length - 1;
    const footer = operand.emptied
      ? h("div.emptied-note", {}, "✗ this emptied it")
      : isInner && h("div.soft.words", {}, `so far: ${operand.result.words}`);
    return [index > 0 && h("div.operator", {}, "AND"), card(feature, heading, operand.value, { style: operand.emptied ? "emptied" : "", before, footer })];
  });
  return h(
    "section",
    { "data-feature": feature.name },
    h("p", {}, h("b", {}, feature.name), " ", h("span.soft", {}, feature.summary)),
    h("div.chain", {}, cards, cards.length > 0 && h("div.operator", {}, "="), card(feature, "result", feature.value, { style: "result" })),
  );
}

export function render({ model }) {
  const send = connect(model);
  const view = h("div.view");
  watch(model, "content", (data) => {
    if (!data?.features.length) {
      const example = h("code", {}, "feature number = (Sing Plur)");
      return show(view, emptyState("This grammar has no features. Declare one with a line such as\n", example));
    }
    const title = h(data.hue === null ? "strong.title" : "strong.title.phrase", { style: tinted(data.hue) }, data.title);
    show(
      view,
      h("div.bar", {}, title, h("span.soft", {}, "Click any word or phrase in the diagram to see its vectors.")),
      h("div.list", {}, data.features.map((feature, index) => derivation(feature, (operand) => send("follow", { feature: index, operand })))),
    );
  });
  return view;
}
