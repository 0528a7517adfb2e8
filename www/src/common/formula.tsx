import { Fragment } from "preact";

const OPERATORS = { or: " ∨ ", and: " ∧ " };
const EMPTY = { or: "false", and: "true" };

interface FormulaProps {
  /** Each is `x` or `!x`. */
  literals: readonly string[];
  join: "or" | "and";
}

/** A clause or a cube in the paper's notation. */
export function Formula({ literals, join }: FormulaProps) {
  return (
    <code class="formula">
      {literals.length === 0 && EMPTY[join]}
      {literals.map((literal, index) => (
        <Fragment key={index}>
          {index > 0 && <span class="muted">{OPERATORS[join]}</span>}
          {literal.startsWith("!") ? <span class="negated">¬{literal.slice(1)}</span> : literal}
        </Fragment>
      ))}
    </code>
  );
}
