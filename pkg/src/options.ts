/** What the public functions take and, where it is not a `Result`, what they give. */
import type { Hints, MapSource, StepEvent } from "./design/index.js";
import type { Engine, Progress, Property, Result, Warning } from "./result.js";

/** A file's content: AIGER or BTOR2, also gzip or xz. A string is the text, never a path. */
export type ModelSource = Uint8Array | ArrayBuffer | Blob | string;

export type WasmSource = URL | string | Uint8Array | ArrayBuffer | WebAssembly.Module;

/** Where and for how long a call runs. Every asynchronous function takes these. */
export interface HostOptions {
  /** At most this many workers, or 0 for the calling thread. Default: what the machine suits. */
  workers?: number | undefined;
  /** Aborting rejects the call with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** `kstep/kstep.wasm`, in place of the copy inside the package. */
  wasm?: WasmSource | undefined;
  /** Where `kstep/worker.js` is served, for a content security policy that forbids blob workers. */
  workerUrl?: URL | string | undefined;
}

export interface InspectOptions extends HostOptions {
  /** Yosys's `.aim` or `.ywa` map, for the designer's own names. */
  map?: MapSource | undefined;
  /** Also give the latches' functions and the gates. */
  circuit?: boolean | undefined;
}

export interface CheckOptions extends Omit<InspectOptions, "circuit"> {
  /** Indices, names, or labels such as `"j0"`. Default: all. */
  properties?: readonly (number | string)[] | undefined;
  /** Default: `"auto"`. */
  engine?: Engine | undefined;
  timeoutMs?: number | undefined;
  /** Only the steps below this one are searched. */
  maxDepth?: number | undefined;
  /** SAT queries, for all workers together. */
  maxQueries?: number | undefined;
  /** Wasm memory, for all workers together. */
  maxMemoryMb?: number | undefined;
  seed?: number | undefined;
  /** Spend the time that is left on making each trace as short as can be. */
  shortest?: boolean | undefined;
  /** Check `safeDepth` and `trace.shortest` as a proof is checked. */
  checkDepth?: boolean | undefined;
  /** Aborting ends the check as a limit would: it gives what it has found. */
  stop?: AbortSignal | undefined;
  /** The switches that `kstep --list-tuning` prints. */
  tuning?: Readonly<Record<string, boolean | number | undefined>> | undefined;
  /** An earlier result, or clauses of your own, to prove again and build on. */
  hints?: Hints | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

export interface StepsOptions extends Omit<CheckOptions, "engine" | "workers"> {
  /** Default: `"paper"`. */
  engine?: "paper" | "ic3" | undefined;
  workers?: 0 | 1 | undefined;
}

/** What `steps` yields. The result comes last. */
export type Step = StepEvent | { kind: "result"; result: Result };

export interface VerifyOptions extends HostOptions {
  /** After this time the call rejects with the code `timeout`. */
  timeoutMs?: number | undefined;
  /** Default: those that a witness names, and all for a certificate. */
  property?: number | string | undefined;
}

export interface CertificateOptions extends HostOptions {
  /** Default: the whole model if it is safe, or else the one property that is. */
  property?: number | string | undefined;
  /** Default: `"ascii"`. `"smtlib"` is for proofs on terms. */
  format?: "ascii" | "binary" | "smtlib" | undefined;
}

export interface Inspection extends Pick<Result, "signals" | "design" | "words"> {
  properties: Property[];
  gates: number;
  warnings: Warning[];
  /** With the option `circuit`, in the model's own literals. */
  circuit?: {
    /** A latch that may start with either value has its own literal as its reset. */
    latches: [literal: number, next: number, reset: number][];
    /** Each comes after the gates that it reads. */
    gates: [literal: number, left: number, right: number][];
  };
}

export interface Verification {
  kind: "witness" | "certificate";
  valid: boolean;
  /** The indices of the bad states that the evidence decides. */
  properties: number[];
  /** Those of the justice properties, if there are any. */
  justice?: number[];
  /** Why it is not valid. */
  reason?: string;
}
