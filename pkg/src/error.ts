export type ErrorCode =
  /** The bytes are some other kind of file. */
  | "not-aiger"
  | "malformed"
  | "too-large"
  | "no-property"
  | "bad-option"
  | "bad-evidence"
  | "bad-map"
  | "bad-hints"
  /** Verilog that slang or kstep cannot take. */
  | "bad-design"
  /** Only from `synthesize` and `verify`, which have no "unknown" to give. */
  | "timeout"
  /** The wasm or a worker could not be started. A later call tries again. */
  | "load-failed"
  /** A fault in kstep itself. */
  | "internal";

/** One fault of a design. Lines and columns count from 1. */
export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  file?: string;
  line?: number;
  column?: number;
}

export interface ErrorDetails {
  file?: string | undefined;
  line?: number | undefined;
  column?: number | undefined;
  diagnostics?: Diagnostic[] | undefined;
  offset?: number | undefined;
  cause?: unknown;
}

/** What kstep rejects with. `code` is stable; the wording of `message` is not. */
export class KstepError extends Error {
  override readonly name = "KstepError";
  readonly code: ErrorCode;
  /** Which of several files. */
  declare readonly file?: string;
  /** The line of a text file, counted from 1. */
  declare readonly line?: number;
  declare readonly column?: number;
  /** For `bad-design`: every fault that was found, of which this error has the first. */
  declare readonly diagnostics?: Diagnostic[];
  /** The byte of a binary file, counted from 0. */
  declare readonly offset?: number;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    const { file, line, column, diagnostics, offset, cause } = details;
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    if (file !== undefined) this.file = file;
    if (line !== undefined) this.line = line;
    if (column !== undefined) this.column = column;
    if (diagnostics !== undefined) this.diagnostics = diagnostics;
    if (offset !== undefined) this.offset = offset;
  }
}
