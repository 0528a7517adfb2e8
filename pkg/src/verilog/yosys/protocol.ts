/** The messages of the worker that runs Yosys. It takes one order at a time. */
import type { Diagnostic } from "../../error.js";
import type { Translation } from "../model/translate.js";
import type { Clocking, SourcePlace, VerilogFiles, VerilogWarning } from "../types.js";

/** One file of a script that says what to read. */
export interface Read {
  file: string;
  defines: [name: string, value: string][];
  /** With this `FORMAL` is defined, and without it `SYNTHESIS`. */
  isFormal: boolean;
}

export interface Order {
  files: VerilogFiles;
  top: string | undefined;
  defines: [name: string, value: string][];
  parameters: [name: string, value: string][];
  includes: readonly string[];
  /** Only these are read, in this order, and `YOSYS` is defined. Default: every Verilog file. */
  reads?: Read[] | undefined;
  reset?: string | undefined;
  clocking?: Clocking["model"] | undefined;
  maxMemoryMb?: number | undefined;
}

export interface Elaboration extends Translation {
  top: string;
  skipped: SourcePlace[];
  switchedOff: SourcePlace[];
  warnings: VerilogWarning[];
}

export type Report =
  | { type: "loaded" }
  | { type: "done"; design: Elaboration }
  | {
      type: "failed";
      code: "bad-design" | "bad-option" | "too-large" | "load-failed" | "internal";
      message: string;
      source?: SourcePlace | undefined;
      diagnostics?: Diagnostic[] | undefined;
    };
