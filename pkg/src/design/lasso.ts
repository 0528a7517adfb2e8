/** A lasso as a witness has it: its loop runs until all latches return. */
import { KstepError } from "../error.js";
import type { Property, Trace } from "../result.js";
import { labelOf } from "../selection.js";

/** The core's limit. */
const MAX_WITNESS_STEPS = 2 ** 21;

/** Why the failure has no witness, if it has none. */
export function objectionToWitness(failure: Property & { trace: Trace }): string | undefined {
  if (failure.trace.loopRepeats !== null) return undefined;
  return `${labelOf(failure)} has no witness file: latches that it does not depend on take too many steps to return. Its loop has been checked without them.`;
}

/** One item for each step of the witness, from one for each step of the trace. */
export function unrolled<T>(property: Property, trace: Trace, rows: T[]): T[] {
  const objection = objectionToWitness({ ...property, trace });
  if (objection !== undefined) throw new KstepError("bad-option", objection);
  const loop = rows.slice(trace.loopStart);
  const length = ((trace.loopRepeats ?? 1) - 1) * loop.length;
  if (!(length <= MAX_WITNESS_STEPS)) {
    throw new KstepError("bad-option", `The trace of ${labelOf(property)} is damaged.`);
  }
  return rows.concat(Array.from({ length }, (_, step) => loop[step % loop.length] as T));
}
