const TOPICS = { language: "Language reference", keys: "Keys" };

export function render({ model }) {
  const send = connect(model);
  const [contents, text] = [h("nav", { "aria-label": "Contents" }), h("article", { tabindex: 0 })];
  const choices = Object.entries(TOPICS).map(([topic, label]) => h("button", { "data-topic": topic, onclick: () => open(topic) }, label));
  const close = h("button", { onclick: () => dialog.close() }, "Close");
  // Not modal, so that the reference can stay open while the user types.
  const dialog = h(
    "dialog.help",
    { "aria-label": "Help", onkeydown: ({ key }) => key === "Escape" && dialog.close() },
    h("header", {}, h("span.joined", {}, choices), close),
    h("div.columns", {}, contents, text),
  );
  let shown = null;

  function open(topic) {
    if (topic !== shown) send("open", { topic });
    for (const choice of choices) choice.ariaPressed = choice.dataset.topic === topic;
    shown = topic;
    if (!dialog.open) dialog.show();
    text.focus();
  }

  const goTo = (id) => text.querySelector(`#${CSS.escape(id)}`)?.scrollIntoView();
  text.addEventListener("click", (event) => {
    const link = event.target.closest('a[href^="#"]');
    if (!link) return;
    event.preventDefault();
    goTo(link.hash.slice(1));
  });
  onCommand(model, "show", ({ html }) => {
    // Our own manual: there is no user's text in it.
    text.innerHTML = html;
    text.scrollTop = 0;
    const headings = [...text.querySelectorAll("h2, h3")];
    contents.hidden = headings.length < 2;
    show(contents, headings.map(({ id, localName, textContent }) => h(`button.link.${localName}`, { onclick: () => goTo(id) }, textContent)));
  });
  window.addEventListener("gramdev:keys", () => open("keys"));
  function openOnF1(event) {
    if (event.key !== "F1") return;
    event.preventDefault();
    event.stopPropagation(); // the editor has a use for it too
    open("language");
  }
  window.addEventListener("keydown", openOnF1, { capture: true });
  const opener = h("button", { title: "The language reference (F1) and the keys (?)", onclick: () => (dialog.open ? dialog.close() : open(shown ?? "language")) }, "Help");
  return h("div", {}, opener, dialog);
}
