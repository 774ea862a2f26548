// build.ts supplies these two modules.
declare module "build:examples" {
  const examples: import("./protocol.ts").Example[];
  export default examples;
}

/** The glue that comes with Go, which defines the class below. */
declare module "build:wasm_exec" {}

declare class Go {
  importObject: WebAssembly.Imports;
  /** Settles when the Go program exits. */
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** wasm/main.go defines this. Both messages are JSON. */
declare function loopw(request: string, reply: (message: string) => void): void;
