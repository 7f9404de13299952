const UNITS = { transition: ["←", "→"], match: ["Shift+M", "M"], punt: ["Shift+P", "P"], level: ["Shift+L", "L"] };
const KINDS = { pattern: "Pattern", transducer: "Transducer" };

export function render({ model }) {
  const send = connect(model);
  const frame = h("div.frame", { "aria-label": "Automaton" });
  const canvas = automatonPicture(frame, (state) => send("state", { state }));
  let step = null;
  let picture = null;

  const stepButtons = Object.entries(UNITS).map(([unit, keys]) => {
    const button = (forward) => {
      const label = `${forward ? "Next" : "Previous"} ${unit}`;
      const attributes = { "aria-label": label, title: `${label} (${keys[+forward]})`, onclick: () => send("step", { unit, forward }) };
      return h("button", attributes, forward ? `${unit} ›` : "‹");
    };
    return h("span.joined", {}, button(false), button(true));
  });
  const choose = (changes) => send("choose", { kind: step.kind, pattern: step.pattern, whole: step.whole, ...changes });
  const stages = h("select", { "aria-label": "Level", onchange: () => send("stage", { stage: Number(stages.value) }) });
  let subjects = [];
  const menu = h("select.subjects", { "aria-label": "Automaton to show", onchange: () => choose(subjects[menu.value].choice) });
  const position = h("span.soft.position");
  const narration = h("p.narration", { role: "status" });
  const caption = h("span.soft.caption");
  const whole = h("button", { title: "Lay out every state", onclick: () => choose({ whole: !step.whole }) }, "Whole");
  const tool = (text, label, onclick) => h("button", { "aria-label": label, title: label, onclick }, text);
  const content = [
    h("div.bar.steps", {}, stepButtons, h("span.spacer"), stages, menu),
    h("div.telling", {}, narration, position),
    frame,
    h(
      "div.bar.tools",
      {},
      caption,
      whole,
      h("span.joined", {}, tool("−", "Zoom out", () => canvas.zoom(0.8)), tool("Fit", "Fit", canvas.fit), tool("+", "Zoom in", () => canvas.zoom(1.25))),
      h("span.joined", {}, ["svg", "dot"].map((format) => tool(`↓ ${format.toUpperCase()}`, `Download ${format.toUpperCase()}`, () => send("download", { format })))),
    ),
  ];
  const empty = emptyState("There is nothing to step through yet. A grammar needs a level, and no errors.");

  function light() {
    canvas.light(step?.lighting);
    caption.textContent = step?.busy ? "Laying out…" : picture?.caption;
    caption.title = picture?.caption ?? "";
    whole.hidden = !(picture?.partial || step?.whole);
  }

  watch(model, "content", (data) => {
    picture = data;
    canvas.draw(data);
    light();
  });

  watch(model, "cursor", (cursor) => {
    step = cursor;
    empty.hidden = Boolean(step);
    for (const part of content) part.hidden = !step;
    if (!step) return;
    setOptions(stages, step.stages, step.stage);
    subjects = [
      { label: "Level recognizer", choice: { kind: "recognizer", pattern: 0 } },
      ...Object.entries(KINDS).flatMap(([kind, name]) =>
        step.patterns.map((text, pattern) => ({ label: `${name}, line ${text}`, choice: { kind, pattern } })),
      ),
    ];
    const chosen = subjects.findIndex(({ choice }) => choice.kind === step.kind && choice.pattern === step.pattern);
    setOptions(menu, subjects.map(({ label }) => label), chosen);
    whole.ariaPressed = step.whole;
    position.textContent = `step ${count(step.index + 1)} of ${count(step.count)}`;
    // The drawing's own state numbers differ from those that the step is told in.
    show(narration, step.kind !== "recognizer" && h("span.soft", {}, "In the level's recognizer: "), step.narration);
    narration.dataset.event = step.event;
    light();
  });
  offerDownloads(model);
  return h("div.view", {}, content, empty);
}
