// A modal question. Resolves to the label of the button pressed, or to "" if it was dismissed.
// Enter presses the first of `buttons`, or Cancel if the answer would destroy something.
function ask(parent, title, content, buttons, { destructive = false } = {}) {
  const style = (index) => (destructive ? "button.danger" : index ? "button" : "button.primary");
  const actions = buttons.map((label, index) => h(style(index), { value: label }, label));
  const cancel = h(destructive ? "button.primary" : "button", { value: "", formnovalidate: true, autofocus: destructive }, "Cancel");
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
