export function render({ model }) {
  connect(model);
  return h("div");
}
