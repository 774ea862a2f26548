import { byId } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { Engine } from "./engine.ts";
import { spellCall } from "./faults.ts";

/** A longer line of output would take the page too long to lay out. */
const longestOutput = 100_000;

const nothingShown = "The program has no variable to show. Name a call, such as f(3, 4).";

/** Runs the program, or one call, in a worker of its own, so that checking goes on beside it. */
export class Runner {
  readonly #engine = new Engine();
  readonly #call = byId("call", HTMLInputElement);
  readonly #check = byId("test-claims", HTMLInputElement);
  readonly #button = byId("run", HTMLButtonElement);
  readonly #output = byId("output", HTMLElement);

  constructor(readonly editor: Editor) {
    byId("run-form", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      this.toggle();
    });
  }

  /** Starts a run, or stops the one that is under way. */
  toggle(): void {
    if (this.#engine.busy) this.#engine.stop();
    else void this.#run();
  }

  /** Makes a call with its claims tested. */
  runCall(call: string[]): void {
    this.#call.value = spellCall(call);
    this.#check.checked = true;
    void this.#run();
  }

  /** Dims output that is about an earlier text. */
  changed(): void {
    this.#output.classList.add("stale");
  }

  /** Forgets the last program's call and output. */
  reset(): void {
    this.#engine.stop();
    this.#call.value = "";
    this.#show("");
  }

  async #run(): Promise<void> {
    // Both divide(7, 2) and divide 7 2 will do.
    const call = this.#call.value.split(/[\s(),;]+/).filter((word) => word !== "");
    const { text } = this.editor;
    const asked = this.#engine.ask({ action: "run", text, call, check: this.#check.checked });
    this.#show("Running…");
    const outcome = await asked;
    if (this.#engine.busy || !this.#output.textContent) return; // another run, or a reset, has taken over
    if (outcome.kind === "answered") this.#show(outcome.answer.text || nothingShown, outcome.answer.failed);
    else if (outcome.kind === "failed") this.#show(outcome.reason, true);
    else this.#show("Stopped.");
    if (text !== this.editor.text) this.changed();
    this.#output.scrollIntoView({ block: "nearest" });
  }

  #show(text: string, failed = false): void {
    const rest = text.length - longestOutput;
    this.#output.textContent = rest > 0 ? `${text.slice(0, longestOutput)}\n... (${rest} more characters)` : text;
    this.#output.className = failed ? "failed" : "";
    this.#button.textContent = this.#engine.busy ? "Stop" : "Run";
  }
}
