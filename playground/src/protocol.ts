// The messages between the page and loopw. internal/service has the same, in Go.

export type Request =
  | { action: "certify"; text: string }
  | { action: "format"; text: string }
  | { action: "run"; text: string; call: string[]; check: boolean };

/** The answer to each action. */
export interface Answers {
  certify: Report;
  format: Output;
  run: Output;
}

export type Reply = Partial<Answers> & { error?: string };

/** What the command would print: its result, or why it has none. */
export interface Output {
  text: string;
  failed: boolean;
}

export type Verdict = "certified" | "refuted" | "open" | "invalid";
export type Severity = "error" | "refuted" | "open" | "warning";
export type Status = "proved" | "refuted" | "open";

export interface Report {
  verdict: Verdict;
  tally: Record<Status, number>;
  faults: Fault[];
  obligations: Obligation[];
  loops: Loop[];
  /** The text with the clauses of `loops` written in. */
  annotated: string;
}

export interface Range {
  from: number;
  to: number;
}

export interface Place {
  label: string;
  /** Null for a place in an imported file. */
  range: Range | null;
}

export interface Fault {
  place: Place;
  severity: Severity;
  message: string;
  notes: string[];
  hint: string;
  /** That of a request whose run shows the fault. */
  call: string[] | null;
}

export interface Obligation {
  id: number;
  place: Place;
  status: Status;
  origin: string;
  hypotheses: string[];
  goal: string;
  explanation: string;
  /** The kind of a proved obligation that is listed with its like, as one line. */
  fold?: "bookkeeping" | "imported";
}

/** What was inferred for a loop, as source text: the definitions that it needs, and its clauses. */
export interface Loop {
  place: Place;
  clauses: string[];
}

export interface Example {
  name: string;
  title: string;
  text: string;
}

/** What a worker is sent. It starts loopw from the module of its first job. */
export interface Job {
  module: WebAssembly.Module;
  request: Request;
}
