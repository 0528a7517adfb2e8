import type { Property, Result } from "kstep";

/** As witnesses and tables of verdicts call it. An output that serves as a property is a `b` too. */
export const labelOf = ({ kind, index }: Property) => `${kind === "justice" ? "j" : "b"}${index}`;

export const titleOf = (property: Property) => property.name ?? labelOf(property);

/** The titles of the bad states that have these indices. */
export function titlesOf(properties: readonly Property[], indices: readonly number[]): string[] {
  const wanted = new Set(indices);
  return properties
    .filter(({ kind, index }) => kind !== "justice" && wanted.has(index))
    .map(titleOf);
}

export const isBtor2 = ({ words }: Pick<Result, "words">) => words !== undefined;

export const certificateExtension = (result: Result) =>
  `certificate.${isBtor2(result) ? "btor2" : "aag"}`;
