/** What `kstep/verilog` takes and gives. All that it gives is plain data. */
import type { CheckOptions } from "../options.js";
import type { Phase, Progress, PropertyResult, Result, Warning } from "../result.js";

/** Contents by file name. `.v` and `.sv` files are read in order, and others only where named. */
export type VerilogFiles = Readonly<Record<string, string | Uint8Array>>;

export interface VerilogOptions extends Omit<CheckOptions, "map" | "onProgress"> {
  /** Default: the module with properties that no other instantiates. */
  top?: string | undefined;
  /** `FORMAL` and `YOSYS` are always defined. */
  defines?: Readonly<Record<string, string | number | undefined>> | undefined;
  /** For the top module. A string that is not a Verilog number, as `8'hff` is, stays a string. */
  parameters?: Readonly<Record<string, string | number | bigint | undefined>> | undefined;
  /** Folders among the files, searched after that of the file which includes. */
  includes?: readonly string[] | undefined;
  reset?: string | undefined;
  clocking?: Clocking["model"] | undefined;
  /** Default: both. */
  only?: "assertions" | "covers" | undefined;
  /** Where your own bundle of `kstep/yosys-worker.js` is served, as a classic script. */
  yosysUrl?: URL | string | undefined;
  onProgress?: ((progress: VerilogProgress) => void) | undefined;
}

export interface SourceLine {
  file: string;
  /** Counted from 1. */
  line: number;
}

/** An assertion, an assumption or a cover, in one instance of its module. */
export interface Statement {
  /** The label, after the path of its instance. Absent without a label. */
  name?: string;
  /** The path of the instance. Absent in the top module. */
  instance?: string;
  source: SourceLine;
  text?: string;
  reads?: string[];
}

/** A statement as a property of the model. */
export interface ModelProperty extends Statement {
  kind: "bad" | "justice";
  index: number;
}

export interface Clocking {
  /**
   * Under `"single"` a step is a cycle of the one clock. Under `"multiple"` clocks are inputs like
   * any other, and a register changes in a step in which its clock has just had its edge.
   */
  model: "single" | "multiple";
  clocks: string[];
  /** Why one clock would not do. */
  reason?: string;
}

export interface VerilogWarning extends Warning {
  source?: SourceLine;
  /** For `never-enabled` and `vacuous`: the assumptions that together cause it. */
  assumptions?: Statement[];
}

export interface DesignSummary {
  top: string;
  clocking: Clocking;
  assumptions: Statement[];
  /** Properties that are in the source but not in the design, and so are not checked. */
  skipped: SourceLine[];
  switchedOff?: SourceLine[];
  resetHint?: string;
  warnings: VerilogWarning[];
}

export interface Synthesis extends DesignSummary {
  /** BTOR2. Its bad states are the assertions, then the covers. */
  model: Uint8Array;
  properties: ModelProperty[];
  covers: ModelProperty[];
}

export type AssertionResult = PropertyResult &
  Statement & {
    /** With a trace that has no loop: the step whose values broke the assertion, or met the cover. */
    markedStep?: number;
    /** For a concurrent assertion, the step in which the failing attempt began. */
    startStep?: number;
  };

/** A cover is the assertion that it is never met: `verdict` and the evidence are about that. */
export type CoverResult = AssertionResult & { outcome: "reached" | "unreachable" | "unknown" };

export interface VerilogResult extends Omit<Result, "warnings">, DesignSummary {
  properties: AssertionResult[];
  covers: CoverResult[];
}

/** What is about to be checked. With a decided property, `readTrace` takes it as a result. */
export type Outline = Synthesis & Pick<Result, "signals" | "words" | "design">;

export interface VerilogProgress extends Omit<Progress, "phase" | "decided"> {
  phase: "loading" | "synthesizing" | Phase | "vacuity";
  /** A cover is told by its `outcome`. */
  decided?: AssertionResult | CoverResult;
  /** Set once, before any verdict. */
  outline?: Outline;
}
