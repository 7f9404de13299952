const TABS = {
  steps: "Steps and automata",
  why: "Why",
  features: "Features",
  relations: "Relations",
  regression: "Regression",
  corpus: "Corpus",
  suggest: "Suggest",
};

function showNotice(area, text, isError) {
  const close = h("button.link", { "aria-label": "Dismiss", onclick: () => notice.remove() }, "✕");
  const notice = h(isError ? "div.notice.is-error" : "div.notice", { role: isError ? "alert" : "status" }, h("span", {}, text), close);
  show(area, notice);
  if (!isError) setTimeout(() => notice.remove(), 5000);
}

// The first of these that is on show gets the focus.
function focusIn(view, selector) {
  const found = [...view.shadowRoot.querySelectorAll(selector)].find((node) => node.checkVisibility({ visibilityProperty: true }));
  found?.focus();
}

export function render({ model }) {
  const send = connect(model);
  const pane = (name) => h(`div.pane.${name}`, {}, model.get_child(name));
  const panels = Object.fromEntries(Object.keys(TABS).map((name) => [name, pane(name)]));
  const tabs = Object.entries(TABS).map(([name, label], index) =>
    h("button", { role: "tab", "data-tab": name, title: `Key: ${index + 1}`, onclick: () => send("tab", { tab: name }) }, label),
  );
  const notices = h("div.notices");
  const [editor, diagram] = [pane("editor"), pane("diagram")];
  const page = h("div.page");
  let active = "steps";
  show(
    page,
    h("header", {}, pane("toolbar"), h("div.bar.aside", {}, model.get_child("help"), themeSwitch())),
    editor,
    splitter(page, editor, "editor", "width", "Editor width"),
    h(
      "div.right",
      {},
      pane("sentence"),
      diagram,
      splitter(page, diagram, "diagram", "height", "Diagram height"),
      h("div.tabs", { role: "tablist" }, tabs),
      h("div.panels", { role: "tabpanel" }, Object.values(panels)),
    ),
    notices,
  );

  watch(model, "content", (data) => {
    active = data?.tab ?? active;
    for (const tab of tabs) tab.setAttribute("aria-selected", tab.dataset.tab === active);
    for (const [name, panel] of Object.entries(panels)) panel.classList.toggle("behind", name !== active);
  });
  watch(model, "address", (query) => query && history.replaceState(null, "", `?${query}${location.hash}`));
  watch(model, "title", (title) => title && (document.title = title));
  onCommand(model, "notice", ({ text, isError }) => showNotice(notices, text, isError));
  window.addEventListener("gramdev:diagram-height", ({ detail }) => page.style.setProperty("--wanted", `${detail}px`));

  const focus = (name, selector) => () => focusIn(model.get_child(name), selector);
  listenForShortcuts(send, {
    ...Object.fromEntries(tabs.map((tab, index) => [index + 1, () => tab.click()])),
    e: focus("editor", ".code textarea"),
    s: focus("sentence", '[aria-label="Sentence"]'),
    d: focus("diagram", '[aria-label="Level diagram"]'),
    t: () => focusIn(model.get_child(active), FOCUSABLE),
    escape: () => show(notices),
    "?": () => announce("keys"),
  });
  return page;
}
