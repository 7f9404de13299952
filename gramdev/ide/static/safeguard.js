// Notes above the editor on whatever puts the text at risk: the connection, other editors, drafts.

const TYPING_IS_OVER = 1000;

const button = (label, onclick) => h("button", { type: "button", onclick }, label);
const dismiss = (onclick) => h("button.link", { "aria-label": "Hide this note", onclick }, "✕");
const note = (style, says, ...actions) =>
  h(`div.note.${style}`, { role: style === "is-error" ? "alert" : "status" }, h("span.says", {}, says), actions);

export function render({ model }) {
  const send = connect(model);
  const [connectionArea, notes] = [h("div"), h("div")];
  const view = h("div", {}, connectionArea, notes);
  const copy = pageDraft();
  const hidden = new Set();
  let [facts, state, connection, elsewhere] = [null, null, "up", null];
  let [hasGreeted, isLeaving, lastKey, edits, heard] = [false, false, -Infinity, 0, 0];
  let question = null;
  const isIdle = () => performance.now() - lastKey > TYPING_IS_OVER;
  const isUnkept = () => connection !== "up" || Boolean(state?.trouble);

  // The copy that the page came with must not be replaced before the server has taken it.
  const canKeep = () => Boolean(facts) && (facts.isGreeted || !copy.cameWithText);
  const isOnlyInEditor = () => !canKeep() && announce("collect").isEdited;

  function keep(isLastChance = false) {
    if (!canKeep()) return;
    copy.update(facts, announce("collect"));
    copy.strand(isUnkept() || (isLastChance && heard !== edits));
  }

  function leaveFor(go) {
    keep();
    isLeaving = true;
    go();
  }

  function connectionNote(isSaveRefused) {
    const port = h("input", { "aria-label": "Port", inputmode: "numeric", pattern: "[0-9]{1,5}", required: true });
    const failure = h("span.down");
    async function onsubmit(event) {
      event.preventDefault();
      if (!(await isServing(port.value))) return (failure.textContent = "Nothing answers there.");
      leaveFor(() => location.assign(Object.assign(new URL(location), { port: port.value, hash: copy.asFragment() })));
    }
    function download() {
      const href = URL.createObjectURL(new Blob([announce("collect").text]));
      h("a", { href, download: facts?.fileName ?? "grammar.cascade" }).click();
    }
    const headline = connection === "lost" ? "The connection to gramdev is lost." : "gramdev does not answer.";
    const advice = canKeep() ? " You can go on typing: your text is kept, and the page comes back when the server does." : " Download any changes before you reload the page.";
    const says = [h("strong", {}, isSaveRefused && "Not saved. ", headline), advice];
    const move = h("form", { onsubmit }, "Is it on another port now?", port, h("button", {}, "Go there"), failure);
    return note("is-error", says, move, button("Download the text", download));
  }

  function compare() {
    announce("flush");
    send("compare");
  }

  async function askAbout({ token, name, reason, hasText, isIncluded, files }) {
    question?.open?.abort();
    const mine = (question = { token, open: new AbortController() });
    const lead = h("p", {}, "Nothing has been overwritten. Whichever text you give up stays in the History.");
    const buttons = hasText ? ["Take the file on disk", "Save mine over it"] : [...(isIncluded ? ["Let it go"] : []), "Save mine"];
    const options = { destructive: true, cancelLabel: "Decide later", style: "wide", signal: mine.open.signal };
    const answer = await ask(view, `${name} ${reason}`, [lead, differences(files, ["On disk", "Mine, in this tab"])], buttons, options);
    mine.open = null;
    if (answer) send("settle", { token, keeps_mine: answer.startsWith("Save") });
  }

  function draw() {
    if (!state || connection !== "up") return show(notes);
    const { conflicts, offers, resumed, restored, trouble, unreadable } = state;
    const passing = (key, style, says, ...actions) => !hidden.has(key) && note(style, says, actions, dismiss(() => (hidden.add(key), draw())));
    const [offer, ...more] = offers.filter(({ name }) => !hidden.has(name));
    const restore = () => announce("leave", { proceed: () => send("resume", { name: offer.name }) });
    const act = (action, fields) => () => (announce("flush"), send(action, fields));
    show(
      notes,
      conflicts.slice(0, 1).map(({ name, reason }) => note("is-warning", [h("strong", {}, name), ` ${reason}.`], button("Compare and decide…", compare))),
      resumed && !conflicts.length && passing(`resumed ${resumed}`, "", `Your changes of ${when(resumed)} are back.`,
        button("Show them", () => announce("history")), button("Discard them", act("discard"))),
      restored && passing(`restored ${restored}`, "", `This is the version of ${when(restored)}. Save it to keep it.`, button("Undo", act("undo"))),
      offer && passing(offer.name, "", [h("strong", {}, offer.label), ` has changes of ${when(offer.time)} that were never saved.`, more.length > 0 && ` (${more.length} more after this.)`],
        button("Restore", restore), button("Discard", act("discard_offer", { name: offer.name }))),
      trouble && passing("trouble", "is-warning", `Until you save, only this browser has your changes (${trouble}).`),
      unreadable.slice(0, 1).map((text) => passing("unreadable", "is-warning", text)),
      elsewhere && passing("elsewhere", "is-warning", `This is another workspace. Your changes come back when gramdev runs here in ${elsewhere}.`),
    );
  }

  const answered = watchConnection({
    beat() {
      if (!facts?.isGreeted) return false;
      announce("flush");
      send("look", { edits, is_visible: !document.hidden });
      return true;
    },
    onChange(next) {
      connection = next;
      if (next === "lost") announce("cut-off");
      if (next === "lost") question?.open?.abort();
      show(connectionArea, next !== "up" && connectionNote());
      draw();
      keep();
    },
    canReload: () => isIdle() && !isOnlyInEditor(),
    reload: () => leaveFor(() => location.reload()),
  });

  // A question must not catch keys that were meant for the text.
  function askWhenIdle() {
    const token = state?.conflicts[0]?.token;
    if (token === question?.token) return;
    question?.open?.abort();
    question = token && isIdle() && !document.hidden ? (compare(), { token }) : null;
  }

  watch(model, "draft", (incoming) => {
    facts = incoming;
    if (facts && !hasGreeted) {
      let greeting;
      [greeting, elsewhere] = copy.greeting(facts.workspace);
      hasGreeted = true;
      send("greet", greeting);
    }
    keep();
  });
  watch(model, "content", (incoming) => {
    state = incoming;
    for (const name of state?.released ?? []) copy.release(name);
    draw();
    keep();
    askWhenIdle();
  });
  onCommand(model, "alive", (message) => {
    heard = message.edits;
    answered();
    askWhenIdle();
  });
  onCommand(model, "conflict", ({ json }) => askAbout(JSON.parse(json)));

  const keepSoon = debounced(100, keep);
  window.addEventListener("gramdev:edited", () => (edits++, keepSoon()));
  window.addEventListener("gramdev:not-saved", () => show(connectionArea, connectionNote(true)));
  window.addEventListener("keydown", () => (lastKey = performance.now()), { capture: true });
  window.addEventListener("pagehide", () => keep(true));
  window.addEventListener("beforeunload", (event) => {
    keep();
    if (!isLeaving && isUnkept() && (copy.isDirty() || isOnlyInEditor())) event.preventDefault();
  });
  return view;
}
