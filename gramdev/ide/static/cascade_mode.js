// Highlighting for the cascade language. `kindOf(name)` says if a name is a macro, a feature, …

const LETTERS = "[\\w$\\u00aa-\\u1fff\\u3040-\\ud7ff]+";
const NAME = `${LETTERS}(?:-${LETTERS})*`;
const STYLE_OF_KIND = { option: "keyword", macro: "variable", category: "entity.name", feature: "constant.language", value: "constant.language" };

function cascadeMode(kindOf) {
  const Mode = ace.require("ace/mode/text").Mode;
  const TextRules = ace.require("ace/mode/text_highlight_rules").TextHighlightRules;
  const statements = "let|feature|lexicon|frames|chunks|feats|tags|test|include|relation";
  const quoted = [
    { token: "comment", regex: "#.*$" },
    { token: "string", regex: '"(?:\\\\.|[^"\\\\])*"i?' },
    { token: "string.regexp", regex: "<(?:\\\\.|[^>\\\\])*>|/(?:\\\\.|[^/\\\\])*/i?" },
  ];
  const rules = {
    start: [
      ...quoted,
      { token: ["text", "keyword", "text", "markup.heading"], regex: `^(\\s*)(level)(\\s+)(${NAME})` },
      { token: "keyword", regex: `^\\s*(?:${statements})(?=\\s+(?![=→]|->)|\\s*$)` },
      { token: "keyword", regex: "_(?=\\s*(?:->|→))" },
      { token: "entity.name", regex: `${NAME}(?=\\s*(?:->|→))` },
      { token: "keyword", regex: "(?:when|unless|ANY|START|END|_)(?![\\w$-])|(?:from(?=\\s+\")|by(?=\\s+\\S+\\s*$))" },
      { token: "support.function", regex: "(?:contains|restrict|mark|drop|open|retag|set|file)(?=\\s*\\()" },
      { token: "meta.role", regex: `:(?:${NAME})?|@` },
      { token: "constant.numeric", regex: "[?*+]|\\{[\\d\\s,]+\\}" },
      { token: (name) => STYLE_OF_KIND[kindOf(name)] ?? "identifier", regex: NAME },
      { token: "keyword.operator", regex: "->|→|=>|[|&~!=-]" },
    ],
  };
  const mode = new Mode();
  mode.lineCommentStart = "#";
  mode.tokenRe = new RegExp(`^${LETTERS}`, "g");
  mode.HighlightRules = function () {
    return Object.assign(new TextRules(), { $rules: rules });
  };
  return mode;
}
