/** Clauses about words: `count != 5` for the bits of a register, and `a == b` for a proof's gate. */
import type { Signal } from "../result.js";
import { perModel } from "./names.js";

/** A proof's gates: each literal, with the two whose conjunction it is. */
export type Gates = ReadonlyMap<number, readonly [number, number]>;

/** Fewer bits of a word read better one by one. */
const MIN_RANGE = 3;
/** Wider values are hexadecimal. */
const MAX_DECIMAL_BITS = 16;

interface Bit {
  word: string;
  position: number;
  negated: boolean;
}

const bitNames = perModel((signals) => new Set(signals.map(({ name }) => name)));

function toBit(name: string): Bit | undefined {
  const [, mark, word, position] = /^(!?)(.+)\[(\d+)\]$/.exec(name) ?? [];
  return word === undefined ? undefined : { word, position: Number(position), negated: !!mark };
}

const follows = (low: Bit | undefined, high: Bit | undefined) =>
  low !== undefined && low.word === high?.word && low.position + 1 === high.position;

/** `x` for all bits of a word, and `x[7:4]` for some. Nothing unless each follows the one before. */
function nameRange(signals: readonly Signal[], bits: (Bit | undefined)[]): string | undefined {
  const [low] = bits;
  if (low === undefined || bits.length < 2) return undefined;
  if (!bits.slice(1).every((bit, at) => follows(bits[at], bit))) return undefined;
  const { word, position } = low;
  const has = (at: number) => bitNames(signals).has(`${word}[${at}]`);
  if (position === 0 && has(0) && !has(bits.length)) return word;
  return bits.length < MIN_RANGE ? undefined : `${word}[${position + bits.length - 1}:${position}]`;
}

/** Joins a clause's literals that are neighbouring bits of one word. */
export function joinBits(signals: readonly Signal[], names: readonly string[]): string[] {
  const runs: string[][] = [];
  for (const name of names) {
    const run = runs.at(-1);
    if (run && follows(toBit(run.at(-1) ?? ""), toBit(name))) run.push(name);
    else runs.push([name]);
  }
  return runs.flatMap((run) => {
    const bits = run.map(toBit);
    const range = nameRange(signals, bits);
    if (range === undefined) return run;
    const value = bits.reduceRight((all, bit) => 2n * all + (bit?.negated ? 1n : 0n), 0n);
    return `${range} != ${bits.length > MAX_DECIMAL_BITS ? `0x${value.toString(16)}` : value}`;
  });
}

/** The two literals of which a gate is the exclusive or. */
function differing(gates: Gates, gate: number): readonly [number, number] | undefined {
  const [one, other] = gates.get(gate)?.map((operand) => gates.get(operand ^ 1)) ?? [];
  if (!one || !other || !one.every((literal) => other.includes(literal ^ 1))) return undefined;
  return one[0] & 1 ? other : one;
}

/** `a == b`, `a == 5` or their opposites, if the literal's gate compares a word bit by bit. */
export function nameComparison(
  signals: readonly Signal[],
  gates: Gates,
  literal: number,
  nameLeaf: (literal: number) => string | undefined,
): string | undefined {
  if (!gates.has(literal & ~1)) return undefined;
  const pairs: [number, number][] = [];
  const leaves: number[] = [];
  const conjuncts = new Set([literal & ~1]);
  for (const conjunct of conjuncts) {
    const operands = conjunct & 1 ? differing(gates, conjunct ^ 1) : gates.get(conjunct);
    if (operands === undefined) leaves.push(conjunct);
    else if (conjunct & 1) pairs.push([Math.min(...operands), Math.max(...operands)]);
    else for (const operand of operands) conjuncts.add(operand);
  }
  const relation = literal & 1 ? " != " : " == ";
  if (pairs.length === 0) {
    leaves.sort((left, right) => left - right);
    const names = leaves.map((leaf) => `${leaf & 1 ? "" : "!"}${nameLeaf(leaf & ~1) ?? ""}`);
    const [term, ...others] = joinBits(signals, names);
    return others.length > 0 ? undefined : term?.replace(" != ", relation);
  }
  if (leaves.length > 0 || pairs.flat().some((bit) => bit & 1)) return undefined;
  pairs.sort(([left], [right]) => left - right);
  const [left, right] = ([0, 1] as const).map((side) =>
    nameRange(
      signals,
      pairs.map((pair) => toBit(nameLeaf(pair[side]) ?? "")),
    ),
  );
  return left && right && left + relation + right;
}
