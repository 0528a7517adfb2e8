/** Checks the shape of the `hints` option, which may have spent years in storage. */
import { KstepError } from "../error.js";
import type { Result, Signal } from "../result.js";
import { asText, isCount, isList, isListOf, isRecord, isText } from "./plain-data.js";

/** Each literal is a register's name, with `!` before it for its negation, or an AIGER literal. */
export type UserClause = readonly (string | number)[];

type Hint = Result | { clauses: readonly UserClause[] } | string | Uint8Array | null | undefined;

/** An earlier result, clauses of your own, the JSON of either, or several of these. */
export type Hints = Hint | readonly Hint[];

export interface EarlierResult {
  signals: Signal[];
  clauses: number[][];
  /** The steps of each failure. */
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

function readResult({ version, signals, properties }: Record<string, unknown>): EarlierResult {
  if (version !== 1) {
    throw badHints(
      `The result in the hints has version ${JSON.stringify(version)}. This release reads version 1.`,
    );
  }
  const damaged = (part: string) => badHints(`The result in the hints has damaged ${part}.`);
  if (!isListOf(signals, isSignal)) throw damaged("signals");
  if (!isListOf(properties, isRecord)) throw damaged("properties");
  const proofs: number[][][] = [];
  const traces: string[][] = [];
  for (const { verdict, proof, trace } of properties) {
    if (verdict === "safe") {
      if (!isRecord(proof) || !isListOf(proof.clauses, isClause)) throw damaged("proofs");
      proofs.push(proof.clauses);
    } else if (verdict === "unsafe") {
      if (!isRecord(trace) || !isListOf(trace.steps, isText)) throw damaged("traces");
      traces.push(trace.steps);
    }
  }
  return { signals, clauses: proofs.flat(), traces };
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
