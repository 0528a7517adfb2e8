/** A design as one module: cells, and the bits that join them. */
import { DesignError } from "../design-error.js";
import type { Fork } from "../sva/trail.js";
import type { SourcePlace, Statement, Variable } from "../types.js";

/** One bit of a wire or of a cell's output, or one of the four constants. */
export type Bit = number;
export const [ZERO, ONE, UNKNOWN, FLOATING] = [0, 1, 2, 3];

const MAX_BITS = 2 ** 24;

export interface Edge {
  bit: Bit;
  rising: boolean;
}

/** A packed variable or net, or one element of an unpacked one. */
export interface Wire {
  variable: Variable;
  /** Lowest first, and consecutive. */
  bits: Bit[];
  /** Only for a port of the top module. */
  direction: "input" | "output" | "inout" | undefined;
  isNet: boolean;
  /** What a bit holds for ever if nothing drives it. */
  initial: (Bit | undefined)[];
  /** It is the counter of a loop, or a temporary that several blocks share. */
  isHidden: boolean;
}

/** A write to some bits of one word. */
export interface MemoryWrite {
  /** The same for the writes of one block. */
  block: object;
  edges: Edge[];
  enable: Bit;
  address: Bit[];
  offset: number;
  data: Bit[];
}

/** An array whose words have their addresses as indices. Its users keep within `low` to `high`. */
export interface Memory {
  name: string;
  /** It has the type of one word. Absent for a memory of our own. */
  variable: Variable | undefined;
  width: number;
  low: number;
  high: number;
  /** By address. */
  initial: Map<number, Bit[]>;
  /** Of two in one block the later wins, and of two in different blocks either. */
  writes: MemoryWrite[];
}

/** These are BTOR2's, with operands of the widths that it asks for. */
export type Operator =
  | ("not" | "and" | "or" | "xor" | "ite" | "redand" | "redor" | "redxor")
  | ("add" | "sub" | "mul" | "udiv" | "sdiv" | "urem" | "srem")
  | ("sll" | "srl" | "sra" | "eq" | "ult" | "slt");

export type CellKind =
  | Operator
  /** Any 0 or 1 in each step. */
  | "input"
  /** Any 0 or 1, the same in each step. */
  | "constant"
  /** Its input, with one value for each x or z in it, however often it is read. */
  | "buffer"
  /** Its input in the step before. */
  | "state"
  /** Its input at the last of its edges. Between them it keeps its second input, if it has one. */
  | "register"
  /** Whether one of its edges comes in this step. */
  | "tick"
  /** Its input as a block that its edges trigger sees it. */
  | "sampled"
  /** The word of its memory at an address. */
  | "read"
  /** For each bit of its input, whether a simulator has x or z there, and whether it has z. */
  | "unknown"
  | "floating"
  /** A variable that several blocks write, which is a fault only if something reads it. */
  | "conflict";

export interface Cell {
  kind: CellKind;
  inputs: Bit[][];
  output: Bit[];
  source: SourcePlace | undefined;
  /** What to call an input, a state or a register that is no wire of the designer's. */
  name?: string;
  /** The wire whose value a state or a register holds. */
  wire?: Wire;
  /** An x is any value. */
  initial?: Bit[];
  edges?: Edge[];
  memory?: Memory;
}

/** An assertion, an assumption or a cover, as one bit. One statement may give several. */
export interface Property {
  flavor: "assert" | "assume" | "cover" | "live" | "fair";
  /** Shared by the properties of one statement. Its `name` is not yet numbered. */
  statement: Statement;
  /** Its bad state, constraint, justice or fairness condition. */
  bit: Bit;
  /** When it applies, or for liveness that it has applied. */
  enabled: Bit;
  /** It is `assert (0)`, which says that its branch is never taken. */
  isFalse: boolean;
  /** The edges at which it is checked, if any. */
  edges: Edge[];
  /** It can matter only on a run in which its clock stops, so one clock does without it. */
  needsStoppedClock?: boolean;
  /** Free inputs make choices in its monitor, so the negation of `bit` is not its opposite. */
  hasPicks?: boolean;
  /** A signal that its monitor reads after the edge, which is right under one clock only. */
  unsampled?: string;
  /** For a concurrent assertion or cover: the bits that tell where an attempt began, and its ticks. */
  trail?: { word: Bit[]; forks: Fork[]; end: number; clocks: { name: string; tick: Bit }[] };
}

/** The bits of the netlist that the model needs for a property. */
export function bitsOf({ bit, enabled, trail }: Property): Bit[] {
  return [bit, enabled, ...(trail?.word ?? []), ...(trail?.clocks ?? []).map(({ tick }) => tick)];
}

/** What one block or assignment gives to one bit of a wire. */
export interface Driver {
  target: Bit;
  value: Bit;
  source: SourcePlace | undefined;
  /** It is a blocking assignment, so the variable may be a temporary that blocks share. */
  mayShare: boolean;
}

export class Netlist {
  readonly wires: Wire[] = [];
  readonly cells: Cell[] = [];
  readonly drivers: Driver[] = [];
  readonly properties: Property[] = [];
  /** The edges that reset or load registers asynchronously. */
  readonly resets: Edge[] = [];
  /** The bits whose drivers combine otherwise than a plain wire's, each with a type such as "wand". */
  readonly netTypes: [Bit, string][] = [];
  /** Bits of which every step is an edge. */
  readonly globalClocks: Bit[] = [];
  /** The place in the source that new cells come from. */
  here: SourcePlace | undefined;
  readonly #parents: Bit[] = [ZERO, ONE, UNKNOWN, FLOATING];
  readonly #owners: (Wire | undefined)[] = [undefined, undefined, undefined, undefined];
  readonly #cells: (Cell | undefined)[] = [undefined, undefined, undefined, undefined];

  /** Refuses a value before it is made, if it alone would be too large. */
  requireRoom(width: number): void {
    if (this.#parents.length + width <= MAX_BITS) return;
    const message = `The design is too large: its wires and logic are past the limit of ${MAX_BITS} bits.`;
    throw new DesignError(message, this.here).withCode("too-large");
  }

  newBits(width: number, owner?: Wire): Bit[] {
    this.requireRoom(width);
    const bits = new Array<Bit>(width);
    for (let at = 0; at < width; at++) {
      this.#parents.push((bits[at] = this.#parents.length));
      this.#owners.push(owner);
      this.#cells.push(undefined);
    }
    return bits;
  }

  /** `output` is consecutive, and nothing else drives it. */
  addCell(kind: CellKind, inputs: Bit[][], output: number | Bit[], details?: Partial<Cell>): Cell {
    const bits = typeof output === "number" ? this.newBits(output) : output;
    const cell: Cell = { kind, inputs, output: bits, source: this.here, ...details };
    this.cells.push(cell);
    for (const bit of bits) this.#cells[bit] = cell;
    return cell;
  }

  ownerOf(bit: Bit): Wire | undefined {
    return this.#owners[bit];
  }

  /** The bit that gives this one its value: a constant, a cell's output, or one not yet driven. */
  net(bit: Bit): Bit {
    const parents = this.#parents;
    let root = bit;
    while (parents[root] !== root) root = parents[root] = parents[parents[root] ?? 0] ?? 0;
    return root;
  }

  /** Gives a bit that nothing drives yet the value of another. */
  alias(target: Bit, value: Bit): void {
    this.#parents[this.net(target)] = this.net(value);
  }

  cellOf(bit: Bit): Cell | undefined {
    return this.#cells[this.net(bit)];
  }

  /** The position of a bit's net in the output of its cell. */
  indexOf(bit: Bit): number {
    return this.net(bit) - (this.cellOf(bit)?.output[0] ?? 0);
  }

  /** The designer's bit for each net: the first that has it, which is the nearest to the top. */
  publicBits(): Map<Bit, Bit> {
    const found = new Map<Bit, Bit>();
    for (const { bits } of this.wires)
      for (const bit of bits) if (!found.has(this.net(bit))) found.set(this.net(bit), bit);
    return found;
  }

  nameOfBit(bit: Bit | undefined): string {
    const wire = bit === undefined ? undefined : this.ownerOf(bit);
    if (bit === undefined || wire === undefined) return "an unnamed signal";
    const { name, left, right } = wire.variable;
    const position = bit - (wire.bits[0] ?? 0);
    return wire.bits.length > 1 ? `${name}[${right + Math.sign(left - right) * position}]` : name;
  }
}
