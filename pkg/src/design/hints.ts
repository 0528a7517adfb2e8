/**
 * Restates hints in the present model's literals. Nothing here has to be right: the core proves
 * every clause again and replays every trace, so a poor match costs only time.
 */
import type { Stimulus } from "../bindings.js";
import type { Signal, Warning } from "../result.js";
import { without } from "../shared/lazy.js";
import type { Part } from "../shared/proofs.js";
import type { WireProof } from "../wire.js";
import { matchSignals, namedOfKind, type Match } from "./matching.js";
import { perModel, positionName } from "./names.js";
import { isCount } from "./plain-data.js";
import { readHints, type EarlierResult, type Hints } from "./read-hints.js";

export type { Hints };

const MAX_HINTED_DEPTH = 2 ** 16;

export interface TranslatedHints {
  proofs: WireProof[];
  /** As they were: they name signals by their places. */
  liveness: EarlierResult["liveness"];
  lemmas: number[][];
  /** One for each of the user's clauses. One that is not about this model's latches is empty. */
  claims: number[][];
  traces: Stimulus[];
}

export function translateHints(hints: Hints, signals: readonly Signal[]): TranslatedHints {
  const { results, clauses } = readHints(hints);
  const carried = results.map((result) => carryOver(result, signals));
  // Properties often share their proof, or their trace.
  return {
    proofs: distinct(carried.flatMap(({ proofs }) => proofs)),
    liveness: results.flatMap(({ liveness }) => liveness),
    lemmas: distinct(carried.flatMap(({ lemmas }) => lemmas)),
    claims: clauses.map((clause) => translateClause(clause, userLiterals(signals)) ?? []),
    traces: distinct(carried.flatMap(({ traces }) => traces)),
  };
}

/** Tells the user about their clauses at the positions `unproved`, and why. */
export function claimWarnings(
  hints: Hints,
  unproved: readonly number[],
  signals: readonly Signal[],
): Warning[] {
  const positions = new Set(unproved);
  return readHints(hints).clauses.flatMap((given, at) => {
    const clause = [...given];
    const subject = `Clause ${at} of the hints (${clause.join(" | ")})`;
    const stranger = clause.find((literal) => !userLiterals(signals).has(literal));
    if (stranger !== undefined) {
      const message = `${subject} was not used: ${JSON.stringify(stranger)} does not stand for exactly one latch.`;
      return [{ code: "hint-unmatched", message, clause }];
    }
    if (!positions.has(at)) return [];
    const message = `${subject} was not used: it is false, or not inductive with the other hints.`;
    return [{ code: "hint-unproved", message, clause }];
  });
}

function distinct<T>(items: T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

function translateClause<T>(clause: readonly T[], table: Map<T, number>): number[] | undefined {
  const literals = clause.flatMap((literal) => table.get(literal) ?? []);
  if (literals.length < clause.length) return undefined;
  return [...new Set(literals)].sort((left, right) => left - right);
}

/** Every way to write a latch's literal: its number, its position, and each unambiguous name. */
const userLiterals = perModel((signals) => {
  const latches = namedOfKind(signals, "latch");
  const table = new Map<string | number, number>();
  const owners = new Map<string, Set<number>>();
  const define = (name: string, literal: number) => {
    table.set(name, literal).set(`!${name}`, literal ^ 1);
  };
  for (const { signal, names } of latches) {
    const { literal } = signal;
    table.set(literal, literal).set(literal + 1, literal + 1);
    define(positionName(signal), literal);
    for (const { text, inverted } of names) {
      owners.set(text, (owners.get(text) ?? new Set<number>()).add(literal + Number(inverted)));
      define(`${text} (${positionName(signal)})`, literal + Number(inverted));
    }
  }
  for (const [name, [literal, rival]] of owners) {
    if (literal !== undefined && rival === undefined) define(name, literal);
  }
  return table;
});

function carryOver(
  earlier: EarlierResult,
  signals: readonly Signal[],
): Omit<TranslatedHints, "claims" | "liveness"> {
  const pair = (kind: "input" | "latch") => {
    const before = namedOfKind(earlier.signals, kind);
    const now = namedOfKind(signals, kind);
    return { before, count: now.length, matches: matchSignals(before, now) };
  };
  const inputs = pair("input");
  const latches = pair("latch");

  const literals = new Map([0, 1].map((constant) => [constant, constant]));
  for (const { before, matches } of [inputs, latches]) {
    for (const [at, { signal }] of before.entries()) {
      const match = matches[at];
      if (match === undefined) continue;
      const literal = match.signal.literal + Number(match.inverted);
      literals.set(signal.literal, literal).set(signal.literal + 1, literal ^ 1);
    }
  }
  const firstUnused = signals.reduce((most, { literal }) => Math.max(most, literal | 1), 1) + 1;
  const proofs = earlier.proofs.map((part) => carryProof(part, literals, firstUnused));
  const learnt = [...earlier.proofs.flatMap(({ clauses }) => clauses), ...earlier.lemmas];
  const lemmas = carryClauses(learnt, literals);
  // Some of an undecided search's lemmas are invariants already.
  if (earlier.lemmas.length > 0) {
    const clauses = carryClauses(earlier.lemmas, literals);
    proofs.push({ properties: [], gates: [], clauses, depth: 1, exceptInitial: false });
  }

  const traces = earlier.traces
    .filter((steps) => steps.length > 0)
    .map((steps) => ({
      initial: carryValues(steps[0]?.slice(inputs.before.length) ?? "", latches),
      inputs: steps.map((row) => carryValues(row, inputs)),
    }));
  return { proofs, lemmas, traces };
}

/** Keeps what is about signals that are still there. */
function carryProof(part: Part, leaves: Map<number, number>, firstUnused: number): WireProof {
  const depth = isCount(part.depth) ? Math.min(part.depth, MAX_HINTED_DEPTH) : 1;
  // It names cells and states by their places in the model, so it is tried as it is.
  if (part.arrays || part.terms) return { ...without(part, ["leansOn"]), depth };
  const literals = part.gates.length > 0 ? new Map(leaves) : leaves;
  const gates: WireProof["gates"] = [];
  for (const [literal, ...operands] of part.gates) {
    const [left, right] = operands.map((operand) => literals.get(operand));
    if (left === undefined || right === undefined) continue;
    const own = firstUnused + 2 * gates.length;
    gates.push([own, left, right]);
    literals.set(literal, own).set(literal + 1, own + 1);
  }
  const clauses = carryClauses(part.clauses, literals);
  return { properties: [], gates, clauses, depth, exceptInitial: false };
}

function carryClauses(clauses: number[][], literals: Map<number, number>): number[][] {
  const carried = clauses.map((clause) => translateClause(clause, literals) ?? []);
  return carried.filter((clause) => clause.length > 0);
}

/** Signals that are new get a 0. */
function carryValues(
  row: string,
  { count, matches }: { count: number; matches: (Match | undefined)[] },
): string {
  const values = new Array<string>(count).fill("0");
  for (const [at, match] of matches.entries()) {
    if (match && (row[at] === "1") !== match.inverted) values[match.signal.index] = "1";
  }
  return values.join("");
}
