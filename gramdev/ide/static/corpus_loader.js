const ENCODINGS = {
  "utf-8": "UTF-8",
  "utf-16-le": "UTF-16LE",
  "utf-16-be": "UTF-16BE",
  cp1252: "Windows-1252 (Western)",
  cp1250: "Windows-1250 (Central European)",
  cp1251: "Windows-1251 (Cyrillic)",
  cp1253: "Windows-1253 (Greek)",
  cp1254: "Windows-1254 (Turkish)",
  cp1255: "Windows-1255 (Hebrew)",
  cp1256: "Windows-1256 (Arabic)",
  "latin-1": "ISO 8859-1",
  "iso8859-2": "ISO 8859-2",
  "iso8859-15": "ISO 8859-15",
  "koi8-r": "KOI8-R",
  "mac-roman": "Mac Roman",
  cp850: "DOS 850",
  gb18030: "GB 18030",
  big5: "Big5",
  shift_jis: "Shift JIS",
  "euc-kr": "EUC-KR",
};
const INVITATION = [
  "Type the path of a file or a folder, or drop a file here.",
  "word/TAG lines, CoNLL, CoNLL-U, vertical text, Penn trees and chunks, CSV and TSV are told apart, gzipped or not.",
].join("\n");

const menu = (label, entries, attributes) =>
  h("select", { "aria-label": label, ...attributes }, entries.map(([value, text]) => h("option", { value }, text)));

const report = (style, { where, message, excerpt, hint }) =>
  h(
    `div.report.${style}`,
    { role: "alert" },
    h("p", {}, h("b", {}, `${where}: `), message),
    excerpt && h("pre", {}, excerpt),
    hint && h("p", {}, `Hint: ${hint}`),
  );

function contents({ corpus, tags, tagCount, warning }) {
  const word = ([text, tag]) => [text, h("span.soft", {}, `/${tag} `)];
  const tally = ([tag, times]) => h("li", {}, h("b.mono", {}, tag), " ", h("span.soft", {}, count(times)));
  return [
    h("p.summary", { role: "status" }, h("b", {}, corpus.description), ` · ${corpus.size}`),
    corpus.skipped && h("div.report.warning", {}, h("p", {}, h("b", {}, corpus.skipped)), corpus.reasons.map((text) => h("p", {}, text))),
    warning && report("warning", warning),
    h("h3", {}, "First sentences"),
    h("ul.first", { "aria-label": "First sentences" }, corpus.sentences.map((words) => h("li", {}, words.map(word)))),
    h("h3", {}, tagCount > tags.length ? `The ${tags.length} commonest of ${count(tagCount)} tags` : `Tags (${tagCount})`),
    h("ul.tags", { "aria-label": "Tag counts" }, tags.map(tally)),
  ];
}

// The first lines under a menu for each column. A role can be in one column only.
function columnTable(rows, roles, allRoles, onChange) {
  const entries = [["_", "(not used)"], ...allRoles.map((role) => [role, role])];
  const menus = roles.map((role, column) => {
    const select = menu(`Column ${column + 1}`, entries, {
      onchange: () => {
        for (const other of menus) if (other !== select && other.value === select.value) other.value = "_";
        onChange(menus.map(({ value }) => value));
      },
    });
    select.value = role;
    return select;
  });
  const row = (cell) => (items) => h("tr", {}, items.map((item) => h(cell, {}, item)));
  return [h("h3", {}, "Columns"), h("div.columns", {}, h("table", {}, row("th")(menus), rows.map(row("td"))))];
}

function openLoader(parent, send, upload, { files, formats, roles }) {
  let columns = null;
  let uploading = null;
  const request = (action, more) => {
    typed.cancel();
    const named = columns?.includes("word") && columns.includes("tag") ? columns.join(",") : null;
    const options = { format: format.value || null, encoding: encoding.value || null, columns: named, skip_bad: skip.checked };
    if (path.value.trim() || more) send(action, { path: path.value, options, ...more });
  };
  const look = () => request("look");
  const typed = debounced(250, () => request("look", { is_typing: true }));
  const forgetChoices = () => {
    [columns, format.value, encoding.value, skip.checked] = [null, "", "", false];
    saved.textContent = "";
  };

  const path = h("input", { "aria-label": "Path", list: "files", required: true, spellcheck: "false", placeholder: "corpora/train.txt" });
  path.addEventListener("input", () => {
    forgetChoices();
    typed();
  });
  const picker = h("input", { type: "file", hidden: true, "aria-label": "File to upload", onchange: () => take(picker.files[0]) });
  const detected = ["", "detect"];
  const format = menu("Format", [detected, ...Object.entries(formats)], {
    onchange: () => {
      columns = null;
      look();
    },
  });
  const encoding = menu("Encoding", [detected, ...Object.entries(ENCODINGS)], { onchange: look });
  const skip = h("input", { type: "checkbox", onchange: look });
  const [doing, meter, saved] = [h("span"), h("progress", { max: 1 }), h("span.soft.saved")];
  const busy = h("label.busy", { hidden: true }, doing, meter);
  const found = h("div.found");
  const load = h("button.primary", {}, "Load");
  const form = h(
    "form",
    {},
    h("h2", {}, "Load a corpus"),
    h("div.row", {}, path, h("button", { type: "button", onclick: () => picker.click() }, "Upload a file…"), picker),
    h("datalist", { id: "files" }, files.map((value) => h("option", { value }))),
    h("div.row", {}, h("label", {}, "Format", format), h("label", {}, "Encoding", encoding), h("label", {}, skip, "Skip bad sentences")),
    found,
    h("div.bar", {}, busy, saved, h("span.spacer"), load, h("button", { type: "button", onclick: () => dialog.close() }, "Cancel")),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    request("load");
  });
  const dialog = h("dialog.loader", { "aria-label": "Load a corpus", ondragover: (event) => event.preventDefault() }, form);
  dialog.addEventListener("drop", (event) => {
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
  dialog.addEventListener("close", () => {
    typed.cancel();
    uploading?.abort();
    dialog.remove();
    send("close");
  });

  function showProgress(text, part) {
    busy.hidden = part === null;
    [doing.textContent, meter.value] = [text, part ?? 0];
    found.classList.toggle("is-stale", part !== null);
  }

  function showFindings(data) {
    if (!data) return show(found, emptyState(INVITATION));
    const choose = (chosen) => {
      columns = chosen;
      if (chosen.includes("word") && chosen.includes("tag")) look();
    };
    const table = data.roles?.length > 1 && columnTable(data.rows, columns ?? data.roles, roles, choose);
    show(found, data.problem ? report("error", data.problem) : contents(data), table);
  }

  async function take(file) {
    if (!file) return;
    uploading?.abort();
    uploading = new AbortController();
    load.disabled = true;
    const answer = await upload(file, (part) => showProgress(`Uploading ${Math.round(100 * part)}%`, part), uploading.signal);
    if (!answer) return;
    [uploading, load.disabled, picker.value] = [null, false, ""];
    showProgress("", null);
    if (answer.problem) return showFindings(answer);
    forgetChoices();
    path.value = answer.path;
    saved.textContent = `Kept in the workspace as ${answer.path}`;
    look();
  }

  showFindings(null);
  parent.append(dialog);
  dialog.showModal();
  const showReading = (part) => uploading || showProgress(`Reading ${Math.round(100 * part)}%`, part);
  return { dialog, showFindings, showReading };
}

export function render({ model }) {
  const send = connect(model);
  const upload = uploader(model, send);
  const button = h("button", { onclick: () => send("browse") });
  const view = h("div", {}, button);
  let loader = null;

  watch(model, "content", (data) => {
    button.textContent = data?.loading ? "Loading…" : "Load corpus…";
    button.disabled = !data || data.loading;
  });
  watch(model, "findings", (data) => loader?.showFindings(data));
  watch(model, "progress", (part) => loader?.showReading(part));
  onCommand(model, "choose", (choices) => loader?.dialog.open || (loader = openLoader(view, send, upload, choices)));
  onCommand(model, "loaded", () => loader?.dialog.close());
  return view;
}
