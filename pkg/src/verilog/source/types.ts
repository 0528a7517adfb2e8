/** What the pass over the source gives to slang and to the elaborator. */
import type { SourcePlace, VerilogWarning } from "../types.js";

/** What the attribute `kstep` of a statement or a process stands for. */
export interface Mark {
  source: SourcePlace;
  /** For an assertion, an assumption or a cover. */
  property?: {
    label: string | undefined;
    text: string;
    /** It is in no function, task or `final` block, so only a constant can keep it out. */
    runsAlways: boolean;
  };
}

export interface Source {
  /** The whole design as one file, without directives but `default_nettype. */
  text: string;
  top: string;
  /** Further modules to elaborate, for their `bind`. */
  binders: string[];
  /** The interfaces that were ports of the top, and are now instances in it. */
  interfacePorts: string[];
  marks: Mark[];
  /** The properties that are not in `text`. */
  hidden: SourcePlace[];
  warnings: VerilogWarning[];
  /** The user's place for one in `text`. `"reset"` is in the expression of that option. */
  locate(line: number, column: number): SourcePlace | "reset" | undefined;
  /** Where a name first stands in a definition, which is most often its declaration. */
  placeOfName(definition: string, name: string): SourcePlace | undefined;
  /** The text of the data file that the source `from` means by `name`. */
  readData(name: string, from: string): { file: string; text: string } | undefined;
}
