/** A design as one module: cells, and the bits that join them. */
import type { Span } from "../source/statements.js";
import type { SourceLine } from "../types.js";

/** One bit of one wire, or one of the four constants. */
export type Bit = number;
export const [ZERO, ONE, UNKNOWN, FLOATING] = [0, 1, 2, 3];

export interface Named {
  /** The instances that hold it, then its own name. */
  path: string[];
  span: Span | undefined;
}

export interface Wire extends Named {
  /** The designer wrote it. */
  isPublic: boolean;
  /** The variable of a `for` loop, which several blocks often share. */
  isCounter: boolean;
  /** Lowest first, and consecutive. */
  bits: Bit[];
  /** The number of the lowest bit. */
  offset: number;
  /** Only for a port of the top module. */
  direction: string | undefined;
}

export interface Memory extends Named {
  width: number;
  size: number;
  offset: number;
  writes: Cell[];
  inits: Cell[];
}

/** Types, parameters and ports are those of Yosys's cell library. */
export interface Cell {
  type: string;
  instance: string[];
  label?: string;
  /** Counts up as Yosys makes cells, and so through a loop. */
  serial: number;
  span: Span | undefined;
  parameters: Map<string, string>;
  attributes: Map<string, string>;
  inputs: Map<string, Bit[]>;
  output: Bit[];
  memory?: Memory | undefined;
}

export class Netlist {
  readonly wires: Wire[] = [];
  readonly cells: Cell[] = [];
  /** Constants that are assigned to a wire. */
  readonly ties: [Bit, Bit][] = [];
  readonly #parents: Bit[] = [ZERO, ONE, UNKNOWN, FLOATING];
  readonly #owners: (Wire | undefined)[] = [undefined, undefined, undefined, undefined];
  readonly #drivers = new Map<Bit, { cell: Cell; index: number }>();
  /** By bit, until `join` has been called for the last time. Then by net. */
  readonly initial = new Map<Bit, Bit>();

  get size(): number {
    return this.#parents.length;
  }

  newBit(owner?: Wire): Bit {
    this.#owners.push(owner);
    return this.#parents.push(this.size) - 1;
  }

  ownerOf(bit: Bit | undefined): Wire | undefined {
    return bit === undefined ? undefined : this.#owners[bit];
  }

  /** The bit that stands for all that are joined to this one. */
  net(bit: Bit): Bit {
    const parents = this.#parents;
    let root = bit;
    while (parents[root] !== root) root = parents[root] = parents[parents[root] ?? 0] ?? 0;
    return root;
  }

  /** The lower bit stands for both: a constant, or else the one nearest the top module. */
  join(left: Bit, right: Bit): void {
    const nets = [this.net(left), this.net(right)];
    this.#parents[Math.max(...nets)] = Math.min(...nets);
  }

  driverOf(bit: Bit): { cell: Cell; index: number } | undefined {
    return this.#drivers.get(this.net(bit));
  }

  drive(cell: Cell): void {
    for (const [index, bit] of cell.output.entries())
      this.#drivers.set(this.net(bit), { cell, index });
  }

  /** The designer's wire for each net: the first that has it. */
  publicBits(): Map<Bit, Bit> {
    const found = new Map<Bit, Bit>();
    for (const { isPublic, bits } of this.wires) {
      for (const bit of isPublic ? bits : [])
        if (!found.has(this.net(bit))) found.set(this.net(bit), bit);
    }
    return found;
  }

  nameOfBit(bit: Bit | undefined): string {
    const wire = this.ownerOf(bit);
    if (bit === undefined || !wire?.isPublic) return "an unnamed signal";
    const index = wire.offset + bit - (wire.bits[0] ?? 0);
    return nameOf(wire) + (wire.bits.length > 1 ? `[${index}]` : "");
  }
}

export function newCell(type: string, output: Bit[], inputs: [string, Bit[]][] = []): Cell {
  const maps = { parameters: new Map(), attributes: new Map(), inputs: new Map(inputs) };
  return { type, instance: [], serial: 0, span: undefined, output, ...maps };
}

export function nameOf({ path }: Named): string {
  return path.join(".");
}

export function lineOf(thing: { span: Span | undefined } | undefined): SourceLine | undefined {
  return thing?.span && { file: thing.span.file, line: thing.span.line };
}

export function port(cell: Cell, name: string): Bit[] {
  return cell.inputs.get(name) ?? [];
}

export function parameter(cell: Cell, name: string): number {
  return parseInt(cell.parameters.get(name) ?? "0", 2) || 0;
}

/** From Yosys's text for a constant, which has the highest bit first. */
export function constantBits(text: string): Bit[] {
  const known: Record<string, Bit> = { 0: ZERO, 1: ONE, z: FLOATING };
  return Array.from(text, (digit) => known[digit] ?? UNKNOWN).reverse();
}
