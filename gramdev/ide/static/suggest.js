export function render({ model }) {
  return h("div.view", {}, editList(model, connect(model), "None of the edits that were tried raises the score."));
}
