// Shows the clauses that were inferred under the first line of their loop. They are no part of the text.

import { type EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "./dom.ts";
import type { Loop } from "./protocol.ts";

class Clauses extends WidgetType {
  constructor(
    readonly clauses: string[],
    readonly column: number,
  ) {
    super();
  }

  override eq(other: Clauses): boolean {
    return this.column === other.column && this.clauses.join("\n") === other.clauses.join("\n");
  }

  override toDOM(): HTMLElement {
    const lines = this.clauses.map((clause) => element("div", "", clause));
    const block = element("div", "inferred", element("div", "clauses", ...lines), element("span", "tag", "inferred"));
    block.style.setProperty("--column", String(this.column));
    return block;
  }
}

export const setLoops = StateEffect.define<Loop[]>();

function decorate(state: EditorState, loops: Loop[]): DecorationSet {
  const widgets = loops.flatMap(({ place, clauses }) => {
    if (!place.range) return [];
    const line = state.doc.lineAt(place.range.from);
    const widget = new Clauses(clauses, line.text.search(/\S/) + 4);
    return [Decoration.widget({ widget, block: true, side: 1 }).range(line.to)];
  });
  return Decoration.set(widgets, true);
}

export const inferredClauses = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { effects, changes, state }) {
    const loops = effects.findLast((effect) => effect.is(setLoops));
    return loops ? decorate(state, loops.value) : shown.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
