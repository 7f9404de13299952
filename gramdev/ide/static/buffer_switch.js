// Puts the server's texts into the editor. Each file has its own undo history and cursor.

const PLACE = "gramdev:place";

// One undo step, apart from the typing before and after it. The cursor stays where it was.
function replaceChangedPart(editor, text) {
  const { session } = editor;
  const old = session.getValue();
  if (old === text) return;
  let [start, kept] = [0, 0];
  while (start < Math.min(old.length, text.length) && old[start] === text[start]) start++;
  while (kept < Math.min(old.length, text.length) - start && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  const [from, to] = [start, old.length - kept].map((index) => session.doc.indexToPosition(index));
  editor.endOperation();
  editor.startOperation({ command: { name: "replaceText" } });
  session.markUndoGroup();
  session.replace(ace.Range.fromPoints(from, to), text.slice(start, text.length - kept));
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

  return (old, incoming) => {
    const isNewGrammar = incoming.generation !== old.generation;
    if (isNewGrammar || incoming.file !== old.file) {
      left.set(old.file, { ...place(), text: session.getValue(), undo: session.getUndoManager() });
      if (isNewGrammar) left.clear();
      const known = left.get(incoming.file);
      session.setUndoManager(new ace.UndoManager());
      session.setValue(known?.text ?? incoming.text);
      if (known) session.setUndoManager(known.undo);
      if (known) goTo(known);
    }
    replaceChangedPart(editor, incoming.text);
    if (before?.size !== size()) return;
    goTo(before);
    if (before.isFocused) editor.focus();
    before = null;
  };
}
