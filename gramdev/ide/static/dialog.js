// A modal question. Resolves to the label of the button pressed, or to "" if it was dismissed.
// The first of `buttons` is the one that Enter presses.
function ask(parent, title, content, buttons) {
  const actions = buttons.map((label, index) => h(index ? "button" : "button.primary", { value: label }, label));
  const cancel = h("button", { value: "", formnovalidate: true }, "Cancel");
  const form = h("form", { method: "dialog" }, h("h2", {}, title), content, h("div.bar", {}, actions, cancel));
  const dialog = h("dialog", { "aria-label": title }, form);
  parent.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    }),
  );
}
