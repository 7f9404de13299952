// The page's copy of its draft, which also has what the server never heard. A copy is { workspace, draft }.
// The tab's own storage takes it over a reload. The browser's has it for as long as the server does not.

const OWN = "gramdev:draft";
const STRANDED = "gramdev:stranded:";
const CARRIED = "#draft=";

function pageDraft() {
  const [inTab, inBrowser] = ["sessionStorage", "localStorage"].map(stored);
  let copy = null;

  // Only a page of the same host may hand one over.
  function carried() {
    if (!location.hash.startsWith(CARRIED)) return null;
    const text = location.hash.slice(CARRIED.length);
    history.replaceState(history.state, "", location.pathname + location.search);
    try {
      return new URL(document.referrer).hostname === location.hostname ? JSON.parse(decodeURIComponent(text)) : null;
    } catch {
      return null;
    }
  }

  const brought = carried();
  if (brought) inTab.set(OWN, brought);
  const own = brought ?? inTab.get(OWN);
  const hasText = (some) => some?.draft?.files?.length > 0;

  return {
    cameWithText: hasText(own),
    isDirty: () => hasText(copy),
    asFragment: () => (copy ? CARRIED + encodeURIComponent(JSON.stringify(copy)) : ""),
    release: (name) => inBrowser.remove(STRANDED + name),

    // What the tab had of another workspace waits in the browser for that one.
    greeting(workspace) {
      const isOurs = (some) => some?.draft && some.workspace === workspace;
      const elsewhere = hasText(own) && !isOurs(own) && inBrowser.set(STRANDED + own.draft.name, own) ? own.workspace : null;
      const others = isOurs(own) ? [] : inBrowser.keys().filter((key) => key.startsWith(STRANDED)).map(inBrowser.get);
      const insists = Boolean(brought) || performance.getEntriesByType("navigation")[0]?.type === "reload";
      return [{ own: isOurs(own) ? own.draft : null, stranded: others.filter(isOurs).map(({ draft }) => draft), insists }, elsewhere];
    },

    // The server tells all but the text on show, which the editor has.
    update({ workspace, draft, revision, saved, isAtOdds }, editor) {
      if (editor.revision !== revision) return;
      const shown = editor.text !== saved || isAtOdds ? [{ file: draft.shown, text: editor.text, saved }] : [];
      const files = [...draft.files, ...shown];
      const time = JSON.stringify(files) === JSON.stringify(copy?.draft.files) ? copy.draft.time : Date.now() / 1000;
      copy = { workspace, draft: { ...draft, time, files } };
      if (!inTab.set(OWN, copy)) inTab.set(OWN, { workspace, draft: { name: draft.name } });
    },

    strand(isNeeded) {
      if (isNeeded && hasText(copy)) inBrowser.set(STRANDED + copy.draft.name, copy);
      else if (copy) inBrowser.remove(STRANDED + copy.draft.name);
    },
  };
}
