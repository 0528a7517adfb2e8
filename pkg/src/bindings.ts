/**
 * What `src/wasm.rs` exports. The core reads no clock and knows no memory limit: its host keeps
 * both, and assembles the result from the messages. Every literal is in the model's own numbering.
 */
import type {
  Engine,
  EngineStats,
  Phase,
  Proof,
  Property,
  SafeProperty,
  Signal,
  Solver,
  Trace,
  UnsafeProperty,
  Warning,
} from "./result.js";

/** What the core throws. */
export interface CoreError {
  code:
    | "not-aiger"
    | "malformed"
    | "too-large"
    | "no-property"
    | "bad-option"
    | "bad-evidence"
    | "internal";
  message: string;
  line?: number;
  offset?: number;
}

export interface Description {
  /** Inputs, latches, outputs, bad states, constraints. Names are the symbol table's. */
  signals: Signal[];
  /** Bad states or outputs, then justice properties. May be empty. */
  properties: Property[];
  gates: number;
  warnings: Warning[];
}

export interface Verification {
  kind: "witness" | "certificate";
  valid: boolean;
  /** The indices of the properties that the evidence decides. */
  properties: number[];
  /** Why it is not valid. */
  reason?: string;
}

export interface CoreModel {
  describe(): Description;
  certificate(property: number, proof: Proof, binary: boolean): Uint8Array;
  /** Checks a witness or a certificate. Without `property`, a certificate must cover them all. */
  verify(evidence: Uint8Array, property?: number): Verification;
  free(): void;
}

/** A trace to try: a `0` or `1` for each latch, and for each input in each step. */
export interface Stimulus {
  initial: string;
  inputs: string[];
}

export interface CoreOptions {
  /** Indices of bad states or outputs, never of justice properties. */
  properties: number[];
  engine?: Engine;
  seed?: number;
  /** Only the steps below this one are searched. */
  maxDepth?: number;
  maxQueries?: number;
  shortest?: boolean;
  tuning?: [name: string, value: number][];
  /** Report single steps, for `"ic3"` and `"paper"`. */
  events?: boolean;
  /** Literals whose values are appended to each step of a trace. Undefined ones read 0. */
  wires?: number[];
  /** Clauses over latches to prove again and keep where they hold. */
  lemmas?: number[][];
  /** Like `lemmas`, but answered by a `"claims"` message. */
  claims?: number[][];
  traces?: Stimulus[];
  /** This worker's place among `workers`, which decides its engines and its first property. */
  worker?: number;
  workers?: number;
}

export interface Lemma {
  level: number;
  clause: number[];
}

/** `routine` names the paper's listing. `frontier` is the paper's k. `state` is a serial number. */
export type CoreEvent = { property: number; frontier: number; routine: Routine } & (
  | { kind: "frontier" }
  /** Found in frame `level`. It leads to `successor`, or without one to a bad state. */
  | { kind: "state"; state: number; cube: number[]; level: number; successor?: number }
  /** The state's negation is inductive relative to frame `level`. */
  | { kind: "level"; state: number; level: number }
  /** Conjoined to frames 1 to `level`, where it replaces the clauses `subsumed`. */
  | { kind: "clause"; state?: number; clause: number[]; level: number; subsumed: number[][] }
  /** The state now waits at `level`. Past the frontier it is finished with. */
  | { kind: "obligation"; state: number; level: number }
  /** The clause moved up to frame `level`. */
  | { kind: "propagate"; clause: number[]; level: number; subsumed: number[][] }
  /** Frames `level` and `level + 1` have the same clauses. */
  | { kind: "fixed-point"; level: number }
  | { kind: "counterexample"; length: number }
);

export type Routine = "prove" | "check" | "propagate" | "inductive" | "generate" | "push";

type Evidence<T> = Omit<T, keyof Property>;

export type CoreMessage =
  /** Checked evidence. Under `shortest`, `final` is false while a shorter trace may follow. */
  | ({ type: "verdict"; property: number; final: boolean } & (
      | Evidence<SafeProperty>
      | Evidence<UnsafeProperty>
    ))
  /** This worker has ended its work on the property without a verdict. */
  | { type: "limit"; property: number; reason: "max-depth" | "max-queries" }
  | { type: "safe-depth"; property: number; depth: number }
  | { type: "induction-path"; property: number; trace: Trace }
  | ({ type: "warning" } & Warning)
  /** The positions in `claims` of the clauses that could not be proved. */
  | { type: "claims"; unproved: number[] }
  /** For the other workers' `receiveLemmas`. Sent only when `workers` exceeds 1. */
  | { type: "lemmas"; property: number; lemmas: Lemma[] }
  | { type: "event"; event: CoreEvent };

export interface CoreProgress {
  phase: Phase;
  property: number;
  engine?: Solver;
  depth: number;
  lemmas: number[];
  queries: number;
  /** Lemmas made so far, over all properties. */
  totalLemmas: number;
  engines: EngineStats[];
}

export const enum Status {
  Running = 0,
  /** Call `messages`. */
  Messages = 1,
  /** A proof was found, and its check comes next. Call `messages`, and report progress first. */
  Checking = 2,
  /** Call `messages` one last time. */
  Finished = 3,
}

export interface CoreRun {
  /** Does about a millisecond of work. Throws an `internal` error if evidence fails its check. */
  step(): Status;
  messages(): CoreMessage[];
  progress(): CoreProgress;
  /** The core proves each lemma again before it uses it. */
  receiveLemmas(property: number, lemmas: Lemma[]): void;
  /** Another worker has decided the property. */
  settle(property: number): void;
  free(): void;
}

export interface TuningSwitch {
  name: string;
  /** A switch with the range 0 to 1 is a boolean. */
  default: number;
  min: number;
  max: number;
  description: string;
}

export interface Core {
  Model: new (bytes: Uint8Array) => CoreModel;
  Run: new (model: CoreModel, options: CoreOptions) => CoreRun;
  tuningTable(): TuningSwitch[];
}
