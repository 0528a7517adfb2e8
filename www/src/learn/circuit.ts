/** The part of a model that a lesson is about: its latches, one property, and what they read. */
import { group, sort } from "d3-array";
import { formatClause, type Inspection, type Property } from "kstep";

export interface Variable {
  literal: number;
  name: string;
  /** The latch holds the inverse of the register that `name` stands for. */
  inverted: boolean;
}

export interface Latch extends Variable {
  next: number;
  /** Its own literal if it may start with either value. */
  reset: number;
}

export interface Circuit {
  /** Those that something reads. */
  inputs: Variable[];
  latches: Latch[];
  /** By literal, each after those that it reads. */
  gates: Map<number, [left: number, right: number]>;
  bad: number;
  constraints: number[];
}

export const positive = (literal: number) => literal - (literal % 2);

export const negated = (literal: number) => literal + 1 - 2 * (literal % 2);

export function variableOf(inspection: Inspection, literal: number): Variable {
  const text = formatClause(inspection, [literal]);
  return { literal, name: text.replace(/^!/, ""), inverted: text.startsWith("!") };
}

export function resetReadsInput({ inputs, latches, gates }: Circuit): boolean {
  const dependent = new Set(inputs.map(({ literal }) => literal));
  const depends = (literal: number) => dependent.has(positive(literal));
  for (const [literal, operands] of gates) if (operands.some(depends)) dependent.add(literal);
  return latches.some(({ reset }) => depends(reset));
}

/** The bits of a word stand together and highest first, as a trace writes its value. */
function inDigitOrder(latches: Latch[]): Latch[] {
  const BIT = /\[(\d+)\]$/;
  const words = group(latches, ({ name }) => name.replace(BIT, ""));
  return [...words.values()].flatMap((bits) =>
    sort(bits, ({ name }) => -Number(BIT.exec(name)?.[1] ?? 0)),
  );
}

export function circuitOf(inspection: Inspection, property: Property): Circuit | undefined {
  const { signals, circuit } = inspection;
  const literals = (kind: string) =>
    signals.filter((signal) => signal.kind === kind).map(({ literal }) => literal);
  const bad = literals(property.kind)[property.index];
  if (!circuit || bad === undefined) return undefined;
  const constraints = literals("constraint");
  const roots = [
    bad,
    ...constraints,
    ...circuit.latches.flatMap(([, next, reset]) => [next, reset]),
  ];
  const read = new Set(roots.map(positive));
  for (const [literal, left, right] of circuit.gates.toReversed()) {
    if (read.has(literal)) read.add(positive(left)).add(positive(right));
  }
  const gates = circuit.gates.filter(([literal]) => read.has(literal));
  return {
    inputs: literals("input")
      .filter((literal) => read.has(literal))
      .map((literal) => variableOf(inspection, literal)),
    latches: inDigitOrder(
      circuit.latches.map(([literal, next, reset]) => ({
        ...variableOf(inspection, literal),
        next,
        reset,
      })),
    ),
    gates: new Map(gates.map(([literal, left, right]) => [literal, [left, right]])),
    bad,
    constraints,
  };
}
