import type { Property } from "kstep";

/** As witnesses and tables of verdicts call it. An output that serves as a property is a `b` too. */
export const labelOf = ({ kind, index }: Property) => `${kind === "justice" ? "j" : "b"}${index}`;

export const titleOf = (property: Property) => property.name ?? labelOf(property);
