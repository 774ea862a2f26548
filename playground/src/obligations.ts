import { element } from "./dom.ts";
import { type Actions, placeLink } from "./faults.ts";
import type { Obligation, Report, Status } from "./protocol.ts";

const signs: Record<Status, string> = { proved: "✓", refuted: "✗", open: "?" };

export function totalOf({ tally }: Report): number {
  return tally.proved + tally.refuted + tally.open;
}

/** A line that opens to show more. */
function entry(status: Status, title: string, where: string, content: HTMLElement): HTMLElement {
  const sign = element("span", "sign", signs[status]);
  sign.setAttribute("role", "img");
  sign.setAttribute("aria-label", status);
  const summary = element("summary", "", sign, element("span", "origin", title), element("span", "where", where));
  return element("li", `obligation ${status}`, element("details", "", summary, content));
}

function row(label: string, text: string): HTMLElement[] {
  return text ? [element("dt", "", label), element("dd", "", element("pre", "", text))] : [];
}

function obligationItem(obligation: Obligation, actions: Actions): HTMLElement {
  const { id, status, origin, hypotheses, goal, explanation, place } = obligation;
  const facts = element(
    "dl",
    "",
    ...row("given", hypotheses.join("\n")),
    ...row("goal", goal),
    ...row(status === "proved" ? "proof" : status, explanation),
    element("dt", "", `#${id}`),
    element("dd", "", placeLink(place, actions)),
  );
  return entry(status, origin, place.label, facts);
}

/** Lists those that are not proved first. */
export function obligationItems(report: Report, actions: Actions): HTMLElement[] {
  const itemsWhere = (wanted: (obligation: Obligation) => boolean) =>
    report.obligations.filter(wanted).map((obligation) => obligationItem(obligation, actions));
  const items = [
    ...itemsWhere(({ status }) => status === "refuted"),
    ...itemsWhere(({ status }) => status === "open"),
    ...itemsWhere(({ status, fold }) => status === "proved" && !fold),
  ];
  for (const kind of ["bookkeeping", "imported"]) {
    const folded = itemsWhere(({ fold }) => fold === kind);
    if (folded.length > 0) items.push(entry("proved", `${kind} (${folded.length})`, "", element("ul", "", ...folded)));
  }
  const unlisted = totalOf(report) - report.obligations.length;
  if (unlisted > 0) items.push(element("li", "hint", `${unlisted} more: "loopw certify --explain" lists them all.`));
  return items;
}
