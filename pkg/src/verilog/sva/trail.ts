/** How a trace tells where a thread of a monitor came from. It is plain data. */

/**
 * A thread that is at a fork in some step was at another in the step before, or is at one of two
 * others in the same step, as a bit of the monitor's word says.
 */
export type Fork = { before: number } | { bit: number; then: number; otherwise: number };

/** Stands for a fork where an attempt begins. */
export const BEGINNING = -1;

/** The step in which the attempt began that is at fork `from` in step `step`. */
export function traceBack(
  forks: readonly Fork[],
  from: number,
  step: number,
  isSet: (bit: number, step: number) => boolean,
): number {
  for (let fork = forks[from]; fork && step >= 0;) {
    if ("before" in fork) [fork, step] = [forks[fork.before], step - 1];
    else fork = forks[isSet(fork.bit, step) ? fork.then : fork.otherwise];
  }
  return step;
}
