/** Literals, clauses and events in the model's own names. */
import type { CoreEvent } from "../bindings.js";
import { KstepError } from "../error.js";
import type { Result, Signal } from "../result.js";
import { type Part, partsOf } from "../shared/proofs.js";
import { perModel, positionName, readNames } from "./names.js";
import { isList } from "./plain-data.js";
import { type Gates, joinBits, nameComparison } from "./word-clauses.js";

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
  nameOwn: (literal: number) => string | undefined = () => undefined,
): string[] {
  const table = literalNames(signals);
  return literals.map((literal) => {
    const name = table.get(literal) ?? nameOwn(literal);
    if (name !== undefined) return name;
    const message = `${literal} is not the literal of an input, a latch or a proof's gate.`;
    throw new KstepError("bad-option", message);
  });
}

/** What a proof has beyond the model's signals. */
interface Definitions {
  gates: Gates;
  cells: ReadonlyMap<number, string>;
}

interface Vocabulary {
  /** Two workers may give their proofs the same literals, so a clause's own proof comes first. */
  byClause: Map<readonly number[], Definitions>;
  all: Definitions;
}

const vocabularies = new WeakMap<object, Vocabulary>();

function define(parts: Part[]): Definitions {
  const gates = parts.flatMap((part) => part.gates);
  return {
    gates: new Map(gates.map(([own, left, right]) => [own, [left, right]])),
    cells: new Map(parts.flatMap((part) => part.arrays?.names ?? [])),
  };
}

function vocabularyOf({ properties = [] }: Partial<Result>): Vocabulary {
  const known = vocabularies.get(properties);
  if (known) return known;
  const parts = partsOf(properties.filter((property) => property.verdict === "safe"));
  const vocabulary: Vocabulary = { byClause: new Map(), all: define(parts) };
  for (const part of parts.filter(({ gates, arrays }) => gates.length > 0 || arrays)) {
    const own = define([part]);
    for (const clause of part.clauses) vocabulary.byClause.set(clause, own);
  }
  vocabularies.set(properties, vocabulary);
  return vocabulary;
}

/**
 * A clause as `!full | count[2]`. It speaks of registers, even where a latch holds the inverse. A
 * gate of one of the result's proofs is `g` and its variable. For a model on words, it also says
 * `count != 5` and `a == b`.
 */
export function formatClause(
  result: Pick<Result, "signals" | "words">,
  clause: readonly number[],
): string {
  if (!isList((result as Partial<Result> | undefined)?.signals) || !isList(clause)) {
    throw new KstepError("bad-option", "formatClause takes a result and a list of literals.");
  }
  const { signals, words } = result;
  const nameOwn = (literal: number): string | undefined => {
    const { byClause, all } = vocabularyOf(result);
    const { gates, cells } = byClause.get(clause) ?? all;
    const nameLeaf = (leaf: number) => literalNames(signals).get(leaf) ?? cells.get(leaf);
    const name = gates.has(literal & ~1) ? `g${literal >> 1}` : cells.get(literal & ~1);
    const comparison = words && nameComparison(signals, gates, literal, nameLeaf);
    return comparison ?? (name && `${literal & 1 ? "!" : ""}${name}`);
  };
  if (!words) return nameLiterals(signals, clause, nameOwn).join(" | ") || "false";
  const sorted = [...clause].sort((left, right) => left - right);
  return joinBits(signals, nameLiterals(signals, sorted, nameOwn)).join(" | ") || "false";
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
