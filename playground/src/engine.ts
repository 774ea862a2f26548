import { messageOf } from "./dom.ts";
import type { Answers, Job, Reply, Request } from "./protocol.ts";

/** How a request ended. */
export type Outcome<T> = { kind: "answered"; answer: T } | { kind: "failed"; reason: string } | { kind: "stopped" };

let compiling: Promise<WebAssembly.Module> | undefined;

/** Fetches and compiles loopw once, for all workers. After a failure it tries again. */
export function load(): Promise<WebAssembly.Module> {
  compiling ??= compile().catch((error: unknown) => {
    compiling = undefined;
    const cause = location.protocol === "file:" ? "the page needs a web server, not a file: address" : messageOf(error);
    throw new Error(`loopw could not be loaded: ${cause}`);
  });
  return compiling;
}

// The file is stored compressed, since not every host compresses WebAssembly.
async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch("loopw.wasm.gz");
  if (!response.ok) throw new Error(`the host answers ${response.status} for loopw.wasm.gz`);
  const bytes = await response.arrayBuffer();
  // Some hosts name gzip as its encoding, and then the browser has unpacked it.
  const packed = new Uint8Array(bytes)[0] === 0x1f;
  if (!packed) return WebAssembly.compile(bytes);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

/**
 * A worker that does one request at a time. Go has one thread there, and hears nothing
 * while it computes, so a request is stopped by ending the worker.
 */
export class Engine {
  #worker: Worker | undefined;
  #settle: ((outcome: Outcome<Reply>) => void) | undefined;

  get busy(): boolean {
    return this.#settle !== undefined;
  }

  /** Stops the request that is under way, and makes this one. */
  async ask<R extends Request>(request: R): Promise<Outcome<Answers[R["action"]]>> {
    this.stop();
    const outcome = await new Promise<Outcome<Reply>>((settle) => {
      this.#settle = settle;
      const wanted = () => this.#settle === settle;
      load()
        .then((module) => wanted() && this.#send({ module, request }))
        .catch((error: unknown) => wanted() && this.#end({ kind: "failed", reason: messageOf(error) }));
    });
    if (outcome.kind !== "answered") return outcome;
    const answers: Partial<Answers> = outcome.answer;
    const answer: Answers[R["action"]] | undefined = answers[request.action as R["action"]];
    return answer ? { kind: "answered", answer } : { kind: "failed", reason: outcome.answer.error ?? "no answer" };
  }

  stop(): void {
    if (this.busy) this.#end({ kind: "stopped" });
  }

  #send(job: Job): void {
    this.#worker ??= new Worker("worker.js");
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#finish({ kind: "answered", answer: data });
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#end({ kind: "failed", reason: explainCrash(event.message) });
    };
    this.#worker.postMessage(job);
  }

  #end(outcome: Outcome<Reply>): void {
    if (this.#worker) {
      // A reply that is on its way must not pass for that of the next request.
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
      this.#worker = undefined;
    }
    this.#finish(outcome);
  }

  #finish(outcome: Outcome<Reply>): void {
    this.#settle?.(outcome);
    this.#settle = undefined;
  }
}

/** The event has no message if the worker's script could not be fetched. */
function explainCrash(message: string | undefined): string {
  if (!message) return "loopw could not be loaded: worker.js did not start";
  if (/call stack|too much recursion/.test(message)) {
    return "this goes deeper than the browser's stack allows: try the loopw command";
  }
  return `loopw ended early: ${message.replace(/^(Uncaught )?Error: /, "")}`;
}
