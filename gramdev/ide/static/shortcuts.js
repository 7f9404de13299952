// Keys that work wherever the user is not typing. docs/ide.md lists them, and Help shows that list.

const UNIT_OF_KEY = { m: "match", p: "punt", l: "level" };
const TEXT_FIELDS = 'input:not([type="checkbox"]), textarea, select';

// `actions` has a function for each further key.
function listenForShortcuts(send, actions) {
  const step = (unit, forward) => () => send("step", { unit, forward });
  const all = {
    arrowright: step("transition", true),
    arrowleft: step("transition", false),
    "]": () => send("turn", { by: 1 }),
    "[": () => send("turn", { by: -1 }),
    ...actions,
  };
  window.addEventListener("keydown", (event) => {
    const [path, key] = [event.composedPath(), event.key?.toLowerCase()];
    const isInside = (selector) => path.some((node) => node.matches?.(selector));
    // Many keyboards need AltGr or Option for a bracket.
    const isModified = event.metaKey || ((event.ctrlKey || event.altKey) && !(event.altKey && "[]".includes(key)));
    if (event.defaultPrevented || isModified || isInside("dialog")) return;
    if (isInside(TEXT_FIELDS)) return void (key === "escape" && path[0].blur());
    const action = key in UNIT_OF_KEY ? step(UNIT_OF_KEY[key], !event.shiftKey) : all[key];
    if (!action) return;
    if (key !== "escape") event.preventDefault(); // which also closes a dialog that has lost the focus
    action();
  });
}
