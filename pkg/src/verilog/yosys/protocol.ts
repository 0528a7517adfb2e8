/** The messages of the worker that runs Yosys. It takes one order at a time. */
import type { Translation } from "../model/translate.js";
import type { SourceLine, VerilogFiles, VerilogWarning } from "../types.js";

export interface Order {
  files: VerilogFiles;
  top: string | undefined;
  defines: [name: string, value: string][];
  parameters: [name: string, value: string][];
  includes: readonly string[];
  reset: string | undefined;
  clocking: "single" | "multiple" | undefined;
  reads?: { file: string; defines: [name: string, value: string][]; isFormal: boolean }[];
}

export interface Elaboration extends Translation {
  top: string;
  skipped: SourceLine[];
  warnings: VerilogWarning[];
}

export type Report =
  | { type: "loaded" }
  | { type: "done"; design: Elaboration }
  | {
      type: "failed";
      code: "bad-design" | "load-failed" | "internal";
      message: string;
      source?: SourceLine | undefined;
    };
