/** Where a map shows that the model's verdict may not be the design's. */
import { KstepError } from "../error.js";
import type { Property, Warning } from "../result.js";
import type { SignalsByKind } from "./map-fit.js";
import type { ParsedMap } from "./map-formats.js";
import { joinPath } from "./names.js";

const NO_ASSERTION = "no-assertion";

/** For a design without one, `write_aiger -B` and `-O` add a property that is constantly false. */
export function isPlaceholder({ kind }: Property, byKind: SignalsByKind): boolean {
  const [only, ...others] = kind === "justice" ? [] : byKind[kind];
  return only?.literal === 0 && only.name === undefined && others.length === 0;
}

export function mapWarnings(
  maps: ParsedMap[],
  properties: Property[],
  byKind: SignalsByKind,
): Warning[] {
  const warnings: Warning[] = [];
  const clocks = maps.find(({ design }) => design)?.design?.clocks ?? [];
  if (clocks.length > 1) {
    const names = clocks.map(
      ({ path, offset }) => joinPath(path) + (offset > 0 ? `[${offset}]` : ""),
    );
    warnings.push({
      code: "several-clocks",
      message: `the clocks ${names.join(", ")} all tick together in this model, so a verdict may not hold for the design. Make the model with Yosys's clk2fflogic`,
    });
  }
  const message = maps.length > 0 && missingAssertion(maps, properties, byKind);
  if (message) warnings.push({ code: NO_ASSERTION, message });
  return warnings;
}

function missingAssertion(
  maps: ParsedMap[],
  properties: Property[],
  byKind: SignalsByKind,
): string | undefined {
  const stated = maps.find((map) => map.hasAssertions !== undefined)?.hasAssertions;
  if (stated) return undefined;
  if (properties.some((property) => isPlaceholder(property, byKind))) {
    return stated === false
      ? "the map lists no assertion, and Yosys has put a constant in its place. Read the design with -formal; Yosys also removes an assertion that is plainly true"
      : "the only safety property is constantly false, as Yosys writes it for a design with no assertion";
  }
  if (stated === false && properties[0]?.kind === "output") {
    return "the map lists no assertion, so each output is checked as a bad state";
  }
  return undefined;
}

/** Says why there is nothing to check, where a map is the reason. */
export function requireAssertion(model: { properties: Property[]; warnings: Warning[] }): void {
  const warning = model.warnings.find(({ code }) => code === NO_ASSERTION);
  if (warning && model.properties.length === 0) {
    throw new KstepError("no-property", `The model has nothing to check: ${warning.message}.`);
  }
}
