/**
 * An assertion such as `a s_until b` can fail in finite time and on a loop. It is then two
 * properties of the model, a bad state and a justice property, and one result.
 */
import { labelOf } from "../selection.js";
import type { Property, PropertyResult } from "../result.js";
import { ofFlavor } from "./synthesize.js";
import type { Elaboration } from "./yosys/protocol.js";

/** For the label of each half, that of the other. */
export type Partners = ReadonlyMap<string, string>;

export function partnersIn(design: Elaboration): Partners {
  const finite = new Map(ofFlavor(design, "assert").map(({ statement }, at) => [statement, at]));
  const partners = new Map<string, string>();
  for (const [at, { statement }] of ofFlavor(design, "live").entries()) {
    const other = finite.get(statement);
    if (other !== undefined) partners.set(`j${at}`, `b${other}`).set(`b${other}`, `j${at}`);
  }
  return partners;
}

/** A statement that is chosen is checked whole. */
export function withPartners(labels: readonly string[], partners: Partners): string[] {
  return [...new Set(labels.flatMap((label) => [label, partners.get(label) ?? label]))];
}

/** Lists each statement once, by its bad state if both halves are there. */
export function listedOnce<T extends Property>(properties: readonly T[], partners: Partners): T[] {
  const labels = new Set(properties.map(labelOf));
  return properties.flatMap((each) => {
    const partner = partners.get(labelOf(each));
    if (partner === undefined || !labels.has(partner)) return each;
    return each.kind === "justice" ? [] : { ...each, partner };
  });
}

/** Keeps the half that speaks for each statement. */
export function joinHalves<T extends PropertyResult>(
  results: readonly T[],
  partners: Partners,
): T[] {
  const byLabel = new Map(results.map((result) => [labelOf(result), result]));
  return results.filter((result) => {
    const other = byLabel.get(partners.get(labelOf(result)) ?? "");
    return !other || rankOf(result) > rankOf(other);
  });
}

/** Takes verdicts as they come, and gives a statement's whenever it is new. */
export function halfJoiner<T extends PropertyResult>(
  partners: Partners,
): (half: T) => T | undefined {
  const seen = new Map<string, T>();
  return (half) => {
    const partner = partners.get(labelOf(half));
    if (partner === undefined) return half;
    seen.set(labelOf(half), half);
    const other = seen.get(partner);
    if (!other) return half.verdict === "unsafe" ? half : undefined;
    if (rankOf(half) > rankOf(other)) return half;
    return other.verdict === "unsafe" ? undefined : other;
  };
}

/**
 * A finite failure is the easiest to read. Of two proofs the one of liveness stands, since a
 * certificate for the bad state would pass for one of the whole statement.
 */
function rankOf({ verdict, kind }: PropertyResult): number {
  if (verdict === "safe") return kind === "justice" ? 1 : 0;
  return (verdict === "unsafe" ? 4 : 2) + (kind === "justice" ? 0 : 1);
}
