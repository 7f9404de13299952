const TABS = {
  steps: "Steps and automata",
  why: "Why",
  features: "Features",
  relations: "Relations",
  regression: "Regression",
  corpus: "Corpus",
  suggest: "Suggest",
};
const UNIT_OF_KEY = { m: "match", p: "punt", l: "level" };

function splitter(page, property, label, measure) {
  const handle = h(`div.splitter.${property}`, { role: "separator", "aria-label": label });
  handle.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener("pointermove", (event) => {
    if (handle.hasPointerCapture(event.pointerId)) page.style.setProperty(`--${property}`, `${measure(event)}px`);
  });
  return handle;
}

function handleKey(event, send) {
  const isTyping = event.composedPath().some((node) => node.matches?.("input, textarea, select, dialog"));
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const unit = UNIT_OF_KEY[event.key.toLowerCase()];
  if (unit) send("step", { unit, forward: !event.shiftKey });
  else if (event.key === "ArrowRight" || event.key === "ArrowLeft") {
    send("step", { unit: "transition", forward: event.key === "ArrowRight" });
  } else if (event.key === "]" || event.key === "[") send("turn", { by: event.key === "]" ? 1 : -1 });
  else return;
  event.preventDefault();
}

function showNotice(area, text, isError) {
  const close = h("button.link", { "aria-label": "Dismiss", onclick: () => notice.remove() }, "✕");
  const notice = h(isError ? "div.notice.is-error" : "div.notice", { role: isError ? "alert" : "status" }, h("span", {}, text), close);
  show(area, notice);
  if (!isError) setTimeout(() => notice.remove(), 5000);
}

export function render({ model }) {
  const send = connect(model);
  const pane = (name) => h(`div.pane.${name}`, {}, model.get_child(name));
  const panels = Object.fromEntries(Object.keys(TABS).map((name) => [name, pane(name)]));
  const tabs = Object.entries(TABS).map(([name, label]) =>
    h("button", { role: "tab", "data-tab": name, onclick: () => send("tab", { tab: name }) }, label),
  );
  const notices = h("div.notices");
  const diagram = pane("diagram");
  const page = h("div.page");
  show(
    page,
    pane("toolbar"),
    pane("editor"),
    splitter(page, "editor-width", "Editor width", (event) => event.clientX),
    h(
      "div.right",
      {},
      pane("sentence"),
      diagram,
      splitter(page, "diagram-height", "Diagram height", (event) => event.clientY - diagram.getBoundingClientRect().top),
      h("div.tabs", { role: "tablist" }, tabs),
      h("div.panels", {}, Object.values(panels)),
    ),
    notices,
  );

  watch(model, "content", (data) => {
    const active = data?.tab ?? "steps";
    for (const tab of tabs) tab.setAttribute("aria-selected", tab.dataset.tab === active);
    for (const [name, panel] of Object.entries(panels)) panel.classList.toggle("behind", name !== active);
  });
  onCommand(model, "notice", ({ text, isError }) => showNotice(notices, text, isError));
  window.addEventListener("gramdev:diagram-height", ({ detail }) => page.style.setProperty("--wanted", `${detail}px`));
  window.addEventListener("keydown", (event) => handleKey(event, send));
  return page;
}
