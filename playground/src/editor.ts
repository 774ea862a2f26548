import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { element } from "./dom.ts";
import { faultDetails } from "./faults.ts";
import { inferredClauses, setLoops } from "./inferred.ts";
import { language } from "./language.ts";
import type { Fault, Loop, Range } from "./protocol.ts";

/** The program's text, with what is known of it marked. Tab is left to move the focus. */
export class Editor {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, changed: () => void) {
    this.#view = new EditorView({
      parent,
      extensions: [
        lintGutter(),
        lineNumbers(),
        highlightActiveLine(),
        highlightSpecialChars(),
        history(),
        language,
        indentUnit.of("    "),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        inferredClauses,
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "Program" }),
        EditorView.updateListener.of((update) => update.docChanged && changed()),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Shows another program. Undo brings back the last, if there was one. */
  open(text: string): void {
    const { length } = this.#view.state.doc;
    this.#view.dispatch({
      changes: { from: 0, to: length, insert: text },
      selection: { anchor: 0 },
      effects: EditorView.scrollIntoView(0, { y: "nearest" }),
      annotations: length > 0 ? isolateHistory.of("full") : Transaction.addToHistory.of(false),
    });
    this.mark([], []);
  }

  /** Changes the text as one step of undo. The start and the end that stay the same keep the cursor. */
  rewrite(text: string): void {
    const old = this.text;
    if (text === old) return;
    const shorter = Math.min(old.length, text.length);
    let start = 0;
    while (start < shorter && old[start] === text[start]) start++;
    let end = 0;
    while (start + end < shorter && old.at(-1 - end) === text.at(-1 - end)) end++;
    this.#view.dispatch({
      changes: { from: start, to: old.length - end, insert: text.slice(start, text.length - end) },
      effects: setLoops.of([]),
      annotations: isolateHistory.of("full"),
    });
  }

  mark(faults: Fault[], loops: Loop[]): void {
    const marks = faults.flatMap((fault) => (fault.place.range ? [this.#diagnostic(fault, fault.place.range)] : []));
    this.#view.dispatch(setDiagnostics(this.#view.state, marks), { effects: setLoops.of(loops) });
  }

  select(range: Range): void {
    const { length } = this.#view.state.doc;
    const selection = { anchor: Math.min(range.to, length), head: Math.min(range.from, length) };
    this.#view.dispatch({ selection, effects: EditorView.scrollIntoView(selection.head, { y: "center" }) });
    this.focus();
  }

  focus(): void {
    this.#view.focus();
  }

  #diagnostic(fault: Fault, { from, to }: Range): Diagnostic {
    return {
      from,
      // As in the command's excerpts, a long construct is marked on its first line.
      to: Math.min(to, this.#view.state.doc.lineAt(from).to),
      severity: fault.severity === "error" || fault.severity === "refuted" ? "error" : "warning",
      message: fault.message,
      renderMessage: () => element("div", "fault-tip", ...faultDetails(fault)),
    };
  }
}
