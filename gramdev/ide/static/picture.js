// Shows an automaton that Graphviz has laid out, and lights states and arcs in it.
function automatonPicture(frame, onState) {
  const canvas = panZoom(frame);
  let shownSvg = null;

  function draw(picture) {
    const isSame = picture?.svg && picture.svg === shownSvg;
    shownSvg = picture?.svg;
    if (!picture?.svg) return show(frame, picture && emptyState(picture.failure));
    if (isSame) return;
    const drawing = new DOMParser().parseFromString(picture.svg, "image/svg+xml").documentElement;
    for (const title of drawing.querySelectorAll("title")) {
      const arc = title.parentNode.matches(".edge") && picture.arcs[title.parentNode.id.slice(1)];
      if (arc) title.textContent = arc;
      else title.remove();
    }
    for (const node of drawing.querySelectorAll(".node:not(#start)")) {
      const state = Number(node.id.slice(1));
      if (state in picture.hues) fill(node, { class: "node final", style: tinted(picture.hues[state]) }, []);
      node.addEventListener("click", () => onState?.(state));
    }
    canvas.show(drawing);
  }

  function light(lighting) {
    const { states = [], edges = [], trail = [] } = lighting ?? {};
    for (const node of frame.querySelectorAll(".node, .edge")) {
      const [isState, number] = [node.id.startsWith("s"), Number(node.id.slice(1))];
      node.classList.toggle("lit", (isState ? states : edges).includes(number));
      node.classList.toggle("trail", !isState && trail.includes(number));
    }
    const current = frame.querySelector(".node.lit");
    if (current) canvas.bringIntoView(current);
  }

  return { ...canvas, draw, light };
}
