import { KstepError } from "./error.js";
import type { Property } from "./result.js";

/** The properties that the choices name, in the order chosen, or all of them. */
export function selectProperties(
  properties: readonly Property[],
  choices: readonly (number | string)[] | undefined,
): Property[] {
  if (properties.length === 0) {
    const message = "The model has nothing to check: no bad state, output or justice property.";
    throw new KstepError("no-property", message);
  }
  if (choices === undefined) return [...properties];
  return [...new Set(choices.flatMap((choice) => matching(properties, choice)))];
}

/** For the functions that work on a single property. */
export function selectProperty<T extends Property>(
  properties: readonly T[],
  choice: number | string,
): T {
  const [property, ...others] = matching(properties, choice);
  if (others.length > 0) {
    throw new KstepError("bad-option", `Several properties are named "${choice}". Give an index.`);
  }
  return property;
}

/** How a witness refers to a property: `b0` for a bad state or an output, `j0` for justice. */
export function labelOf({ kind, index }: Property): string {
  return `${kind === "justice" ? "j" : "b"}${index}`;
}

export function indexOf(label: string): number {
  return Number(label.slice(1));
}

function matching<T extends Property>(
  properties: readonly T[],
  choice: number | string,
): [T, ...T[]] {
  const tests: ((property: Property) => boolean)[] =
    typeof choice === "number"
      ? // Justice properties come last, and are counted from 0 again.
        [({ kind, index }) => index === choice && kind === properties[0]?.kind]
      : [({ name }) => name === choice, (property) => labelOf(property) === choice];
  for (const test of tests) {
    const [first, ...rest] = properties.filter(test);
    if (first) return [first, ...rest];
  }
  const shown = properties.slice(0, 8).map((property) => {
    const { name } = property;
    return name === undefined ? labelOf(property) : `${labelOf(property)} ${JSON.stringify(name)}`;
  });
  const more =
    properties.length > shown.length ? `, and ${properties.length - shown.length} more` : "";
  throw new KstepError(
    "bad-option",
    `There is no property ${JSON.stringify(choice)}, only ${shown.join(", ")}${more}.`,
  );
}
