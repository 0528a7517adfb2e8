/** Assertions, assumptions and covers, each as one node of the model. */
import { DesignError } from "../design-error.js";
import type { Property } from "../netlist/netlist.js";
import type { Fork } from "../sva/trail.js";
import type { Statement } from "../types.js";
import type { Node } from "./btor2.js";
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
  /** Free inputs make choices in its monitor, so the negation of `node` is not its opposite. */
  hasPicks?: boolean;
  trail?: Trail;
}

/** How to find, in a trace of a concurrent assertion or cover, the step in which its attempt began. */
export interface Trail {
  /** The name of the word whose bits the other fields count. Absent if none of them is needed. */
  wire: string | undefined;
  forks: Fork[];
  end: number;
  /** The bit that shows the check's own node. */
  found: number;
  /** By how many steps `node` has been delayed behind that bit. */
  lag: number;
  clocks: { name: string; bit: number }[];
}

/** In the order of the source. A label that a loop repeats is numbered: `p#0`, `p#1`. */
export function translateChecks(
  values: Values,
  clocks: Clocks,
): { checks: Check[]; trails: Map<string, Node> } {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const properties = values.netlist.properties
    .filter((each) => isNeeded(each, clocks))
    .sort(
      ({ statement: a }, { statement: b }) =>
        compare(a.instance ?? "", b.instance ?? "") ||
        compare(a.source.file, b.source.file) ||
        a.source.line - b.source.line ||
        a.source.column - b.source.column,
    );
  numberRepeats(new Set(properties.map(({ statement }) => statement)));
  const trails = new Map<string, Node>();
  const checks = properties.map((property): Check => {
    const { flavor, statement, bit, enabled, isFalse, edges, hasPicks, unsampled } = property;
    if (unsampled !== undefined && clocks.isLate(edges)) {
      const message = `With several clocks, kstep does not support a read of ${unsampled} that depends on a local variable.`;
      throw new DesignError(message, statement.source);
    }
    const trail = translateTrail(values, property, trails);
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
      ...(hasPicks && { hasPicks }),
      ...(trail && { trail }),
    };
  });
  return { checks, trails };
}

function isNeeded({ needsStoppedClock, edges }: Property, clocks: Clocks): boolean {
  return (
    !needsStoppedClock || edges.some((edge) => clocks.isLate([edge]) || clocks.isStopped([edge]))
  );
}

/** Adds the monitor's word to `trails`, unless constants decide all of its forks. */
function translateTrail(
  values: Values,
  { flavor, trail }: Property,
  trails: Map<string, Node>,
): Trail | undefined {
  if (!trail) return undefined;
  const { word, end, clocks } = trail;
  const ones = values.out.bits("1").id;
  const forks = trail.forks.map((fork) =>
    "bit" in fork && values.read(word.slice(fork.bit, fork.bit + 1)).id === ones
      ? { ...fork, otherwise: fork.then }
      : fork,
  );
  const isRead = forks.some((fork) => "bit" in fork && fork.then !== fork.otherwise);
  const wire = isRead || flavor === "live" ? values.ownName("attempt") : undefined;
  if (wire !== undefined)
    trails.set(wire, values.read([...word, ...clocks.map(({ tick }) => tick)]));
  const ticks = clocks.map(({ name }, at) => ({ name, bit: word.length + at }));
  return { wire, forks, end, found: word.length - 1, lag: 0, clocks: ticks };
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
