// Colours and indentation. A word that is not reserved is coloured as a keyword wherever it stands.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

const keywords = new Set(
  "break continue cst dec else for fun if import in inc jump lemma out proc return then until var while witness".split(
    " ",
  ),
);
const clauses = new Set("assert by decreases ensures invariant requires".split(" "));
const declarations = new Set(["cst", "fun", "lemma"]);

interface State {
  inComment: boolean;
  /** The last word declares the next. */
  declaring: boolean;
  depth: number;
}

function blockComment(stream: StringStream, state: State): string {
  state.inComment = !stream.match(/^.*?\*\//);
  if (state.inComment) stream.skipToEnd();
  return "comment";
}

function word(text: string, state: State): string | null {
  const declared = state.declaring;
  state.declaring = !declared && declarations.has(text);
  if (declared) return "variableName.definition";
  if (keywords.has(text)) return "keyword";
  if (clauses.has(text)) return "annotation";
  if (text === "true" || text === "false") return "number";
  return text === "nat" ? "typeName" : null;
}

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match("/*")) return blockComment(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^[\p{L}_][\p{L}\p{M}\p{Nd}_']*/u)) return word(stream.current(), state);
  if (stream.match(/^\d[\d_]*/)) return "number";
  if (stream.match(/^"[^"]*"?/)) return "string";
  const character = stream.next();
  if (character === "{") state.depth++;
  if (character === "}") state.depth = Math.max(state.depth - 1, 0);
  return null;
}

const syntax = StreamLanguage.define<State>({
  name: "loopw",
  startState: () => ({ inComment: false, declaring: false, depth: 0 }),
  token,
  indent(state, line, context) {
    if (state.inComment) return null;
    const closes = line.startsWith("}") ? 1 : 0;
    const continues = /^(requires|ensures|invariant|decreases)\s/.test(line) ? 1 : 0;
    return Math.max(state.depth - closes + continues, 0) * context.unit;
  },
  languageData: {
    commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
    closeBrackets: { brackets: ["(", "[", "{", '"'] },
    indentOnInput: /^\s*([{}]|(requires|ensures|invariant|decreases) )$/,
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: tags.annotation, color: "var(--clause)", fontWeight: "600" },
  { tag: [tags.typeName, tags.string], color: "var(--type)" },
  { tag: tags.number, color: "var(--number)" },
  { tag: tags.definition(tags.variableName), fontWeight: "600" },
]);

export const language = [syntax, syntaxHighlighting(colours)];
