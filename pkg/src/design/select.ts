/** Finds the trace that a caller means. */
import { KstepError } from "../error.js";
import type { Property, PropertyResult, Result, Trace } from "../result.js";
import { positionName } from "./names.js";
import { isList, isRecord } from "./plain-data.js";

/** A property's index, its name, or the property itself. */
export type PropertyChoice = number | string | Property;

export interface Selected {
  property: PropertyResult;
  trace: Trace;
}

/** A failure, or else a path that defeats induction. */
export function selectTrace(result: Result, choice: PropertyChoice | undefined): Selected {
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
      : `Property ${first.name ?? positionName(first)} has no trace: it is ${first.verdict}.`,
  );
}

/** For files that other tools replay from the reset. */
export function selectFailure(result: Result, choice: PropertyChoice | undefined): Selected {
  const selected = selectTrace(result, choice);
  if (selected.property.verdict === "unsafe") return selected;
  throw new KstepError(
    "bad-option",
    "A path that defeats induction is no witness: it need not start from the reset. Use toVcd or readTrace.",
  );
}

function candidates(result: Result, choice: PropertyChoice | undefined): PropertyResult[] {
  const given: unknown = result;
  if (!isRecord(given) || !isList(given.signals) || !isList(given.properties)) {
    throw new KstepError("bad-option", "Expected a result, as `await check(...)` gives it.");
  }
  if (choice === undefined) return result.properties;
  const matching = result.properties.filter(({ kind, index, name }) => {
    if (typeof choice === "number") return kind !== "justice" && index === choice;
    return isRecord(choice) ? kind === choice.kind && index === choice.index : name === choice;
  });
  if (matching.length > 0) return matching;
  const shown = isRecord(choice) ? `${choice.kind} ${choice.index}` : JSON.stringify(choice);
  throw new KstepError("bad-option", `The result has no property ${shown}.`);
}
