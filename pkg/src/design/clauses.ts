/** Literals, clauses and events in the model's own names. */
import type { CoreEvent } from "../bindings.js";
import { KstepError } from "../error.js";
import type { Result, Signal } from "../result.js";
import { partsOf } from "../shared/proofs.js";
import { perModel, positionName, readNames } from "./names.js";
import { isList } from "./plain-data.js";

/** One step of a run. An event that has a `cube` or a `clause` also has it by name. */
export type StepEvent = CoreEvent & {
  /** One for each literal of the cube or clause: `"x"` or `"!x"`. */
  names?: string[];
  /** The cube as `x & !y`, or the clause as `!x | y`. */
  text?: string;
};

const literalNames = perModel((signals) => {
  const names = readNames(signals);
  const variables = signals.flatMap((signal, at) => {
    if (signal.kind !== "input" && signal.kind !== "latch") return [];
    return [{ signal, ...(names[at]?.[0] ?? { text: positionName(signal), inverted: false }) }];
  });
  const uses = new Map<string, number>();
  for (const { text } of variables) uses.set(text, (uses.get(text) ?? 0) + 1);

  const table = new Map<unknown, string>([
    [0, "false"],
    [1, "true"],
  ]);
  for (const { signal, text, inverted } of variables) {
    const distinct = uses.get(text) === 1 ? text : `${text} (${positionName(signal)})`;
    table.set(signal.literal, inverted ? `!${distinct}` : distinct);
    table.set(signal.literal + 1, inverted ? distinct : `!${distinct}`);
  }
  return table;
});

function nameLiterals(
  signals: readonly Signal[],
  literals: readonly number[],
  isGate: (literal: number) => boolean = () => false,
): string[] {
  const table = literalNames(signals);
  return literals.map((literal) => {
    const name = table.get(literal);
    if (name !== undefined) return name;
    if (isGate(literal & ~1)) return `${literal & 1 ? "!" : ""}g${literal >> 1}`;
    const message = `${literal} is not the literal of an input, a latch or a proof's gate.`;
    throw new KstepError("bad-option", message);
  });
}

const gateLiterals = new WeakMap<object, Set<number>>();

function isProofGate({ properties = [] }: Partial<Result>, literal: number): boolean {
  const proved = () => properties.filter((property) => property.verdict === "safe");
  const gates =
    gateLiterals.get(properties) ??
    new Set(partsOf(proved()).flatMap((part) => part.gates.map(([own]) => own)));
  gateLiterals.set(properties, gates);
  return gates.has(literal);
}

/**
 * A clause as `!full | count[2]`. It speaks of registers, even where a latch holds the inverse. A
 * gate of one of the result's proofs is `g` and its variable.
 */
export function formatClause(result: Pick<Result, "signals">, clause: readonly number[]): string {
  if (!isList((result as Partial<Result> | undefined)?.signals) || !isList(clause)) {
    throw new KstepError("bad-option", "formatClause takes a result and a list of literals.");
  }
  return (
    nameLiterals(result.signals, clause, (literal) => isProofGate(result, literal)).join(" | ") ||
    "false"
  );
}

export function nameEvent(event: CoreEvent, signals: readonly Signal[]): StepEvent {
  if ("cube" in event) {
    const names = nameLiterals(signals, event.cube);
    return { ...event, names, text: names.join(" & ") || "true" };
  }
  if ("clause" in event) {
    const names = nameLiterals(signals, event.clause);
    return { ...event, names, text: names.join(" | ") || "false" };
  }
  return event;
}
