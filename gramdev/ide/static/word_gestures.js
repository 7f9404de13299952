// On the diagram's words: a click picks one, a drag selects several, and a click on a tag edits it.
function wordGestures(scroller, { onPick, onSelect, onRetag }) {
  let anchor = null;
  const wordOf = (event) => event.target.closest?.(".word");
  const indexOf = (word) => Number(word.dataset.word);

  function mark(first, last) {
    for (const word of scroller.querySelectorAll(".word")) {
      word.classList.toggle("dragged", first <= indexOf(word) && indexOf(word) <= last);
    }
  }

  function editTag(word, tag) {
    const input = h("input", { "aria-label": "Tag", list: "tags", placeholder: tag.textContent, spellcheck: "false" });
    input.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") input.value = "";
      if (key === "Enter" || key === "Escape") input.blur();
    });
    input.addEventListener("blur", () => {
      onRetag(indexOf(word), input.value);
      input.replaceWith(tag);
    });
    tag.replaceWith(input);
    input.focus();
  }

  const ends = (word) => [Math.min(anchor, indexOf(word)), Math.max(anchor, indexOf(word))];
  scroller.addEventListener("pointerdown", (event) => {
    anchor = wordOf(event) && !event.target.matches("input") ? indexOf(wordOf(event)) : null;
  });
  scroller.addEventListener("pointerover", (event) => anchor !== null && event.buttons && wordOf(event) && mark(...ends(wordOf(event))));
  scroller.addEventListener("pointerup", (event) => {
    const word = wordOf(event);
    if (word && anchor !== null) {
      const [first, last] = ends(word);
      if (first < last) onSelect(first, last + 1);
      else if (event.target.matches(".tag")) editTag(word, event.target);
      else onPick(first);
    }
    anchor = null;
    mark(0, -1);
  });
}
