/** The further goals of a design's check, which share the run of its assertions. */
import type { Label } from "../bindings.js";
import type { CheckOptions } from "../options.js";

export interface DesignGoals {
  covers: Label[];
  /** Each is the id of a line of the model, with the properties that apply only where it holds. */
  conditions: { node: number; properties: Label[] }[];
  /** Whether to find out if the assumptions end every run. */
  runs: boolean;
  /** Answers a condition. None comes where no property of it is proved, or time runs out. */
  onEnabled(properties: Label[], isEver: boolean): void;
  /** `end` is the first step that no run reaches, if one was found. */
  onRuns(end: number | undefined): void;
  /** Every property has its verdict, and only the goals about vacuity are left. */
  onSettled(): void;
}

/** `kstep/verilog` is a bundle of its own, and reaches `check` only through its options. */
const GOALS = Symbol.for("kstep.goals");

export function withGoals(options: CheckOptions, goals: DesignGoals): CheckOptions {
  return Object.assign({ [GOALS]: goals }, options);
}

export function goalsOf(options: CheckOptions): DesignGoals | undefined {
  return (options as { [GOALS]?: DesignGoals })[GOALS];
}
