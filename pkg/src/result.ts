/** What a check returns and reports. All of it is plain data that survives `JSON.stringify`. */

export type Verdict = "safe" | "unsafe" | "unknown";

export type Engine = "auto" | "ic3" | "paper" | "bmc" | "induction";

/** What did a piece of work. `"hints"` means that an earlier trace or proof still stands. */
export type Solver = Exclude<Engine, "auto"> | "simulation" | "hints";

export interface Signal {
  kind: "input" | "latch" | "output" | "bad" | "constraint" | "wire";
  /** The position among the signals of its kind. */
  index: number;
  /** The literal in the model's own AIGER numbering. For BTOR2, kstep numbers the bits. */
  literal: number;
  /**
   * A name may repeat or be missing. As in Yosys, `!x` is a latch that holds the inverse of the
   * register `x`, and `init:x` is the input that gives `x` its value in step 0.
   */
  name?: string;
  /** The other names that a map gives to the same signal. */
  aliases?: string[];
}

/** A place in the source of a design. */
export interface Source {
  file: string;
  /** Counted from 1. */
  line: number;
}

/** An input, state or output of a BTOR2 model, or another of its lines that has a symbol. */
export interface Word {
  kind: "input" | "state" | "output" | "wire";
  /** The position among the words of its kind. */
  index: number;
  name?: string;
  source?: Source;
  /** For an array, that of a cell. */
  width: number;
  /** Only an array has it. */
  indexWidth?: number;
  /** The position in `signals` of its lowest bit. The others follow. A large array has none. */
  column?: number;
  /** For a state. Without `init` it is free in step 0, and without `next` in every later step. */
  hasInit?: boolean;
  hasNext?: boolean;
}

/** A cell of an array that a trace reads or writes. */
export interface TouchedCell {
  /** The array's position in `words`. */
  word: number;
  /** Highest bit first. Without it, this stands for all cells that are not listed. */
  index?: string;
  /** Step 0 and each step in which the cell changes, with its bits, highest first. */
  changes: [number, string][];
}

/** What a proof keeps of large arrays, beyond the cells that are among the model's signals. */
export interface ProofArrays {
  /** For `toCertificate`. Its form is not promised. */
  abstraction: unknown;
  /** The lowest literal of the proof's own inputs and latches. */
  first: number;
  /** The literals of those that the proof uses, with their names. */
  names: [number, string][];
}

/** One bit of the design, in the terms of Yosys's witness files. */
export interface DesignBit {
  /** The index of the input that drives it. */
  input: number;
  path: string[];
  offset: number;
}

/** What a `.ywa` map says that names cannot. */
export interface Design {
  clocks: (DesignBit & { edge: "posedge" | "negedge" })[];
  /** Driven in every step. */
  inputs: DesignBit[];
  /** Driven in step 0 only. */
  inits: DesignBit[];
}

export interface Property {
  kind: "bad" | "output" | "justice";
  index: number;
  name?: string;
  source?: Source;
}

/** The properties and the clauses, taken together, are inductive over `depth` steps. */
export interface Proof {
  /** Clauses over the AIGER literals of the model's latches, and those of `gates`. */
  clauses: number[][];
  /** The indices of the bad states that are proved together. Without it, only this one. */
  properties?: number[];
  /** As in AIGER: a new literal, then two of inputs, latches or earlier gates that it conjoins. */
  gates?: [number, number, number][];
  /** 1 for an inductive invariant, k for k-induction. */
  depth: number;
  /** The clauses need not hold in an initial state. Only where a reset reads an input. */
  exceptInitial: boolean;
  arrays?: ProofArrays;
  /** For a proof on terms, which has its lemmas here and no `clauses`. */
  uninterpreted?: Uninterpreted;
  /** With `uninterpreted`, for `toCertificate` and `hints`. Its form is not promised. */
  terms?: unknown;
  /** The proof of a justice property. `clauses` then has only those about the model's latches. */
  liveness?: LivenessProof;
}

/** What a proof on terms leaves uninterpreted, and so for which other models it holds. */
export interface Uninterpreted {
  /** The BTOR2 keywords of the operators for which any function may stand, such as `"mul"`. */
  operators: string[];
  /** The proof holds at every width of the data, as long as the model's constants differ. */
  anyWidth: boolean;
  /** The widths of the words that the proof only compares for equality. */
  widths: number[];
  /** What it needs to know of those operators all the same, such as `"x * 0 == 0"`. */
  facts: string[];
  /** Its clauses, such as `"!valid | product == a1 * b1"`. */
  lemmas: string[];
  /** All but the lemmas, in English. */
  sentence: string;
}

/** Its other fields are for `toCertificate` and `hints`. */
export interface LivenessProof {
  method: "k-liveness" | "liveness-to-safety" | "rlive";
  /** For k-liveness, its k. */
  rounds: number;
}

export interface Trace {
  /** One string per step, the failing one last, with a `0` or `1` for each of `result.signals`. */
  steps: string[];
  /** One string per step, with a `1` for each input whose value in that step does not matter. */
  dontCare: string[];
  /** True when no shorter trace exists. False when that is not known. */
  shortest: boolean;
  /** False for a path that defeats induction: it may start in a state that is never reached. */
  fromReset: boolean;
  /** For a model with arrays. */
  cells?: TouchedCell[];
  /** For such a path, the indices of the bad states that hold in its last step. */
  breaks?: number[];
  /** For a justice property, the step to which the last one returns. */
  loopStart?: number;
  /**
   * How often the loop must run until all latches return, those that the property does not depend
   * on included. Absent for once, and `null` where that is out of reach.
   */
  loopRepeats?: number | null;
  /** With `loopRepeats`, the positions in `signals` of those that may not repeat with the loop. */
  outsideLoop?: number[];
  /** For a justice property, what its loop makes true again and again. */
  conditions?: Recurring[];
}

/** A literal of a justice property, or a fairness constraint. */
export interface Recurring {
  kind: "justice" | "fairness";
  /** The position among the property's literals, or among the fairness constraints. */
  index: number;
  name?: string;
  /** A `0` or `1` for each step. */
  values: string;
}

export type UnknownReason =
  | "timeout"
  | "memory"
  | "max-depth"
  | "max-queries"
  /** A proof was found, but time ran out before it was checked. */
  | "unchecked"
  /** By the option `stop`. */
  | "stopped"
  /** A justice property, under an engine that cannot take one. */
  | "unsupported"
  /** An assertion of a Verilog design that holds only as the assumptions end every run. */
  | "vacuous";

export interface SafeProperty extends Property {
  verdict: "safe";
  engine: Solver;
  proof: Proof;
}

export interface UnsafeProperty extends Property {
  verdict: "unsafe";
  engine: Solver;
  trace: Trace;
}

export interface UnknownProperty extends Property {
  verdict: "unknown";
  reason: UnknownReason;
  /** The property fails in none of the steps below this one. */
  safeDepth: number;
  /** With `engine: "induction"`, the last path that defeated it. */
  inductionPath?: Trace;
  /** What IC3 had learnt, for `hints`. These clauses need not be invariants. */
  lemmas?: number[][];
}

export type PropertyResult = SafeProperty | UnsafeProperty | UnknownProperty;

export interface Warning {
  code: string;
  message: string;
  /** For a warning about a clause in `hints`: the clause, as it was given. */
  clause?: (string | number)[];
  /** For `vacuous`, where the constraints end every run: the first step that no run reaches. */
  step?: number;
}

/** What one engine did, over all properties and workers. */
export interface EngineStats {
  engine: Solver | "simplify" | "evidence";
  queries: number;
  /** Counted work, in the unit by which engines take turns. */
  work: number;
  depth: number;
}

export interface Stats {
  queries: number;
  lemmas: number;
  depth: number;
  elapsedMs: number;
  /** The peak size of the wasm memory, summed over the workers. */
  peakMemoryMb: number;
  workers: number;
  engines: EngineStats[];
}

export interface Result {
  /** The version of this format. */
  version: 1;
  verdict: Verdict;
  /** Inputs, latches, outputs, bad states, constraints, then the wires that have a name. */
  signals: Signal[];
  properties: PropertyResult[];
  warnings: Warning[];
  stats: Stats;
  /** Present when the check was given a `.ywa` map. */
  design?: Design;
  /** Present when the model is BTOR2: its inputs, states, outputs, then the other named words. */
  words?: Word[];
}

export type Phase = "reading" | "simplifying" | "searching" | "shortening" | "checking";

export interface Progress {
  phase: Phase;
  /** The index of the property being worked on. */
  property: number;
  /** Set where that is a justice property. */
  kind?: "justice";
  engine?: Solver;
  depth: number;
  /** How many lemmas have each frame as their highest, from frame 1 on. */
  lemmas: number[];
  queries: number;
  elapsedMs: number;
  /** Set when the verdict on a property is found, and again if that is revised. */
  decided?: PropertyResult;
  /** Set once, when the model has been read: what `readTrace` needs beside a decided property. */
  read?: Pick<Result, "signals" | "words" | "design">;
}
