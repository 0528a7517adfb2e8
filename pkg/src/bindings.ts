/**
 * What `src/wasm.rs` exports. The core reads no clock and knows no memory limit: its host keeps
 * both, and assembles the result from the messages. Every literal is in the model's own numbering.
 */
import type * as wire from "./wire.js";

export type { CoreError, Description, Label, Lemma, Stimulus, Verification } from "./wire.js";
export type Structure = [latches: [number, number, number][], gates: [number, number, number][]];
export type CertificateFormat = "ascii" | "binary" | "smtlib";
export type CoreOptions = wire.Request;
export type CoreMessage = wire.Message;
export type CoreProgress = wire.Progress;
export type CoreEvent = wire.Event & { property: number };

export interface CoreModel {
  describe(): wire.Description;
  structure(): Structure;
  certificate(
    proofs: wire.WireProof[],
    justice: [number, wire.WireLiveness][],
    format: CertificateFormat,
  ): Uint8Array;
  /** Checks a witness or a certificate. Without `property`, a certificate must cover them all. */
  verify(evidence: Uint8Array, property?: wire.Label): CoreVerifier;
  free(): void;
}

export interface CoreVerifier {
  /** Does about a millisecond of work. Gives the answer once, at the end. */
  step(): wire.Verification | undefined;
}

export const enum Status {
  Running = 0,
  /** Call `messages`. */
  Messages = 1,
  /** A proof's check comes next. Call `messages`, and report progress first. */
  Checking = 2,
  /** Call `messages` one last time. */
  Finished = 3,
}

export interface CoreRun {
  /** Does about a millisecond of work. Throws an `internal` error if evidence fails its check. */
  step(): Status;
  messages(): CoreMessage[];
  progress(): CoreProgress;
  /** For a run that is cut short. Call `messages` after it. */
  windUp(): void;
  /** The core proves each lemma again before it uses it. */
  receiveLemmas(property: wire.Label, lemmas: wire.Lemma[]): void;
  /** Another worker has decided these. */
  settle(properties: wire.Label[], holds: boolean): void;
  free(): void;
}

export interface Core {
  Model: new (bytes: Uint8Array) => CoreModel;
  Run: new (model: CoreModel, options: CoreOptions) => CoreRun;
  /** A switch with the range 0 to 1 is a boolean. */
  tuningTable(): wire.Switch[];
}
