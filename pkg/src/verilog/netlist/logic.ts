/** Builds cells. It folds constants, and makes each cell once. */
import { ONE, UNKNOWN, ZERO } from "./netlist.js";
import type { Bit, Cell, CellKind, Edge, Netlist } from "./netlist.js";
import { fill, fromBigInt, isKnown, isUndefined, toBigInt } from "./words.js";

export interface State {
  value: Bit[];
  /** Gives the value for the next step. */
  feed(next: Bit[]): void;
}

export class Logic {
  readonly netlist: Netlist;
  readonly #shared = new Map<string, Bit[]>();
  readonly #negations = new Map<Bit, Bit>([
    [ZERO, ONE],
    [ONE, ZERO],
  ]);
  #firstStep: Bit | undefined;

  constructor(netlist: Netlist) {
    this.netlist = netlist;
  }

  /** A cell that reads an x is never shared, since each x is a value of its own. */
  cell(kind: CellKind, inputs: Bit[][], width: number, details?: Partial<Cell>): Bit[] {
    if (inputs.some((bits) => bits.some(isUndefined)))
      return this.netlist.addCell(kind, inputs, width, details).output;
    const key = `${kind} ${inputs.join(" ")} ${details ? describe(details) : ""}`;
    let output = this.#shared.get(key);
    if (output === undefined) {
      output = this.netlist.addCell(kind, inputs, width, details).output;
      this.#shared.set(key, output);
    }
    return output;
  }

  bit(kind: CellKind, inputs: Bit[][], details?: Partial<Cell>): Bit {
    return this.cell(kind, inputs, 1, details)[0] ?? UNKNOWN;
  }

  not(bit: Bit): Bit {
    if (isUndefined(bit)) return UNKNOWN;
    let negation = this.#negations.get(bit);
    if (negation === undefined) {
      negation = this.bit("not", [[bit]]);
      this.#negations.set(bit, negation).set(negation, bit);
    }
    return negation;
  }

  and(...bits: Bit[]): Bit {
    return bits.reduce((left, right) => this.#gate("and", ZERO, left, right), ONE);
  }

  or(...bits: Bit[]): Bit {
    return bits.reduce((left, right) => this.#gate("or", ONE, left, right), ZERO);
  }

  #gate(kind: "and" | "or", dominant: Bit, left: Bit, right: Bit): Bit {
    if (left === dominant || right === dominant) return dominant;
    const [low, high] = left < right ? [left, right] : [right, left];
    if (low <= ONE || low === high) return isUndefined(high) ? UNKNOWN : high;
    return this.bit(kind, [[low], [high]]);
  }

  xor(left: Bit, right: Bit): Bit {
    if (isUndefined(left) || isUndefined(right)) return UNKNOWN;
    const [low, high] = left < right ? [left, right] : [right, left];
    if (low <= ONE) return low === ZERO ? high : this.not(high);
    return this.bit("xor", [[low], [high]]);
  }

  invert(bits: Bit[]): Bit[] {
    if (bits.length === 1) return bits.map((bit) => this.not(bit));
    return this.#exceptConstants([bits], (bit) => this.not(bit), "not");
  }

  bitwise(kind: "and" | "or" | "xor", left: Bit[], right: Bit[]): Bit[] {
    const each = (one: Bit, other: Bit) => this[kind](one, other);
    if (left.length === 1) return [each(left[0] ?? ZERO, right[0] ?? ZERO)];
    return this.#exceptConstants([left, right], each, kind);
  }

  /** One cell for the word, though a bit with a constant operand is worked out alone. */
  #exceptConstants(inputs: Bit[][], each: (left: Bit, right: Bit) => Bit, kind: CellKind): Bit[] {
    const [left = [], right = left] = inputs;
    let word: Bit[] | undefined;
    return left.map((bit, at) => {
      const other = right[at] ?? ZERO;
      const isWired =
        kind === "xor"
          ? Math.min(bit, other) === ZERO || Math.max(bit, other) <= ONE
          : Math.min(bit, other) <= ONE;
      return isWired
        ? each(bit, other)
        : ((word ??= this.cell(kind, inputs, left.length))[at] ?? UNKNOWN);
    });
  }

  /** Whether any bit is 1. */
  any(bits: Bit[]): Bit {
    return this.#reduce("redor", ONE, bits);
  }

  all(bits: Bit[]): Bit {
    return this.#reduce("redand", ZERO, bits);
  }

  #reduce(kind: "redor" | "redand", dominant: Bit, bits: Bit[]): Bit {
    if (bits.includes(dominant)) return dominant;
    const open = bits.filter((bit) => bit > ONE);
    return open.length > 1 ? this.bit(kind, [open]) : (open[0] ?? ONE - dominant);
  }

  parity(bits: Bit[]): Bit {
    if (bits.length > 1 && !isKnown(bits)) return this.bit("redxor", [bits]);
    return bits.reduce((sum, bit) => this.xor(sum, bit), ZERO);
  }

  mux(select: Bit, then: Bit[], otherwise: Bit[]): Bit[] {
    if (select <= ONE) return select === ONE ? then : otherwise;
    if (then.every((bit, at) => bit === otherwise[at])) return then;
    if (then.length === 1 && isKnown(then) && isKnown(otherwise))
      return [then[0] === ONE ? this.and(select) : this.not(select)];
    const output = this.cell("ite", [[select], then, otherwise], then.length);
    // Constants that both have stay in sight, as the bounds of a loop or an index may rest on them.
    return output.map((bit, at) => {
      const same = then[at] ?? UNKNOWN;
      return same <= ONE && same === otherwise[at] ? same : bit;
    });
  }

  equal(left: Bit[], right: Bit[]): Bit {
    const isDecided = (bit: Bit, at: number) => bit <= ONE && (right[at] ?? ZERO) <= ONE;
    if (left.some((bit, at) => isDecided(bit, at) && bit !== right[at])) return ZERO;
    const width = left.findLastIndex((bit, at) => !isDecided(bit, at)) + 1;
    if (width <= 1)
      return width === 0 ? ONE : this.not(this.xor(left[0] ?? ZERO, right[0] ?? ZERO));
    return this.bit("eq", [left.slice(0, width), right.slice(0, width)]);
  }

  add(left: Bit[], right: Bit[]): Bit[] {
    const [one, other] = [toBigInt(left), toBigInt(right)];
    if (one !== undefined && other !== undefined) return fromBigInt(one + other, left.length);
    if (one === 0n || other === 0n) return one === 0n ? right : left;
    return this.cell("add", [left, right], left.length);
  }

  /** Any value in each step. The model calls it `$name`. */
  free(width: number, name: string): Bit[] {
    return this.netlist.addCell("input", [], width, { name }).output;
  }

  /** It moves in every step of the model. The model calls it `$name`. */
  state(name: string, initial: Bit[]): State {
    const cell = this.netlist.addCell("state", [], initial.length, { name, initial });
    cell.inputs = [cell.output];
    return { value: cell.output, feed: (next) => void (cell.inputs = [next]) };
  }

  /** The value in the step before. */
  delay(name: string, bits: Bit[], initial: Bit): Bit[] {
    return this.cell("state", [bits], bits.length, { name, initial: fill(initial, bits.length) });
  }

  /** Whether one of the edges comes in this step. Under one clock, every step has one. */
  tick(...edges: Edge[]): Bit {
    return this.bit("tick", [], { edges });
  }

  /**
   * What a block sees at a tick: the value in this step under one clock, and in the step before
   * under several. Under the global clock, which `edges` may name, it is always that in this step.
   */
  sampled(bits: Bit[], edges: Edge[] = []): Bit[] {
    return isKnown(bits) ? bits : this.cell("sampled", [bits], bits.length, { edges });
  }

  firstStep(): Bit {
    this.#firstStep ??= this.delay("initstate", [ZERO], ONE)[0];
    return this.#firstStep ?? UNKNOWN;
  }
}

function describe({ edges = [], initial = [], memory }: Partial<Cell>): string {
  const clocks = edges.map(({ bit, rising }) => (rising ? bit : -bit));
  return `${clocks.join()} ${initial.join("")} ${memory?.name ?? ""}`;
}
