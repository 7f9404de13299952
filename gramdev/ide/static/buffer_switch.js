// Puts the server's texts into the editor. Each file has its own undo history and cursor.

const PLACE = "gramdev:place";

function changedPart(old, text) {
  let [start, kept] = [0, 0];
  while (start < Math.min(old.length, text.length) && old[start] === text[start]) start++;
  while (kept < Math.min(old.length, text.length) - start && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  return { start, end: old.length - kept, inserted: text.slice(start, text.length - kept) };
}

// Keeps what was typed while the server's text was on its way. Where the two collide, Undo has it.
function merged(base, typed, incoming) {
  if (typed === base || typed === incoming) return incoming;
  const [first, second] = [typed, incoming].map((text) => changedPart(base, text)).sort((a, b) => a.start - b.start);
  if (first.end >= second.start) return incoming;
  return base.slice(0, first.start) + first.inserted + base.slice(first.end, second.start) + second.inserted + base.slice(second.end);
}

// One undo step, apart from the typing before and after it. The cursor stays where it was.
function replaceChangedPart(editor, text) {
  const { session } = editor;
  const old = session.getValue();
  if (old === text) return;
  const { start, end, inserted } = changedPart(old, text);
  const [from, to] = [start, end].map((index) => session.doc.indexToPosition(index));
  editor.endOperation();
  editor.startOperation({ command: { name: "replaceText" } });
  session.markUndoGroup();
  session.replace(ace.Range.fromPoints(from, to), inserted);
  session.markUndoGroup();
  editor.endOperation();
}

function bufferSwitch(editor) {
  const { session } = editor;
  const left = new Map();
  const place = () => ({ cursor: editor.getCursorPosition(), top: session.getScrollTop() });
  const goTo = ({ cursor, top }) => {
    editor.selection.moveToPosition(cursor);
    session.setScrollTop(top);
  };

  // After a reload, the cursor comes back with the text that it was in.
  let before = stored("sessionStorage").get(PLACE);
  const size = () => session.getValue().length;
  window.addEventListener("pagehide", () => stored("sessionStorage").set(PLACE, { ...place(), size: size(), isFocused: editor.isFocused() }));

  // `base` is the text that the server had of the file on show when it sent the incoming one.
  return (old, incoming, base) => {
    const isNewGrammar = incoming.generation !== old.generation;
    if (isNewGrammar || incoming.file !== old.file) {
      left.set(old.file, { ...place(), base, text: session.getValue(), undo: session.getUndoManager() });
      if (isNewGrammar) left.clear();
      const known = left.get(incoming.file);
      session.setUndoManager(new ace.UndoManager());
      session.setValue(known?.text ?? incoming.text);
      if (known) session.setUndoManager(known.undo);
      if (known) goTo(known);
      replaceChangedPart(editor, known ? merged(known.base, known.text, incoming.text) : incoming.text);
      editor.renderer.updateFull(true); // or the rows of the old text would count as visible
    } else replaceChangedPart(editor, merged(base, session.getValue(), incoming.text));
    if (before?.size !== size()) return;
    goTo(before);
    if (before.isFocused) editor.focus();
    before = null;
  };
}
