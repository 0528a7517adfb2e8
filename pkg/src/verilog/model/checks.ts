/** Assertions, assumptions and covers, each as one node of the model. */
import type { Property } from "../netlist/netlist.js";
import type { Statement } from "../types.js";
import type { Clocks } from "./clocks.js";
import type { Values } from "./values.js";

export interface Check {
  flavor: Property["flavor"];
  statement: Statement;
  /** The id of its bad state, constraint, justice or fairness condition. */
  node: number;
  /**
   * The id of the node that says when it applies, or for liveness that it has applied. Absent
   * where it always does.
   */
  enabled: number | undefined;
  /** It is `assert (0)`, which says that its branch is never taken. */
  isFalse?: boolean;
  /** It stands under an edge of one of the design's clocks. */
  isClocked: boolean;
  /** It is decided one step after the values that it is about. */
  isLate: boolean;
}

/** In the order of the source. A label that a loop repeats is numbered: `p#0`, `p#1`. */
export function translateChecks(values: Values, clocks: Clocks): Check[] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const properties = values.netlist.properties.toSorted(
    ({ statement: a }, { statement: b }) =>
      compare(a.instance ?? "", b.instance ?? "") ||
      compare(a.source.file, b.source.file) ||
      a.source.line - b.source.line ||
      a.source.column - b.source.column,
  );
  numberRepeats(new Set(properties.map(({ statement }) => statement)));
  return properties.map(({ flavor, statement, bit, enabled, isFalse, edges }) => {
    const isClocked = edges.length > 0 && !clocks.isGlobal(edges);
    const when = values.read([enabled]).id;
    return {
      flavor,
      statement,
      node: values.read([bit]).id,
      enabled: when === values.out.bits("1").id ? undefined : when,
      isFalse,
      isClocked,
      isLate: isClocked && clocks.isLate(edges),
    };
  });
}

function numberRepeats(statements: Set<Statement>): void {
  const byName = new Map<string, Statement[]>();
  for (const statement of statements) {
    const { name } = statement;
    if (name !== undefined && byName.get(name)?.push(statement) === undefined)
      byName.set(name, [statement]);
  }
  for (const [name, repeats] of byName)
    for (const [rank, statement] of repeats.entries())
      if (repeats.length > 1) statement.name = `${name}#${rank}`;
}
