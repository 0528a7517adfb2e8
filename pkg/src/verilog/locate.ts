/** Gives a property of the model its statement in the source. */
import { KstepError } from "../error.js";
import type { PropertyResult } from "../index.js";
import { labelOf } from "../selection.js";
import { lengthOf } from "../shared/traces.js";
import { ofFlavor } from "./synthesize.js";
import type { AssertionResult, CoverResult } from "./types.js";
import type { Elaboration } from "./yosys/protocol.js";

const OUTCOMES = { unsafe: "reached", safe: "unreachable", unknown: "unknown" } as const;

export function locator(
  design: Elaboration,
): (property: PropertyResult) => AssertionResult | CoverResult {
  const checks = { bad: ofFlavor(design, "assert", "cover"), justice: ofFlavor(design, "live") };
  return (property) => {
    const origin = checks[property.kind === "justice" ? "justice" : "bad"][property.index];
    if (origin === undefined)
      throw new KstepError("internal", `${labelOf(property)} is not in the design.`);
    const located: AssertionResult = { ...property, ...origin.statement };
    if (property.verdict === "unsafe" && property.kind !== "justice") {
      located.markedStep = lengthOf(property.trace) - (origin.isLate ? 2 : 1);
    }
    return origin.flavor === "cover"
      ? { ...located, outcome: OUTCOMES[property.verdict] }
      : located;
  };
}
