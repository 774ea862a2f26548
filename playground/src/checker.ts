import { byId } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { Engine, load } from "./engine.ts";
import { type Actions, faultItem } from "./faults.ts";
import { obligationItems, totalOf } from "./obligations.ts";
import type { Report, Verdict } from "./protocol.ts";

/** How long typing must pause, in milliseconds. */
const pause = 300;

type State = Verdict | "loading" | "checking" | "stopped" | "failed";

const headlines: Record<State, string> = {
  loading: "Loading…",
  checking: "Checking…",
  stopped: "Stopped",
  failed: "No verdict",
  certified: "Certified",
  refuted: "Refuted",
  open: "Open",
  invalid: "Invalid",
};

function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

function summarise(report: Report): string {
  if (report.verdict === "invalid") {
    return count(report.faults.filter((fault) => fault.severity === "error").length, "error");
  }
  const total = count(totalOf(report), "obligation");
  if (report.verdict === "certified") return report.tally.proved > 0 ? `${total} proved` : "nothing to prove";
  const statuses = (["proved", "refuted", "open"] as const).filter((status) => report.tally[status] > 0);
  return `${total}: ${statuses.map((status) => `${report.tally[status]} ${status}`).join(", ")}`;
}

/** Certifies the text as it changes. A verdict is only ever shown for the text that is in the editor. */
export class Checker {
  readonly #engine = new Engine();
  readonly #halt = byId("halt", HTMLButtonElement);
  readonly #insert = byId("insert", HTMLButtonElement);
  #state: State = "loading";
  #timer: number | undefined;
  /** Counts the changes and stops, each of which outdates the answer that is awaited. */
  #round = 0;
  #annotated: string | undefined;

  constructor(
    readonly editor: Editor,
    readonly actions: Actions,
  ) {
    this.#halt.addEventListener("click", () => (this.#state === "checking" ? this.#stop() : this.#check()));
    this.#insert.addEventListener("click", () => this.insert());
  }

  changed(delay = pause): void {
    this.#round++;
    this.#offer(undefined);
    if (this.#state !== "loading") this.#show("checking");
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#check(), delay);
  }

  /** Writes the inferred clauses into the text. */
  insert(): void {
    if (this.#annotated === undefined) return;
    this.editor.rewrite(this.#annotated);
    this.editor.focus();
  }

  #stop(): void {
    this.#round++;
    clearTimeout(this.#timer);
    this.#engine.stop();
    this.#show("stopped");
    this.#list(undefined);
  }

  async #check(): Promise<void> {
    const round = ++this.#round;
    const asked = this.#engine.ask({ action: "certify", text: this.editor.text });
    // A failure to load comes back as the outcome.
    await load().catch(() => undefined);
    if (round === this.#round) this.#show("checking");
    const outcome = await asked;
    if (round !== this.#round || outcome.kind === "stopped") return;
    if (outcome.kind === "failed") {
      this.#show("failed", outcome.reason);
      this.#list(undefined);
    } else {
      this.#show(outcome.answer.verdict, summarise(outcome.answer));
      this.#list(outcome.answer);
    }
  }

  #show(state: State, detail = ""): void {
    if (state === "checking" && this.#state === state) return; // or a screen reader says it at each key
    this.#state = state;
    document.body.dataset.state = state;
    byId("headline", HTMLElement).textContent = headlines[state];
    byId("detail", HTMLElement).textContent = detail;
    const idle = !["checking", "stopped", "failed"].includes(state);
    if (idle && document.activeElement === this.#halt) this.editor.focus();
    this.#halt.hidden = idle;
    this.#halt.textContent = state === "checking" ? "Stop checking" : "Check again";
  }

  #list(report: Report | undefined): void {
    const faults = report?.faults ?? [];
    const obligations = report ? obligationItems(report, this.actions) : [];
    this.editor.mark(faults, report?.loops ?? []);
    byId("faults", HTMLElement).replaceChildren(...faults.map((fault) => faultItem(fault, this.actions)));
    byId("obligations", HTMLElement).replaceChildren(...obligations);
    byId("obligations-section", HTMLElement).hidden = obligations.length === 0;
    this.#offer(report?.loops.length ? report.annotated : undefined);
  }

  #offer(annotated: string | undefined): void {
    this.#annotated = annotated;
    this.#insert.disabled = annotated === undefined;
  }
}
