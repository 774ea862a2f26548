import { button, element } from "./dom.ts";
import type { Fault, Place, Range } from "./protocol.ts";

/** What the lists of faults and obligations can ask of the rest of the page. */
export interface Actions {
  select(range: Range): void;
  runCall(call: string[]): void;
}

/** Spells ["divide", "3", "1"] as divide(3, 1). The top level has no procedure, and is spelt as nothing. */
export function spellCall([procedure, ...args]: string[]): string {
  return procedure === undefined ? "" : `${procedure}(${args.join(", ")})`;
}

export function placeLink({ label, range }: Place, actions: Actions): HTMLElement {
  return range ? button("place", label, () => actions.select(range)) : element("span", "place", label);
}

export function faultDetails({ message, notes, hint }: Fault): HTMLElement[] {
  const parts: HTMLElement[] = [element("p", "message", message)];
  if (notes.length > 0) parts.push(element("pre", "", notes.join("\n")));
  if (hint) parts.push(element("p", "hint", `Hint: ${hint}`));
  return parts;
}

export function faultItem(fault: Fault, actions: Actions): HTMLElement {
  const { severity, place, call } = fault;
  const heading = element("div", "heading", element("strong", "", severity), placeLink(place, actions));
  const item = element("li", `fault ${severity}`, heading, ...faultDetails(fault));
  if (call) item.append(button("call", `Run ${spellCall(call) || "the program"}`, () => actions.runCall(call)));
  return item;
}
