/** Finds the trace that a caller means. */
import { KstepError } from "../error.js";
import type { Property, PropertyResult, Result, Trace } from "../result.js";
import { labelOf, selectProperties } from "../selection.js";
import { isList, isRecord, isText } from "./plain-data.js";
import type { Variable } from "./variables.js";

/** A property's index, its name, or the property itself. */
export type PropertyChoice = number | string | Property;

/** A result, or the part of one that is known while a check still runs. */
export interface Traced extends Pick<Result, "signals" | "properties" | "design" | "words"> {
  /** A result from Verilog has these two. */
  top?: string;
  variables?: readonly Variable[];
}

export interface Selected {
  property: PropertyResult;
  trace: Trace;
}

/** A failure, or else a path that defeats induction. */
export function selectTrace(result: Traced, choice: PropertyChoice | undefined): Selected {
  const properties = candidates(result, choice);
  for (const property of properties) {
    if (property.verdict === "unsafe") return { property, trace: property.trace };
  }
  for (const property of properties) {
    if (property.verdict === "unknown" && property.inductionPath) {
      return { property, trace: property.inductionPath };
    }
  }
  const [first] = properties;
  throw new KstepError(
    "bad-option",
    choice === undefined || first === undefined
      ? "The result has no trace: none of its properties is unsafe."
      : `Property ${first.name ?? labelOf(first)} has no trace: it is ${first.verdict}.`,
  );
}

/** For files that other tools replay from the reset. */
export function selectFailure(result: Traced, choice: PropertyChoice | undefined): Selected {
  const selected = selectTrace(result, choice);
  if (selected.property.verdict === "unsafe") return selected;
  throw new KstepError(
    "bad-option",
    "A path that defeats induction is no witness: it need not start from the reset. Use toVcd or readTrace.",
  );
}

/** A result from Verilog keeps its covers apart, but they have evidence as its properties do. */
export function withCovers(result: Traced & { covers?: PropertyResult[] }): PropertyResult[] {
  return [...result.properties, ...(result.covers ?? [])];
}

function candidates(result: Traced, choice: PropertyChoice | undefined): PropertyResult[] {
  const given: unknown = result;
  if (!isRecord(given) || !isList(given.signals) || !isList(given.properties)) {
    throw new KstepError("bad-option", "Expected a result, as `await check(...)` gives it.");
  }
  if (choice === undefined) return result.properties;
  // Names may repeat, so a property object is told by its position.
  const all = withCovers(result);
  const wanted = isProperty(choice) ? [choice] : selectProperties(all, [choice]);
  const labels = new Set(wanted.map(labelOf));
  const matching = all.filter((property) => labels.has(labelOf(property)));
  if (matching.length > 0) return matching;
  throw new KstepError("bad-option", `The result has no property ${[...labels].join()}.`);
}

function isProperty(choice: unknown): choice is Property {
  return isRecord(choice) && isText(choice.kind);
}
