// Helpers for every view. Users' text only ever enters the page as text nodes.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name === "style") for (const [key, text] of Object.entries(value)) node.style.setProperty(key, text);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...present(children));
  return node;
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

// h("button.primary", { title: "…" }, "Save")
function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  if (tag === "select") releaseAfterClick(node);
  node.classList.add(...classes.filter(Boolean));
  return fill(node, attributes, children);
}

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const FOCUSABLE = ":is(button, input, select, textarea):enabled";

// The focus goes to whatever takes the place of the element that had it.
function show(parent, ...children) {
  const focused = parent.getRootNode().activeElement;
  const place = focused && parent.contains(focused) ? [...parent.querySelectorAll(FOCUSABLE)].indexOf(focused) : -1;
  parent.replaceChildren(...present(children));
  if (place < 0) return;
  const heir = focused.isConnected ? focused : parent.querySelectorAll(FOCUSABLE)[place];
  if (heir === focused || (heir?.localName === focused.localName && heir.matches('button, [type="checkbox"]'))) heir.focus({ preventScroll: true });
}

// Returns `send(action, fields)`, and asks the server for the view's state once it can be drawn.
function connect(model) {
  const send = (action, fields = {}) => model.send_msg({ action, ...fields });
  model.on("after_render", () => send("ready"));
  return send;
}

// Calls `draw` with null now, and then with each value of a channel.
function watch(model, channel, draw) {
  model.on("msg:custom", (message) => message.channel === channel && draw(JSON.parse(message.json)));
  draw(null);
}

const onCommand = (model, name, obey) => model.on("msg:custom", (message) => message.command === name && obey(message));

function debounced(milliseconds, action) {
  let timer = null;
  const call = () => {
    clearTimeout(timer);
    timer = setTimeout(call.flush, milliseconds);
  };
  call.cancel = () => {
    clearTimeout(timer);
    timer = null;
  };
  call.flush = () => {
    if (timer === null) return;
    call.cancel();
    action();
  };
  return call;
}

// After a choice with the mouse, the arrow keys belong to the stepper again.
function releaseAfterClick(select) {
  select.addEventListener("pointerdown", () => select.addEventListener("change", () => select.blur(), { once: true }));
}

// Leaves an open menu alone unless its entries have changed.
function setOptions(select, labels, chosen) {
  const key = JSON.stringify(labels);
  if (select.dataset.labels !== key) show(select, labels.map((label, index) => h("option", { value: index }, label)));
  select.dataset.labels = key;
  select.value = chosen ?? "";
}

function offerDownloads(model) {
  onCommand(model, "download", ({ file, text }) => {
    const url = URL.createObjectURL(new Blob([text]));
    h("a", { href: url, download: file }).click();
    setTimeout(() => URL.revokeObjectURL(url), 10000);
  });
}

function change(amount, digits) {
  const size = Math.abs(amount ?? 0).toFixed(digits);
  return Number(size) ? h(amount > 0 ? "span.up" : "span.down", {}, (amount > 0 ? "▲" : "▼") + size) : null;
}

const count = (number) => number.toLocaleString("en");
const tinted = (hue) => (hue == null ? {} : { "--hue": hue });
const emptyState = (...text) => h("p.empty", {}, ...text);
const STALE = "The text has errors, so this is the last good grammar.";
