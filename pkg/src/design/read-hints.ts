/** Checks the shape of the `hints` option, which may have spent years in storage. */
import { KstepError } from "../error.js";
import type { Proof, Result, Signal, Trace } from "../result.js";
import { livenessOf } from "../shared/liveness.js";
import { type PackedResult, unpackResult } from "../shared/pack.js";
import { type Part, partsOf } from "../shared/proofs.js";
import { lengthOf, sharedTraceOf } from "../shared/traces.js";
import type { Label, WireLiveness } from "../wire.js";
import { asText, isCount, isList, isListOf, isRecord, isText } from "./plain-data.js";

/** Each literal is a register's name, with `!` before it for its negation, or an AIGER literal. */
export type UserClause = readonly (string | number)[];

type Hint =
  | Result
  | PackedResult
  | { clauses: readonly UserClause[] }
  | string
  | Uint8Array
  | null
  | undefined;

/** An earlier result, clauses of your own, the JSON of either, or several of these. */
export type Hints = Hint | readonly Hint[];

export interface EarlierResult {
  signals: Signal[];
  proofs: Part[];
  /** The proofs of justice properties. */
  liveness: [Label, WireLiveness][];
  /** Those of the undecided properties. */
  lemmas: number[][];
  /** The steps of each run that failed. */
  traces: string[][];
}

export interface ReadHints {
  results: EarlierResult[];
  clauses: UserClause[];
}

export function readHints(hints: Hints): ReadHints {
  const given = [hints as unknown].flat().flatMap(parseIfText);
  const results: EarlierResult[] = [];
  const clauses: UserClause[][] = [];
  for (const hint of given) {
    if (hint === undefined || hint === null) continue;
    if (isRecord(hint) && "version" in hint) results.push(readResult(hint));
    else if (isRecord(hint) && "clauses" in hint) clauses.push(readClauses(hint.clauses));
    else throw badHints("A hint must be an earlier result, or { clauses: [[...], ...] }.");
  }
  return { results, clauses: clauses.flat() };
}

function badHints(message: string): KstepError {
  return new KstepError("bad-hints", message);
}

function parseIfText(hint: unknown): unknown[] {
  const text = asText(hint);
  if (text === undefined) return [hint];
  try {
    return [JSON.parse(text) as unknown].flat();
  } catch (cause) {
    throw new KstepError("bad-hints", `The hints are not valid JSON: ${String(cause)}`, { cause });
  }
}

function readClauses(clauses: unknown): UserClause[] {
  if (!isList(clauses)) throw badHints("The clauses in the hints must be a list of lists.");
  return clauses.map((clause, at) => {
    if (isListOf(clause, (literal) => isText(literal) || isCount(literal))) return clause;
    throw badHints(`Clause ${at} of the hints must be a list of names or AIGER literals.`);
  });
}

function readResult(stored: Record<string, unknown>): EarlierResult {
  const { version } = stored;
  if (version !== 1 && version !== 2) {
    throw badHints(
      `The result in the hints has version ${JSON.stringify(version)}. This release reads versions 1 and 2.`,
    );
  }
  const damaged = (part: string) => badHints(`The result in the hints has damaged ${part}.`);
  const { signals, properties, covers = [] } = version === 1 ? stored : unpack(stored);
  if (!isListOf(signals, isSignal)) throw damaged("signals");
  if (!isListOf(properties, isRecord)) throw damaged("properties");
  if (!isListOf(covers, isRecord)) throw damaged("covers");
  const proved: { index: number; proof: Proof }[] = [];
  const liveness: [Label, WireLiveness][] = [];
  const lemmas: number[][][] = [];
  // Of the traces that share a run, the longest has all the others.
  const traces = new Map<object, Trace>();
  for (const { kind, index, verdict, proof, trace, lemmas: learnt = [] } of [
    ...properties,
    ...covers,
  ]) {
    if (verdict === "safe") {
      if (!isRecord(proof)) throw damaged("proofs");
      proved.push({ index: 0, proof: proof as unknown as Proof });
      if (kind !== "justice") continue;
      const whole = livenessOf(proof as unknown as Proof);
      if (!whole || !isCount(index) || index >= 2 ** 32) throw damaged("proofs");
      liveness.push([`j${index}`, whole]);
    } else if (verdict === "unsafe") {
      if (!isTrace(trace)) throw damaged("traces");
      const run = sharedTraceOf(trace)?.run ?? trace;
      if (lengthOf(trace) >= lengthOf(traces.get(run) ?? trace)) traces.set(run, trace);
    } else {
      if (!isListOf(learnt, isClause)) throw damaged("lemmas");
      lemmas.push(learnt);
    }
  }
  const proofs = partsOf(proved);
  const isWhole = ({ clauses, gates }: Part) =>
    isListOf(clauses, isClause) && isListOf(gates, isClause);
  if (!proofs.every(isWhole)) throw damaged("proofs");
  return {
    signals,
    proofs,
    liveness,
    lemmas: lemmas.flat(),
    traces: [...traces.values()].map(({ steps }) => steps),
  };
}

function unpack(stored: object): Record<string, unknown> {
  try {
    return { ...unpackResult(stored as PackedResult) };
  } catch (cause) {
    throw new KstepError("bad-hints", "The result in the hints is no whole one of version 2.", {
      cause,
    });
  }
}

function isTrace(value: unknown): value is Trace {
  return isRecord(value) && (sharedTraceOf(value) !== undefined || isListOf(value.steps, isText));
}

function isClause(value: unknown): value is number[] {
  return isListOf(value, isCount);
}

function isSignal(value: unknown): value is Signal {
  return (
    isRecord(value) &&
    isText(value.kind) &&
    isCount(value.literal) &&
    (value.name === undefined || isText(value.name)) &&
    (value.aliases === undefined || isListOf(value.aliases, isText))
  );
}
