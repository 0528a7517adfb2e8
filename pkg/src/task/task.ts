/**
 * What is asked of a model, and what its result then amounts to. The command, `kstep-sby`, an .sby
 * file and `checkVerilog` each fill in a `Task`, and `run.ts` runs it.
 */
import { withCovers } from "../design/select.js";
import type { PropertyResult, Result, Warning } from "../result.js";
import { lengthOf } from "../shared/traces.js";

/** As in SymbiYosys. */
export type Mode = "bmc" | "prove" | "cover" | "live";

export type Status = "pass" | "fail" | "unknown" | "error";

export interface Task {
  /** Without one, assertions and covers are decided side by side. */
  mode?: Mode | undefined;
  /** Only the steps below this one count. */
  depth?: number | undefined;
  /** What becomes of the other properties once one fails. Default: they are decided too. */
  onFailure?: "stop" | "hurry" | undefined;
  /** Spend a little time on making traces short and calm. */
  tidiesTraces?: boolean | undefined;
}

export const isCover = (property: PropertyResult): boolean => "outcome" in property;

export function isBeyondDepth(property: PropertyResult, { depth = Infinity }: Task): boolean {
  return property.verdict === "unsafe" && lengthOf(property.trace) > depth;
}

/** An assertion passes where it has no trace within the depth, and a cover where it has one. */
export function statusOfProperty(property: PropertyResult, task: Task): Exclude<Status, "error"> {
  const { depth } = task;
  if (isBeyondDepth(property, task)) return "unknown";
  if (property.verdict === "unknown") {
    // A vacuous assertion has a proof. Whether that is worth anything is a question for the task.
    const isCleared =
      depth !== undefined && (property.safeDepth >= depth || property.reason === "vacuous");
    if (!isCleared) return "unknown";
  }
  return (property.verdict === "unsafe") === isCover(property) ? "pass" : "fail";
}

/** The warning that the assumptions end every run, within the depth if there is one. */
export function findDeadEnd<T extends Warning>(
  warnings: readonly T[],
  { mode, depth = Infinity }: Task,
): T | undefined {
  // A cover that is reached does not care how its run goes on.
  if (mode === "cover") return undefined;
  // Fairness that no run meets has no step.
  return warnings.find(({ code, step = 0 }) => code === "vacuous" && step < depth);
}

export function statusOfTask(result: Result, task: Task): Status {
  const statuses = withCovers(result).map((property) => statusOfProperty(property, task));
  if (statuses.includes("fail")) return "fail";
  if (findDeadEnd(result.warnings, task)) return "error";
  return statuses.includes("unknown") || statuses.length === 0 ? "unknown" : "pass";
}
