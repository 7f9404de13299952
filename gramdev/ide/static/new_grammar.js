export function render({ model }) {
  const send = connect(model);
  // The toolbar sees to unsaved text, and then calls `proceed`.
  const leave = (proceed) => window.dispatchEvent(new CustomEvent("gramdev:leave", { detail: { proceed } }));
  return h("button", { onclick: () => leave(() => send("begin")) }, "New");
}
