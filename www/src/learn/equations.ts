/** A circuit's gates as formulas, with ∨ and ⊕ where its AND gates spell them. */
import { subscript } from "../common/format.js";
import { negated, positive, type Circuit } from "./circuit.js";

export interface Equations {
  latches: { name: string; reset: string; next: string }[];
  property: string;
  constraints: string[];
  /** Parts that are long and used more than once. */
  shared: [name: string, formula: string][];
}

type Operator = "∧" | "∨" | "⊕";

interface Formula {
  text: string;
  /** The outermost. */
  operator?: Operator;
}

/** More gates than this make formulas that no one reads. */
export const MAX_GATES = 400;
const LONGEST_REPEATED = 24;

/** The operands of a gate that is ¬(a ∧ b) ∧ ¬(¬a ∧ ¬b), which is a ⊕ b. */
function exclusiveOr({ gates }: Circuit, operands: [number, number]): [number, number] | undefined {
  const [one, other] = operands.map((literal) => gates.get(negated(literal)));
  const opposite =
    one && one[0] !== one[1] && one.every((literal) => other?.includes(negated(literal)));
  return opposite ? one : undefined;
}

function countUses(circuit: Circuit, roots: readonly number[]): Map<number, number> {
  const uses = new Map<number, number>();
  const visit = (literal: number) => {
    const earlier = uses.get(positive(literal)) ?? 0;
    uses.set(positive(literal), earlier + 1);
    const operands = circuit.gates.get(positive(literal));
    if (operands && earlier === 0) (exclusiveOr(circuit, operands) ?? operands).forEach(visit);
  };
  roots.forEach(visit);
  return uses;
}

export function equationsOf(circuit: Circuit): Equations | undefined {
  const { inputs, latches, gates, bad, constraints } = circuit;
  if (gates.size > MAX_GATES) return undefined;
  const uses = countUses(circuit, [
    bad,
    ...constraints,
    ...latches.flatMap(({ next, reset }) => [next, reset]),
  ]);
  const shared: Equations["shared"] = [];
  const known = new Map<number, Formula>([
    [0, { text: "0" }],
    [1, { text: "1" }],
  ]);
  const name = (literal: number, text: string) =>
    known.set(literal, { text }).set(negated(literal), { text: `¬${text}` });
  for (const variable of [...inputs, ...latches]) {
    name(variable.literal + Number(variable.inverted), variable.name);
  }

  const formulaOf = (literal: number) => known.get(literal) ?? { text: "?" };
  function join(operator: Operator, literals: readonly number[]): Formula {
    const texts = literals
      .map(formulaOf)
      .map((part) => (part.operator && part.operator !== operator ? `(${part.text})` : part.text));
    return { text: texts.join(` ${operator} `), operator };
  }

  for (const [literal, operands] of gates) {
    if (!uses.has(literal)) continue;
    const pair = exclusiveOr(circuit, operands);
    const parity = (odd: number, [left, right]: [number, number]) =>
      join("⊕", [positive(left) + ((left + right + odd) % 2), positive(right)]);
    const plain = pair ? parity(0, pair) : join("∧", operands);
    known
      .set(literal, plain)
      .set(literal + 1, pair ? parity(1, pair) : join("∨", operands.map(negated)));
    if (plain.text.length > LONGEST_REPEATED && uses.get(literal) !== 1) {
      const label = `g${subscript(shared.length + 1)}`;
      shared.push([label, plain.text]);
      name(literal, label);
    }
  }

  return {
    latches: latches.map(({ literal, name, inverted, next, reset }) => {
      const text = (of: number) => formulaOf(inverted ? negated(of) : of).text;
      return { name, reset: reset === literal ? "0 or 1" : text(reset), next: text(next) };
    }),
    property: formulaOf(negated(bad)).text,
    constraints: constraints.map((literal) => formulaOf(literal).text),
    shared,
  };
}
