const TYPING_PAUSE = 80;
const MOST_EDITS_UNDER_WAY = 50;
const MOST_LEVEL_BUTTONS = 14;
const RANKS = ["attribute", "option", "function", "keyword", "value", "feature", "tag", "category", "macro"];

// The server counts code points, and Ace counts UTF-16 units.
function rangeOf(editor, [firstRow, firstColumn, lastRow, lastColumn]) {
  const column = (row, points) => [...editor.session.getLine(row)].slice(0, points).join("").length;
  return new ace.Range(firstRow, column(firstRow, firstColumn), lastRow, column(lastRow, lastColumn));
}

// Markers that are replaced as a set.
function markerSet(editor) {
  let ids = [];
  return (markers = []) => {
    for (const id of ids) editor.session.removeMarker(id);
    ids = markers.map(([range, style, type]) => editor.session.addMarker(range, style, type ?? "text"));
  };
}

function createEditor(host, kinds) {
  const editor = ace.edit(host, {
    fontSize: 12,
    fontFamily: "var(--mono)",
    showPrintMargin: false,
    showFoldWidgets: false,
    highlightActiveLine: false,
    behavioursEnabled: false,
    tabSize: 2,
    wrap: true,
    newLineMode: "unix",
    useWorker: false,
    scrollPastEnd: 0.3,
    textInputAriaLabel: "Grammar",
  });
  editor.renderer.setScrollMargin(4, 4);
  editor.session.setMode(cascadeMode((name) => kinds.get(name)));
  const completer = {
    identifierRegexps: [new RegExp(LETTERS.slice(0, -1))],
    getCompletions(_editor, session, position, _prefix, reply) {
      const isText = /comment|string/.test(session.getTokenAt(position.row, position.column)?.type ?? "");
      reply(null, isText ? [] : [...kinds].map(([value, meta]) => ({ value, meta, score: RANKS.indexOf(meta) })));
    },
  };
  editor.setOptions({ enableBasicAutocompletion: [completer], enableLiveAutocompletion: [completer] });
  // Enter after a finished name must begin a new line, so nothing is chosen until the user chooses.
  const popup = ace.require("ace/autocomplete").Autocomplete.for(editor);
  Object.defineProperty(popup, "autoSelect", { get: () => false, set() {} });
  popup.keyboardHandler.bindKey("Tab", () => popup.insertMatch(popup.popup.getData(Math.max(0, popup.popup.getRow()))));
  editor.commands.addCommand({ name: "leave", bindKey: "Esc", exec: () => host.parentNode.focus() });
  new ResizeObserver(() => {
    const wasVisible = editor.isFocused() && editor.isRowFullyVisible(editor.getCursorPosition().row);
    editor.resize(true);
    if (wasVisible) editor.renderer.scrollCursorIntoView();
  }).observe(host);
  return editor;
}

export function render({ model }) {
  const post = connect(model);
  // The last keystrokes go first, since the action may lead to another file.
  const send = (action, fields) => (sync.flush(), post(action, fields));
  const kinds = new Map();
  const host = h("div.code");
  const outline = h("nav.bar.outline", { "aria-label": "Levels" });
  const files = h("select", { "aria-label": "File", title: "The grammar and the files that it includes" });
  releaseAfterClick(files);
  files.addEventListener("change", () => send("file", { index: Number(files.value) }));
  const levelMenu = h("select", { "aria-label": "Level in the editor" });
  releaseAfterClick(levelMenu);
  levelMenu.addEventListener("change", () => send("level", { name: levelMenu.selectedOptions[0].text }));
  const problems = h("div.problems", { role: "list", "aria-label": "Problems" });
  const editor = createEditor(host, kinds);
  const [underline, lightPieces, flash] = [1, 2, 3].map(() => markerSet(editor));
  const badges = patternBadges(editor, (number) => send("badge", { number }));
  let shown = { revision: 0 };
  let last = null;
  let savedText = null;
  let listed = "";
  let isCutOff = false;
  const showBuffer = bufferSwitch(editor);

  // The last texts sent since the server replaced the text, by their numbers.
  const sent = new Map();
  let number = 0;
  const sync = debounced(TYPING_PAUSE, () => {
    if (isCutOff) return;
    sent.set(++number, editor.getValue());
    sent.delete(number - MOST_EDITS_UNDER_WAY);
    post("edit", { text: sent.get(number), revision: shown.revision, number });
  });
  editor.on("change", () => {
    // Markers do not follow edits.
    for (const clear of [underline, lightPieces, flash]) clear();
    sync();
    announce("edited");
  });
  window.addEventListener("gramdev:cut-off", () => (isCutOff = true));
  window.addEventListener("gramdev:flush", sync.flush);
  editor.on("blur", sync.flush);
  watch(model, "saved", (text) => (savedText = text));
  window.addEventListener("gramdev:collect", ({ detail }) => {
    const text = editor.getValue();
    Object.assign(detail, { text, revision: shown.revision, isEdited: savedText !== null && text !== savedText });
  });

  function reveal(firstRow, lastRow, column) {
    editor.moveCursorTo(firstRow, rangeOf(editor, [firstRow, column, firstRow, column]).start.column);
    editor.clearSelection();
    if (!editor.isRowFullyVisible(firstRow) || !editor.isRowFullyVisible(lastRow)) editor.scrollToLine(firstRow, true);
    flash([[new ace.Range(firstRow, 0, lastRow, 1), "revealed", "fullLine"]]);
  }

  function problemRow({ where, severity, message, hint }, index) {
    const goThere = () => {
      send("problem", { index });
      editor.focus();
    };
    const parts = [h("b", {}, severity), h("span.mono.soft", {}, where), h("span", {}, message, hint && h("i", {}, hint))];
    return h(`button.problem.is-${severity}`, { role: "listitem", onclick: goThere }, parts);
  }

  function levelButton({ name, states, switch: isOn }) {
    const onclick = () => send("level", { name });
    const onchange = (event) => send("switch", { level: name, on: event.target.checked });
    const toggle = { type: "checkbox", checked: isOn, title: `Switch on the optional level ${name}`, onchange };
    const button = h("button", { "data-level": name, title: states ? `${states} states` : false, onclick }, name);
    return isOn === null ? button : h("span.optional", {}, h("input", toggle), button);
  }

  watch(model, "buffer", (incoming) => {
    editor.setReadOnly(!incoming);
    if (!incoming || incoming.revision === shown.revision) return;
    showBuffer(shown, incoming, sent.get(incoming.heard) ?? shown.text);
    sent.clear();
    if (incoming.generation !== shown.generation) last = null;
    shown = incoming;
    if (editor.getValue() === incoming.text) sync.cancel();
    else sync();
    announce("edited");
  });

  watch(model, "problems", (data) => {
    const found = data?.problems ?? [];
    const placed = found.filter((problem) => problem.at);
    underline(placed.map(({ at, severity }) => [rangeOf(editor, at), `squiggle is-${severity}`]));
    // The gutter's signs follow edits, and so can wait for lint.
    const signs = placed.map((p) => ({ row: p.at[0], type: p.severity, text: `${p.message}\n${p.hint}` }));
    if (!data || data.isComplete) editor.session.setAnnotations(signs);
    const rows = JSON.stringify(data && found.map(({ at, ...row }) => row));
    if (rows !== listed) show(problems, found.length ? found.map(problemRow) : h("p.soft", {}, data ? "✓ No problems" : "Loading…"));
    listed = rows;
  });

  watch(model, "outline", (data) => {
    setOptions(files, data?.files ?? [], data?.file);
    const levels = data?.levels ?? [];
    const isLong = levels.length > MOST_LEVEL_BUTTONS;
    setOptions(levelMenu, levels.map(({ name }) => name), Math.max(0, Math.min(levelMenu.selectedIndex, levels.length - 1)));
    const buttons = levels.filter((level) => !isLong || level.switch !== null).map(levelButton);
    show(outline, data?.files.length > 1 && files, h("span.soft", {}, "Levels"), isLong && levelMenu, buttons);
  });

  watch(model, "names", (data) => {
    kinds.clear();
    for (const [kind, names] of Object.entries(data ?? {})) for (const name of names) kinds.set(name, kind);
    editor.session.bgTokenizer.start(0);
  });

  watch(model, "cursor", (live) => {
    const styles = live ? ["waiting", "took", "holds", "fails", "blamed"].filter((style) => live[style]) : [];
    lightPieces(styles.flatMap((style) => live[style].map((at) => [rangeOf(editor, at), `piece ${style}`])));
    for (const button of outline.querySelectorAll("button")) button.ariaPressed = button.dataset.level === live?.level;
    if (!live) return;
    for (const option of levelMenu.options) option.selected = option.text === live.level;
    const [row] = live.anchor[0] ?? [];
    // Follow the stepper, but never pull the text away from someone who is typing.
    if (live.step !== last?.step && !editor.isFocused()) {
      const isUsersMove = Boolean(live.blamed) || live.text === last?.text;
      if (live.elsewhere !== null && isUsersMove) return send("file", { index: live.elsewhere });
      if (row !== undefined && !editor.isRowFullyVisible(row)) editor.scrollToLine(row, true);
    }
    last = live;
  });

  // Until the counts for a new text arrive, the old ones stay.
  watch(model, "badges", (data) => data && badges.update(data.badges));
  model.on("after_render", () => editor.renderer.attachToShadowRoot());
  onCommand(model, "reveal", ({ at }) => reveal(...at.map((number) => number - 1)));
  return h("div.view", {}, model.get_child("safeguard"), outline, model.get_child("offer"), h("div.text", { tabindex: -1 }, host, badges.layer), problems);
}
