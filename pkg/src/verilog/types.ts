/** What `kstep/verilog` takes and gives. All that it gives is plain data. */
import type { CheckOptions } from "../options.js";
import type { Phase, Progress, PropertyResult, Result, Warning } from "../result.js";

/** Contents by file name. Every `.v`, `.sv`, `.vh` and `.svh` file is read, and others where named. */
export type VerilogFiles = Readonly<Record<string, string | Uint8Array>>;

export interface VerilogOptions extends Omit<CheckOptions, "map" | "onProgress"> {
  /** Default: the module with properties that no other instantiates. */
  top?: string | undefined;
  /** `FORMAL` is always defined, and so is `YOSYS` unless that would hide a property. */
  defines?: Readonly<Record<string, string | number | undefined>> | undefined;
  /** For the top module. A string holds a Verilog number, as `8'hff`, or text in double quotes. */
  parameters?: Readonly<Record<string, string | number | bigint | undefined>> | undefined;
  /** Folders among the files, searched after that of the file which includes. */
  includes?: readonly string[] | undefined;
  /** An expression of the top module. It holds in step 0, in which nothing is checked. */
  reset?: string | undefined;
  /** Default: chosen from the design. */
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

export interface SourcePlace extends SourceLine {
  /** Counted from 1. */
  column: number;
}

/** How to show the bits of a word, of which the lowest is bit 0 in the model. */
export interface VariableType {
  /** The declared range, as in `[left:right]`. */
  left: number;
  right: number;
  isSigned?: boolean;
  /** For an enum: the name of each member, by its bits, highest first. */
  labels?: Record<string, string>;
  /** For a struct or a union, highest first. `offset` is the position of a field's lowest bit. */
  fields?: (VariableType & { name: string; offset: number })[];
}

/**
 * A port, a variable or a net, or one element of an unpacked one, which is one word of the model.
 * A memory is one variable, with the type of its words.
 */
export interface Variable extends VariableType {
  name: string;
  /** The instances and blocks that hold it, then its own name. */
  path: string[];
  source?: SourcePlace;
}

/** An assertion, an assumption or a cover, in one instance of its module. */
export interface Statement {
  /** The label, after the path of its instance. Absent without a label. */
  name?: string;
  /** The path of the instance. Absent in the top module. */
  instance?: string;
  source: SourcePlace;
  /** As it is written. */
  text: string;
  /** The names of the variables that it reads, then those that the conditions around it read. */
  reads: string[];
}

/** A statement as a property of the model. */
export interface ModelProperty extends Statement {
  kind: "bad" | "justice";
  index: number;
  /** In an outline: the label of its half that fails on a loop, under which its verdict may come. */
  partner?: string;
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
  source?: SourcePlace;
  /** For `never-enabled` and `vacuous`: the assumptions that together cause it. */
  assumptions?: Statement[];
}

export interface DesignSummary {
  top: string;
  clocking: Clocking;
  assumptions: Statement[];
  /** Properties that are in the source but not in the design, and so are not checked. */
  skipped: SourcePlace[];
  /** Those of `skipped` that a parameter switches off. No warning is about them. */
  switchedOff: SourcePlace[];
  variables: Variable[];
  /** A value for the option `reset`, where a design seems to have one and lacks initial values. */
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
