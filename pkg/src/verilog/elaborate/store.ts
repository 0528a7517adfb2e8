/** What a block has written so far, bit by bit. Branches are run one by one, and then merged. */
import type { Logic } from "../netlist/logic.js";
import type { Bit } from "../netlist/netlist.js";

const MAX_CHAIN = 32;

/** Where writes to one variable go. */
export interface Slot {
  /** Bits of different words never share a multiplexer. */
  wordWidth: number;
  /** What a bit holds where it was not written. */
  unwritten(offset: number): Bit;
  /** It is a local variable whose block has ended. */
  isGone?: boolean;
}

type Bits<Value = Bit> = Map<Slot, Map<number, Value>>;

/** One way through a statement. No two are taken at once, and one is. */
export interface Way {
  isTaken: Bit;
  /** It is taken if this holds and no earlier way is, which may need less logic. */
  isTakenIfFirst: Bit;
  changes: Bits;
}

export class Store {
  readonly #logic: Logic;
  readonly #values: Bits = new Map();
  /** For each open branch, what the bits that it wrote held before. */
  readonly #journals: Bits<Bit | undefined>[] = [];

  constructor(logic: Logic) {
    this.#logic = logic;
  }

  written(slot: Slot): ReadonlyMap<number, Bit> | undefined {
    return this.#values.get(slot);
  }

  read(slot: Slot, offset: number, width: number): Bit[] {
    const values = this.#values.get(slot);
    return Array.from(
      { length: width },
      (_, at) => values?.get(offset + at) ?? slot.unwritten(offset + at),
    );
  }

  write(slot: Slot, offset: number, bits: readonly Bit[]): void {
    const values = entryOf(this.#values, slot);
    const open = this.#journals.at(-1);
    const journal = open && entryOf(open, slot);
    for (const [at, bit] of bits.entries()) {
      if (journal && !journal.has(offset + at)) journal.set(offset + at, values.get(offset + at));
      values.set(offset + at, bit);
    }
  }

  forget(slot: Slot): void {
    slot.isGone = true;
    this.#values.delete(slot);
    this.#journals.at(-1)?.delete(slot);
  }

  /** Starts a branch, and gives its depth. */
  open(): number {
    return this.#journals.push(new Map()) - 1;
  }

  /** All that was written since the branch at that depth began. */
  changesSince(depth: number): Bits {
    const changes: Bits = new Map();
    for (const [slot, offsets] of this.#journals.slice(depth).flatMap((journal) => [...journal])) {
      const changed = entryOf(changes, slot);
      for (const offset of offsets.keys())
        changed.set(offset, this.#values.get(slot)?.get(offset) ?? 0);
    }
    return changes;
  }

  /** Ends the innermost branch, undoes it, and gives what it wrote. */
  close(): Bits {
    const changes = this.changesSince(this.#journals.length - 1);
    for (const [slot, before] of this.#journals.pop() ?? []) {
      const values = entryOf(this.#values, slot);
      for (const [offset, bit] of before) {
        if (bit === undefined) values.delete(offset);
        else values.set(offset, bit);
      }
    }
    return changes;
  }

  merge(ways: Way[]): void {
    const writers: Bits<Way[]> = new Map();
    for (const way of ways) {
      for (const [slot, changed] of way.changes) {
        if (slot.isGone) continue;
        const known = entryOf(writers, slot);
        for (const offset of changed.keys()) {
          if (known.get(offset)?.push(way) === undefined) known.set(offset, [way]);
        }
      }
    }
    for (const [slot, known] of writers) {
      for (const { offset, width, ways: own } of runsOf(slot, known)) {
        const valueIn = ({ changes }: Way) =>
          Array.from({ length: width }, (_, at) => changes.get(slot)?.get(offset + at) ?? 0);
        const last = own.length === ways.length ? own.at(-1) : undefined;
        const choices = (last ? own.slice(0, -1) : own).map((way) => ({
          when: last ? way.isTakenIfFirst : way.isTaken,
          value: valueIn(way),
        }));
        const otherwise = last ? valueIn(last) : this.read(slot, offset, width);
        this.write(slot, offset, firstOf(this.#logic, choices, otherwise));
      }
    }
  }
}

/** A solver takes quadratic time on a long chain of multiplexers, so that becomes a tree. */
function firstOf(logic: Logic, choices: { when: Bit; value: Bit[] }[], otherwise: Bit[]): Bit[] {
  if (choices.length <= MAX_CHAIN)
    return choices.reduceRight((rest, { when, value }) => logic.mux(when, value, rest), otherwise);
  const [early, late] = [choices.slice(0, choices.length >> 1), choices.slice(choices.length >> 1)];
  return logic.mux(
    logic.any(early.map(({ when }) => when)),
    firstOf(logic, early.slice(0, -1), early.at(-1)?.value ?? otherwise),
    firstOf(logic, late, otherwise),
  );
}

function entryOf<Value>(bits: Bits<Value>, slot: Slot): Map<number, Value> {
  let entry = bits.get(slot);
  if (entry === undefined) bits.set(slot, (entry = new Map<number, Value>()));
  return entry;
}

/** Neighbouring bits of one word that the same ways write. */
function runsOf({ wordWidth }: Slot, writers: Map<number, Way[]>) {
  const runs: { offset: number; width: number; ways: Way[] }[] = [];
  for (const [offset, ways] of [...writers].sort(([a], [b]) => a - b)) {
    const run = runs.at(-1);
    const continues =
      run !== undefined &&
      run.offset + run.width === offset &&
      offset % wordWidth !== 0 &&
      run.ways.length === ways.length &&
      run.ways.every((way, at) => way === ways[at]);
    if (continues) run.width++;
    else runs.push({ offset, width: 1, ways });
  }
  return runs;
}
