/** What the calling thread and a worker say to each other. A worker holds one model at a time. */
import type {
  CertificateFormat,
  CoreMessage,
  CoreOptions,
  CoreProgress,
  Description,
  Label,
  Lemma,
  Structure,
  Verification,
} from "../bindings.js";
import type { ErrorCode } from "../error.js";
import type { WireLiveness, WireProof } from "../wire.js";

export const MEGABYTE = 2 ** 20;

/** Each of these gets one `"answer"`, or `"failed"`. */
export type Question =
  | { type: "open"; module: WebAssembly.Module; bytes: Uint8Array; memoryLimit: number }
  | { type: "describe" }
  | { type: "structure" }
  | {
      type: "certificate";
      proofs: WireProof[];
      justice: [number, WireLiveness][];
      format: CertificateFormat;
    }
  | { type: "verify"; evidence: Uint8Array; property: Label | undefined };

export interface Answers {
  open: undefined;
  describe: Description;
  structure: Structure;
  certificate: Uint8Array;
  verify: Verification;
}

export type Request =
  | Question
  /** Answered by a stream of reports. */
  | { type: "run"; options: CoreOptions; timeLeftMs: number }
  | { type: "resume"; timeLeftMs: number }
  | { type: "lemmas"; property: Label; lemmas: Lemma[] }
  | { type: "settle"; properties: Label[]; holds: boolean }
  /** Drops the model and its run. Nothing about them follows `"closed"`. */
  | { type: "close" };

export interface Report {
  type: "report";
  /**
   * `"checking"` comes once a proof is found, before its check. `"paused"` waits for `"resume"`,
   * once the events have been taken. The last three end the run.
   */
  state: "running" | "checking" | "paused" | "finished" | "timeout" | "memory";
  messages: CoreMessage[];
  /** Missing after a trap, when the core can no longer be asked. */
  progress?: CoreProgress;
  memoryBytes: number;
}

export type Failure =
  /** The core refused, and said why. */
  | { kind: "error"; code: ErrorCode; message: string; line?: number; offset?: number }
  | { kind: "memory" }
  /** A panic, or the end of the worker itself. */
  | { kind: "crash"; message: string };

export type Reply =
  | { type: "ready"; version: string }
  | { type: "answer"; value: Answers[keyof Answers] }
  | Report
  | { type: "failed"; failure: Failure }
  | { type: "closed"; memoryBytes: number };
