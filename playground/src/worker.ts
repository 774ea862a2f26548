// Runs loopw off the page's thread. Whatever goes wrong here reaches the page as an error event.

import "build:wasm_exec";
import type { Job } from "./protocol.ts";

let started: Promise<void> | undefined;

async function start(module: WebAssembly.Module): Promise<void> {
  const go = new Go();
  const instance = await WebAssembly.instantiate(module, go.importObject);
  // Go exits only on a fault that it cannot recover from.
  go.run(instance).then(() => reportError(new Error("it may have run out of memory")), reportError);
}

async function work({ module, request }: Job): Promise<void> {
  started ??= start(module);
  await started;
  loopw(JSON.stringify(request), (message) => postMessage(JSON.parse(message)));
}

addEventListener("message", ({ data }: MessageEvent<Job>) => work(data).catch(reportError));
