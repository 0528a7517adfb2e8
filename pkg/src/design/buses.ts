/** Groups a model's one-bit signals into the buses and registers that the designer wrote. */
import type { Signal, Source } from "../result.js";
import {
  INITIAL_PREFIX,
  isGenerated,
  perModel,
  positionName,
  readNames,
  splitBit,
  STARTED_LATCH,
} from "./names.js";

/** Where a bit's value is. A column is a position in `result.signals`, and so in a step. */
export interface BitSource {
  column: number;
  inverted: boolean;
  /** The input that stands in for the latch until the design has started. */
  initialColumn: number | undefined;
}

export interface BusLayout {
  name: string;
  kind: Signal["kind"];
  /** False when the name is a position or was made up by a tool. */
  designed: boolean;
  /** The number of the lowest bit. */
  offset: number;
  /** Lowest first. Synthesis may have removed some. */
  bits: (BitSource | undefined)[];
  source?: Source;
}

export interface Layout {
  buses: BusLayout[];
  startedColumn: number | undefined;
}

interface NamedBit {
  name: string;
  kind: Signal["kind"];
  designed: boolean;
  source: BitSource;
}

/** A few far-apart numbers are not a bus, and must not make one of a billion bits. */
const MAX_WIDTH_PER_BIT = 64;

export const layOut = perModel((signals): Layout => {
  const started = signals.findIndex(({ kind, name }) => kind === "latch" && name === STARTED_LATCH);
  const bits = namedBits(signals).filter(({ source }) => source.column !== started);
  const buses = group(bits).flatMap(toBuses);
  return { buses, startedColumn: started < 0 ? undefined : started };
});

/** One entry for each name of each signal, with `init:` inputs folded into their registers. */
function namedBits(signals: readonly Signal[]): NamedBit[] {
  const names = readNames(signals);
  const initialColumns = new Map<string, number>();
  for (const [column, { kind }] of signals.entries()) {
    for (const { text } of kind === "input" ? (names[column] ?? []) : []) {
      if (text.startsWith(INITIAL_PREFIX)) initialColumns.set(text, column);
    }
  }
  const bits = signals.flatMap((signal, column): NamedBit[] => {
    const { kind } = signal;
    const own = names[column] ?? [];
    const initialColumn = (kind === "latch" ? own : [])
      .map(({ text }) => initialColumns.get(INITIAL_PREFIX + text))
      .find((found) => found !== undefined);
    const shown = own.filter(({ text }, at) => at === 0 || !isGenerated(text));
    if (shown.length === 0) shown.push({ text: positionName(signal), inverted: false });
    return shown.map(({ text, inverted }) => ({
      name: text,
      kind,
      designed: own.length > 0 && !isGenerated(text),
      source: { column, inverted, initialColumn },
    }));
  });
  const folded = new Set(bits.map(({ source }) => source.initialColumn));
  return bits.filter(({ source }) => !folded.has(source.column));
}

interface Group {
  name: string;
  members: Map<number, NamedBit>;
}

function group(bits: NamedBit[]): Group[] {
  const groups: Group[] = [];
  const open = new Map<string, Group>();
  for (const bit of bits) {
    const isCondition = bit.kind === "bad" || bit.kind === "constraint";
    const part = isCondition ? undefined : splitBit(bit.name);
    if (part === undefined) {
      groups.push({ name: bit.name, members: new Map([[0, bit]]) });
      continue;
    }
    // Inner wires complete a bus of which only some bits are latches.
    const kinds = bit.kind === "wire" ? ["latch", "input", "output", "wire"] : [bit.kind];
    let home = kinds
      .map((kind) => open.get(`${kind} ${part.bus}`))
      .find((found) => found !== undefined && !found.members.has(part.bit));
    if (home === undefined) {
      home = { name: part.bus, members: new Map() };
      open.set(`${bit.kind} ${part.bus}`, home);
      groups.push(home);
    }
    home.members.set(part.bit, bit);
  }
  return groups;
}

function toBuses({ name, members }: Group): BusLayout[] {
  const numbers = [...members.keys()].sort((left, right) => left - right);
  const offset = numbers[0] ?? 0;
  const width = (numbers.at(-1) ?? 0) - offset + 1;
  const singles = [...members.values()].map(({ source, ...bit }) => ({
    ...bit,
    offset: 0,
    bits: [source],
  }));
  const [first] = singles;
  if (first === undefined || width === 1 || width > MAX_WIDTH_PER_BIT * members.size)
    return singles;
  const bits = Array.from({ length: width }, (_, at) => members.get(offset + at)?.source);
  return [{ ...first, name, offset, bits }];
}
