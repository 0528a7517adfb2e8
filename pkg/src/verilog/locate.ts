/** Gives a property of the model its statement in the source, and a failure its steps. */
import { KstepError } from "../error.js";
import type { PropertyResult, Trace, Word } from "../index.js";
import { labelOf } from "../selection.js";
import { lengthOf } from "../shared/traces.js";
import type { Check, Trail } from "./model/checks.js";
import { traceBack } from "./sva/trail.js";
import { ofFlavor } from "./synthesize.js";
import type { AssertionResult, CoverResult, VerilogWarning } from "./types.js";
import type { Elaboration } from "./yosys/protocol.js";

const OUTCOMES = { unsafe: "reached", safe: "unreachable", unknown: "unknown" } as const;

/** `words` are those of the result that the property is from. */
export type Locate = (
  property: PropertyResult,
  words: readonly Word[] | undefined,
) => AssertionResult | CoverResult;

export function locator(design: Elaboration): Locate {
  const originOf = originFinder(design);
  return (property, words) => {
    const { statement, flavor, isLate, trail } = originOf(property);
    const located: AssertionResult = { ...property, ...statement };
    if (property.verdict === "unsafe") {
      const last = lengthOf(property.trace) - 1;
      if (property.kind !== "justice") located.markedStep = last - Number(isLate);
      if (trail)
        located.startStep = startOf(trail, property.trace, words) + trail.lag - Number(isLate);
    }
    return flavor === "cover" ? { ...located, outcome: OUTCOMES[property.verdict] } : located;
  };
}

function originFinder(design: Elaboration): (property: PropertyResult) => Check {
  const checks = { bad: ofFlavor(design, "assert", "cover"), justice: ofFlavor(design, "live") };
  return (property) => {
    const origin = checks[property.kind === "justice" ? "justice" : "bad"][property.index];
    if (origin) return origin;
    throw new KstepError("internal", `${labelOf(property)} is not in the design.`);
  };
}

function startOf(trail: Trail, trace: Trace, words: readonly Word[] | undefined): number {
  const isSet = readerOf(trail, trace, words);
  let step = lengthOf(trace) - 1;
  if (trace.loopStart !== undefined) while (step > 0 && !isSet(trail.found, step)) step--;
  return traceBack(trail.forks, trail.end, step - trail.lag, isSet);
}

const columns = new WeakMap<object, Map<string | undefined, number | undefined>>();

/** Reads the bits of a monitor's word. The trace is spelled out only if it must be. */
function readerOf({ wire }: Trail, trace: Trace, words: readonly Word[] = []) {
  if (wire === undefined) return () => false;
  const known = columns.get(words) ?? new Map(words.map(({ name, column }) => [name, column]));
  columns.set(words, known);
  const first = known.get(wire);
  if (first === undefined) throw new KstepError("internal", `${wire} is not in the trace.`);
  return (bit: number, step: number) => trace.steps[step]?.[first + bit] === "1";
}

/** A clock that stops breaks every strong property, which is seldom what the designer asks about. */
export function warnOfStoppedClocks(
  design: Elaboration,
  properties: readonly AssertionResult[],
  words: readonly Word[] | undefined,
): VerilogWarning[] {
  const originOf = originFinder(design);
  return properties.flatMap((property) => {
    const { trail } = originOf(property);
    if (property.verdict !== "unsafe" || property.kind !== "justice" || !trail) return [];
    const { trace, name, source } = property;
    const isSet = readerOf(trail, trace, words);
    const loop = [...trace.steps.keys()].slice(trace.loopStart);
    const stopped = trail.clocks.find(({ bit }) => !loop.some((step) => isSet(bit, step)));
    if (!stopped) return [];
    const message = `${name ?? "the assertion"} fails on a loop without a tick of its clock ${stopped.name}; if that cannot be, assume that the clock keeps ticking`;
    return { code: "clock-stops", message, source };
  });
}
