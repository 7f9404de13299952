// A modal question. Resolves to the label of the button pressed, or to "" if it was dismissed.
// Enter presses the first of `buttons`, or Cancel if the answer would destroy something.
// `style` is a class for the dialog, and `signal` dismisses it.
function ask(parent, title, content, buttons, { destructive = false, cancelLabel = "Cancel", style: kind = "", signal } = {}) {
  const style = (index) => (destructive ? "button.danger" : index ? "button" : "button.primary");
  const actions = buttons.map((label, index) => h(style(index), { value: label }, label));
  const cancel = h(destructive ? "button.primary" : "button", { value: "", formnovalidate: true, autofocus: destructive }, cancelLabel);
  const form = h("form", { method: "dialog" }, h("h2", {}, title), content, h("div.bar", {}, actions, cancel));
  const dialog = h(`dialog.${kind}`, { "aria-label": title }, form);
  parent.append(dialog);
  dialog.showModal();
  signal?.addEventListener("abort", () => dialog.close(""));
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    }),
  );
}
