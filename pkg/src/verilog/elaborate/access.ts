/** How one run of a block reads and writes variables. */
import { ONE, UNKNOWN, type Bit } from "../netlist/netlist.js";
import type { Type } from "../slang/types.js";
import type { Design, Signal } from "./design.js";
import { Store, type Slot } from "./store.js";

/** Some bits that an expression names. Offsets count from the lowest. */
export interface Place {
  width: number;
  read(offset: number, width: number): Bit[];
  /** What the bits keep if they are not written. Absent where that is what they read. */
  kept?(offset: number, width: number, isNonBlocking: boolean): Bit[];
  write(offset: number, bits: Bit[], enable: Bit, isNonBlocking: boolean): void;
}

/**
 * What a variable reads as before the block has written it: its wire, or its initial value so far.
 * A `"combinational"` block holds what it does not write in a latch.
 */
export type Mode = "combinational" | "clocked" | "initial";

/** The bits of one signal that a block has written, by offset. */
export interface Outcome {
  signal: Signal;
  values: Map<number, Bit>;
  /** Those written by a blocking assignment. */
  blocking: ReadonlyMap<number, Bit>;
  /** Stand-ins for what a latch holds, which the caller must connect. */
  latched: Map<number, Bit>;
}

interface Slots {
  blocking: Slot;
  pending: Slot;
  latched: Map<number, Bit>;
  /** Stand-ins for the value after all blocking assignments, which the others start from. */
  settled: Map<number, Bit>;
}

export class Access {
  readonly store: Store;
  /** The bits of wires that were read, in the order of their first reading. */
  readonly reads = new Map<Bit, Signal>();
  /** Bits of wires that read as others in this run. */
  readonly forced = new Map<Bit, Bit>();
  /** Reads see the wires, as `$past` does, and not what the block has written. */
  isSampling = false;
  readonly #design: Design;
  readonly #mode: Mode;
  readonly #slots = new Map<Signal, Slots>();
  #names: Set<string> | undefined;

  constructor(design: Design, mode: Mode) {
    this.#design = design;
    this.#mode = mode;
    this.store = new Store(design.logic);
  }

  /** Gives the names of the variables that some work reads. */
  watch(work: () => void): Set<string> {
    const [outer, names] = [this.#names, new Set<string>()];
    this.#names = names;
    work();
    this.#names = outer;
    for (const name of names) outer?.add(name);
    return names;
  }

  /** A memory is read by its ports, which only say so here. */
  noteRead(signal: Signal): void {
    this.reads.set(signal.bits[0] ?? UNKNOWN, signal);
    this.#names?.add(signal.name);
  }

  placeOf(signal: Signal): Place {
    const slotFor = (isNonBlocking: boolean) =>
      this.#slotsOf(signal)[isNonBlocking ? "pending" : "blocking"];
    return {
      width: signal.type.width,
      read: (offset, width) => this.#read(signal, offset, width),
      kept: (offset, width, isNonBlocking) =>
        this.store.read(slotFor(isNonBlocking), offset, width),
      write: (offset, bits, enable, isNonBlocking) =>
        this.#write(slotFor(isNonBlocking), offset, bits, enable),
    };
  }

  /** A variable that lives until `release`. */
  newLocal(type: Type, value: Bit[]): Place & { release(): void } {
    const slot: Slot = {
      wordWidth: wordWidthOf(type),
      unwritten: (offset) => value[offset] ?? UNKNOWN,
    };
    return {
      width: value.length,
      read: (offset, width) => this.store.read(slot, offset, width),
      write: (offset, bits, enable, isNonBlocking) => {
        if (isNonBlocking)
          throw this.#design.unsupported("a non-blocking assignment to a variable of a task");
        this.#write(slot, offset, bits, enable);
      },
      release: () => this.store.forget(slot),
    };
  }

  #read(signal: Signal, offset: number, width: number): Bit[] {
    const slots = this.isSampling && !signal.isCounter ? undefined : this.#slots.get(signal);
    const written = slots && this.store.written(slots.blocking);
    const bits = new Array<Bit>(width);
    for (let at = 0; at < width; at++)
      bits[at] = written?.get(offset + at) ?? this.#outside(signal, offset + at);
    if (this.#names && !signal.isCounter) {
      for (const bit of signal.bits.slice(offset, offset + width))
        this.#names.add(this.#design.netlist.ownerOf(bit)?.variable.name ?? signal.name);
    }
    return bits;
  }

  #outside(signal: Signal, offset: number): Bit {
    const initial = this.#mode === "initial" ? signal.initial.get(offset) : undefined;
    if (initial !== undefined || signal.memory) return initial ?? UNKNOWN;
    const bit = signal.bits[offset] ?? UNKNOWN;
    if (this.isSampling) return bit;
    this.reads.set(bit, signal);
    return this.forced.get(bit) ?? bit;
  }

  #write(slot: Slot, offset: number, bits: Bit[], enable: Bit): void {
    const { logic } = this.#design;
    const value =
      enable === ONE ? bits : logic.mux(enable, bits, this.store.read(slot, offset, bits.length));
    this.store.write(slot, offset, value);
  }

  #slotsOf(signal: Signal): Slots {
    const known = this.#slots.get(signal);
    if (known) return known;
    const [latched, settled] = [new Map<number, Bit>(), new Map<number, Bit>()];
    const standIn = (bits: Map<number, Bit>, offset: number) => {
      if (!bits.has(offset)) bits.set(offset, this.#design.netlist.newBits(1)[0] ?? UNKNOWN);
      return bits.get(offset) ?? UNKNOWN;
    };
    const unwritten = (offset: number) => {
      if (this.#mode === "combinational") return standIn(latched, offset);
      const bit = signal.bits[offset] ?? UNKNOWN;
      if (this.#mode === "initial" || signal.memory) return signal.initial.get(offset) ?? UNKNOWN;
      return this.forced.get(bit) ?? bit;
    };
    const wordWidth = wordWidthOf(signal.type);
    const pending = { wordWidth, unwritten: (offset: number) => standIn(settled, offset) };
    const slots = { blocking: { wordWidth, unwritten }, pending, latched, settled };
    this.#slots.set(signal, slots);
    return slots;
  }

  /** Ends the run. */
  finish(): Outcome[] {
    return [...this.#slots].map(([signal, slots]) => {
      for (const [offset, bit] of slots.settled)
        this.#design.netlist.alias(bit, this.store.read(slots.blocking, offset, 1)[0] ?? UNKNOWN);
      const blocking = this.store.written(slots.blocking) ?? new Map<number, Bit>();
      const values = new Map([...blocking, ...(this.store.written(slots.pending) ?? [])]);
      return { signal, values, blocking, latched: slots.latched };
    });
  }
}

function wordWidthOf(type: Type): number {
  return type.isPacked || type.element === undefined ? type.width : wordWidthOf(type.element);
}
