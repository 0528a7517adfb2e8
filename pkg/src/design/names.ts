/**
 * What a signal's name means. Names follow Yosys's symbol tables, whether they come from one or
 * from a map: `x[3]` is a bit of a bus, `!x` the inverse of `x`, and `init:x` its first value.
 */
import type { Signal } from "../result.js";

export const INITIAL_PREFIX = "init:";

/** Under `-zinit`, the latch that is 0 in step 0 only. The name is Yosys's word for it. */
export const STARTED_LATCH = "$ninitff";

export interface Name {
  /** Without the mark of inversion. */
  text: string;
  inverted: boolean;
}

const VERILOG_NAME = /^(!|init:)?[A-Za-z_][\w$.[\]]*$/;

/** The names of each signal, the preferred one first. */
export function readNames(signals: readonly Signal[]): Name[][] {
  const listsAliases = symbolsListAliases(signals);
  return signals.map(({ kind, name, aliases = [] }) => {
    if (name === undefined || name === "") return [];
    const words = listsAliases && isNet(kind) ? byPreference(name.split(" ")) : [name];
    return [...words, ...aliases].map((word) =>
      kind === "latch" && word.length > 1 && word.startsWith("!")
        ? { text: word.slice(1), inverted: true }
        : { text: word, inverted: false },
    );
  });
}

function isNet(kind: Signal["kind"]): boolean {
  return kind === "input" || kind === "latch" || kind === "output";
}

/**
 * Yosys writes all the names of a net on one line, sorted, while other tools put spaces in a single
 * name. A model is read in Yosys's way only when every such line fits it, and one looks like no prose:
 * it has one of Yosys's marks, or a word that is another signal's whole name.
 */
function symbolsListAliases(signals: readonly Signal[]): boolean {
  const lists = signals.flatMap(({ kind, name }) =>
    isNet(kind) && name?.includes(" ") ? [name.split(" ")] : [],
  );
  const fits = (words: string[]) =>
    words.every((word, at) => VERILOG_NAME.test(word) && (words[at - 1] ?? "") < word);
  const whole = new Set(signals.map(({ name }) => name));
  const isNoProse = (word: string) => /[.[!:]/.test(word) || whole.has(word);
  return lists.every(fits) && lists.some((words) => words.some(isNoProse));
}

/** True for a name that a tool made up. Such names change from one edit to the next. */
export function isGenerated(name: string): boolean {
  return /(^(!|init:)?|\.)(\$|_witness_\.)/.test(name);
}

/** The designer's names before generated ones, and those nearer the top module first. */
export function byPreference(names: readonly string[]): string[] {
  const depth = (name: string) => name.split(".").length;
  return [...names].sort(
    (left, right) =>
      Number(isGenerated(left)) - Number(isGenerated(right)) || depth(left) - depth(right),
  );
}

export function splitBit(name: string): { bus: string; bit: number } | undefined {
  const match = /\[(0|-?[1-9]\d{0,8})\]$/.exec(name);
  if (match === null || match.index === 0) return undefined;
  return { bus: name.slice(0, match.index), bit: Number(match[1]) };
}

/** `["\\core", "\\mem", "\\[3]"]` is `core.mem[3]`, as in a `.aim` file. */
export function joinPath(path: string[]): string {
  return path
    .map((part) => part.replace(/^\\/, ""))
    .map((part, at) => (at === 0 || /^\[\d+\]$/.test(part) ? part : `.${part}`))
    .join("");
}

/** How AIGER itself refers to a signal: `i0`, `l3`, `b1`. */
export function positionName({ kind, index }: { kind: string; index: number }): string {
  return `${kind.charAt(0)}${index}`;
}

/** Makes `compute` run once for each list of signals, which callers pass again and again. */
export function perModel<T>(compute: (signals: readonly Signal[]) => T): typeof compute {
  const known = new WeakMap<readonly Signal[], T>();
  return (signals) => {
    const value = known.get(signals) ?? compute(signals);
    known.set(signals, value);
    return value;
  };
}
