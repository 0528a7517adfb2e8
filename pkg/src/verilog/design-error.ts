import type { SourceLine } from "./types.js";

/** A fault in the design. It leaves the worker as the error `bad-design`. */
export class DesignError extends Error {
  readonly source: SourceLine | undefined;

  constructor(message: string, source?: SourceLine) {
    super(message);
    this.source = source;
  }
}
