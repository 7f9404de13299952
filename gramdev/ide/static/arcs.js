// Draws labelled arcs above and below a row of words.
// An arc is { dep, head, label, style }; a head of null is the root.

const ARC_STEP = 19;
const WORDS_HEIGHT = 34;
const measurer = document.createElement("canvas").getContext("2d");

function textWidth(text, size) {
  measurer.font = `${size}px system-ui, "Liberation Sans", Arial, sans-serif`;
  return measurer.measureText(text).width;
}

const arcEnds = ({ dep, head }) => [Math.min(dep, head ?? dep), Math.max(dep, head ?? dep)];

// Short arcs lie low, and each arc clears those that it overlaps.
function stackArcs(arcs) {
  const length = (arc) => (arc.head === null ? Infinity : Math.abs(arc.dep - arc.head));
  const placed = [];
  for (const arc of arcs.toSorted((a, b) => length(a) - length(b))) {
    const [low, high] = arcEnds(arc);
    const slack = arc.head === null ? 0.5 : 0;
    const under = placed.filter((other) => arcEnds(other)[0] < high + slack && arcEnds(other)[1] > low - slack);
    placed.push({ ...arc, height: 1 + Math.max(0, ...under.map((other) => other.height)) });
  }
  return placed;
}

function wordCentres(words, arcs) {
  const centres = [];
  const halves = words.map(([word, tag]) => Math.max(textWidth(word, 13.5), textWidth(tag, 12)) / 2 + 6);
  words.forEach((_, index) => {
    const closing = arcs.filter((arc) => arc.head !== null && arcEnds(arc)[1] === index && arc.dep !== arc.head);
    const forLabels = closing.map((arc) => centres[arcEnds(arc)[0]] + textWidth(arc.label, 11) + 30);
    centres.push(Math.max((centres[index - 1] ?? 10) + (halves[index - 1] ?? 10) + halves[index], ...forLabels));
  });
  return { centres, width: centres.at(-1) + halves.at(-1) + 30 };
}

function drawArc(arc, centres, baseline, direction) {
  const [to, y] = [centres[arc.dep], baseline + direction * (arc.height * ARC_STEP + 2)];
  const side = Math.sign(arc.dep - (arc.head ?? arc.dep));
  const from = arc.head === null ? to : centres[arc.head] + side * 6;
  const bend = side * 6;
  const path = side
    ? `M${from},${baseline} V${y - direction * 6} Q${from},${y} ${from + bend},${y} H${to - bend} Q${to},${y} ${to},${y - direction * 6} V${baseline}`
    : `M${to},${y} V${baseline}`;
  const width = textWidth(arc.label, 11) + 6;
  return svg(
    "g",
    { class: `arc ${arc.style ?? ""}`, "data-dep": arc.dep, "data-head": arc.head ?? "root", ...(arc.onclick && { onclick: arc.onclick }) },
    svg("path", { d: path }),
    svg("polygon", { points: `${to},${baseline} ${to - 3.5},${baseline + direction * 7} ${to + 3.5},${baseline + direction * 7}` }),
    svg("rect", { x: (from + to - width) / 2, y: y - 7, width, height: 14, rx: 3 }),
    svg("text", { x: (from + to) / 2, y: y + 3.5 }, arc.label),
  );
}

function arcDiagram(words, upper, lower) {
  const [above, below] = [stackArcs(upper), stackArcs(lower)];
  const room = (arcs) => (arcs.length ? Math.max(...arcs.map((arc) => arc.height)) * ARC_STEP + 12 : 4);
  const { centres, width } = wordCentres(words, [...above, ...below]);
  const top = room(above);
  return svg(
    "svg",
    { width, height: top + WORDS_HEIGHT + room(below), role: "img", "aria-label": "Dependencies" },
    above.map((arc) => drawArc(arc, centres, top, -1)),
    words.map(([word, tag], index) => [
      svg("text", { class: "word", x: centres[index], y: top + 15 }, word),
      svg("text", { class: "tag", x: centres[index], y: top + 28 }, tag),
    ]),
    below.map((arc) => drawArc(arc, centres, top + WORDS_HEIGHT, 1)),
  );
}
