/** Assertions, assumptions and covers, each as one node of the model. */
import { DesignError } from "../design-error.js";
import { lineOf, parameter, port, type Cell } from "../netlist/netlist.js";
import type { Statement } from "../types.js";
import type { Node } from "./btor2.js";
import { edgesOf, hasTicked } from "./clocks.js";
import type { Values } from "./values.js";

export interface Check {
  flavor: "assert" | "assume" | "cover" | "live" | "fair";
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
  /** It is decided one step after the values that it is about. */
  isLate: boolean;
  isClocked: boolean;
}

export function translateChecks(values: Values, cells: Cell[], oneClock: boolean): Check[] {
  const { out } = values;
  const statements = nameStatements(cells);
  return [...statements].map(([cell, statement]) => {
    const flavor = cell.parameters.get("FLAVOR") as Check["flavor"];
    const edges = edgesOf(cell);
    const isLate = !oneClock && edges.length > 0;
    const sample = (name: string) => {
      const now = values.read(port(cell, name));
      return isLate
        ? out.and(
            hasTicked(values, edges),
            values.delay("check", 1, 0, () => now, `check ${now.id}`),
          )
        : now;
    };
    const holds = sample("A");
    let enabled = sample("EN");
    const isInitial = parameter(cell, "TRG_ENABLE") === 1 && edges.length === 0;
    if (isInitial) enabled = out.and(enabled, values.isFirstStep());
    const isClocked = edges.length > 0;
    if (flavor === "live")
      return { flavor, statement, isLate, isClocked, ...wait(values, enabled, holds) };
    const { id } = condition(values, flavor, enabled, holds);
    return {
      flavor,
      statement,
      node: id,
      enabled: enabled.id === out.bits("1").id ? undefined : enabled.id,
      isFalse: values.read(port(cell, "A")).id === out.bits("0").id,
      isLate,
      isClocked,
    };
  });
}

function condition(
  values: Values,
  flavor: Exclude<Check["flavor"], "live">,
  enabled: Node,
  holds: Node,
): Node {
  const { out } = values;
  switch (flavor) {
    case "assert":
      return out.and(enabled, out.not(holds));
    case "assume":
      return out.or(out.not(enabled), holds);
    case "cover":
      return out.and(enabled, holds);
    case "fair": {
      const isOwed = (): Node => out.and(out.or(enabled, wasOwed), out.not(holds));
      const wasOwed = values.delay("owed", 1, 0, isOwed);
      return out.not(isOwed());
    }
  }
}

/** A failure picks one step in which the property is enabled, and waits from there for ever. */
function wait(values: Values, enabled: Node, holds: Node): Pick<Check, "node" | "enabled"> {
  const { out } = values;
  const pick = out.input(1, values.ownName("pick"));
  const isWaiting = (): Node => out.or(waiting, out.and(pick, enabled));
  const waiting = values.delay("waiting", 1, 0, isWaiting);
  const served: Node = values.delay("served", 1, 0, () =>
    out.or(served, out.and(isWaiting(), holds)),
  );
  return { node: out.and(waiting, out.not(served)).id, enabled: waiting.id };
}

/** In the order of the source. A label that a loop repeats is numbered: `p#0`, `p#1`. */
function nameStatements(cells: Cell[]): Map<Cell, Statement> {
  const placed = cells.map((cell) => {
    const source = lineOf(cell);
    if (source === undefined) throw new DesignError("Yosys gave a property without its line.");
    const instance = cell.instance.join(".");
    const name = cell.label === undefined ? undefined : [...cell.instance, cell.label].join(".");
    return { cell, source, instance, name };
  });
  const { compare } = new Intl.Collator("en", { numeric: true });
  placed.sort(
    (a, b) =>
      compare(a.instance, b.instance) ||
      compare(a.source.file, b.source.file) ||
      a.source.line - b.source.line ||
      (a.cell.span?.lastColumn ?? 0) - (b.cell.span?.lastColumn ?? 0) ||
      a.cell.serial - b.cell.serial,
  );
  const [totals, seen] = [
    new Map<string | undefined, number>(),
    new Map<string | undefined, number>(),
  ];
  for (const { name } of placed) totals.set(name, (totals.get(name) ?? 0) + 1);
  return new Map(
    placed.map(({ cell, source, instance, name }) => {
      const rank = seen.get(name) ?? 0;
      seen.set(name, rank + 1);
      const suffix = totals.get(name) === 1 ? "" : `#${rank}`;
      return [
        cell,
        {
          ...(name !== undefined && { name: name + suffix }),
          ...(instance !== "" && { instance }),
          source,
        },
      ];
    }),
  );
}
