/** Assignment patterns and streams. */
import { ZERO, type Bit } from "../netlist/netlist.js";
import { fill, isUndefined, resize } from "../netlist/words.js";
import { nameIn, type Expression, type Of } from "../slang/ast.js";
import { indicesOf, type Type } from "../slang/types.js";
import { numberOf, type Run } from "./run.js";

type Structured = Of<Expression, "StructuredAssignmentPattern">;
type Listed = Of<Expression, "SimpleAssignmentPattern" | "ReplicatedAssignmentPattern">;

export function evaluatePattern(run: Run, pattern: Listed | Structured): Bit[] {
  const type = run.design.typeOf(pattern);
  if (pattern.kind !== "StructuredAssignmentPattern") {
    const bits = pattern.elements
      .map((element) => run.value(element))
      .reverse()
      .flat();
    return Array.from({ length: type.width }, (_, at) => bits[at % bits.length] ?? ZERO);
  }
  const named = new Map<string | number | undefined, Expression>();
  for (const { member, expr } of pattern.memberSetters ?? []) named.set(nameIn(member), expr);
  for (const { index, expr } of pattern.indexSetters ?? []) named.set(numberOf(run, index), expr);
  return partsOf(type).flatMap(([key, part]) => {
    const value = named.get(key);
    return value ? run.value(value) : unnamed(run, pattern, part);
  });
}

/** From the lowest bits up. */
function partsOf(type: Type): [key: string | number, type: Type][] {
  const { element, fields } = type;
  if (fields) return fields.toReversed().map((field) => [field.name, field.type]);
  return element ? indicesOf(type).map((index) => [index, element]) : [];
}

/** A part that no key names takes the value for its type, or the default, or its own parts do. */
function unnamed(run: Run, pattern: Structured, part: Type): Bit[] {
  const { design } = run;
  const typed = pattern.typeSetters?.findLast((setter) => isAlike(design.typeOf(setter), part));
  if (typed) return run.value(typed.expr);
  const value = pattern.defaultSetter;
  const isWord =
    part.members !== undefined ||
    (part.isPacked && !part.fields && (part.element?.kind ?? "bit") === "bit");
  if (value && isAlike(design.typeOf(value), part)) return run.value(value);
  if (!isWord) return partsOf(part).flatMap(([, inner]) => unnamed(run, pattern, inner));
  if (value === undefined) throw design.unsupported("this assignment pattern");

  // The tree has the default in its own width, and not in that of each part.
  const { isSigned, width } = design.typeOf(value);
  if (
    width < part.width &&
    /^(Unary|Binary|Conditional)Op$/.test(value.kind) &&
    !(isSigned && width >= 32)
  )
    throw design.error("Cast the default of this pattern to the width of its elements.");
  const own = run.value(value);
  const bits =
    value.kind === "UnbasedUnsizedIntegerLiteral"
      ? fill(own[0] ?? ZERO, part.width)
      : resize(own, part.width, isSigned);
  return part.isFourState ? bits : bits.map((bit) => (isUndefined(bit) ? ZERO : bit));
}

function isAlike(one: Type, other: Type): boolean {
  const keys = [
    "kind",
    "width",
    "isSigned",
    "isFourState",
    "isPacked",
    "left",
    "right",
    "fields",
    "members",
  ] as const;
  return (
    keys.every((key) => one[key] === other[key]) &&
    (one.element === undefined ||
      other.element === undefined ||
      isAlike(one.element, other.element))
  );
}

/** For each bit of a stream, the bit of its operands that it is. A slice of 0 is `>>`. */
export function streamOrder(width: number, slice: number): number[] {
  const positions = Array.from({ length: width }, (_, at) => at);
  const size = slice || width;
  const count = Math.ceil(width / size);
  return Array.from({ length: count }, (_, at) => positions.slice(at * size, (at + 1) * size))
    .reverse()
    .flat();
}
