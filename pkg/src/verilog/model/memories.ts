/** Memories, as arrays. A read outside one is free, and a write outside it does nothing. */
import { DesignError } from "../design-error.js";
import { lineOf, nameOf, ONE, parameter, port, UNKNOWN } from "../netlist/netlist.js";
import type { Bit, Cell, Memory } from "../netlist/netlist.js";
import type { Node } from "./btor2.js";
import { edgesOf, hasTicked } from "./clocks.js";
import type { Values } from "./values.js";

export class Memories {
  readonly #values: Values;
  readonly #oneClock: boolean;
  readonly #contents = new Map<Memory, Node>();

  constructor(values: Values, oneClock: boolean) {
    this.#values = values;
    this.#oneClock = oneClock;
  }

  read(cell: Cell, memory: Memory): Node {
    const values = this.#values;
    const contents = this.#contents.get(memory) ?? this.#declare(memory);
    this.#contents.set(memory, contents);
    const { index, inside } = locate(values, memory, values.read(port(cell, "ADDR")));
    const word = values.out.apply("read", contents, index);
    return inside ? values.out.ite(inside, word, values.free(memory.width)) : word;
  }

  #declare(memory: Memory): Node {
    const values = this.#values;
    const { out } = values;
    if (memory.offset < 0)
      throw new DesignError("A memory with negative addresses is not supported.", lineOf(memory));
    const state = out.state(
      memory.width,
      nameOf(memory),
      initialContents(values, memory),
      shapeOf(memory).indexWidth,
    );
    const writes = memory.writes.toSorted(
      (a, b) => parameter(a, "PORTID") - parameter(b, "PORTID"),
    );
    const written = () =>
      writes.reduce((contents, cell) => this.#write(memory, contents, cell), state);
    // Under several clocks a write shows in the step in which its edge does.
    const contents = this.#oneClock ? state : written();
    values.later(() => out.next(state, this.#oneClock ? written() : contents));
    return contents;
  }

  #write(memory: Memory, contents: Node, cell: Cell): Node {
    const values = this.#values;
    const { out, netlist } = values;
    if (parameter(cell, "CLK_ENABLE") === 0) {
      throw new DesignError(
        "A memory that is written without a clock edge is not supported.",
        lineOf(cell),
      );
    }
    const sample = (bits: Bit[]) =>
      this.#oneClock
        ? values.read(bits)
        : values.delay(`${nameOf(memory)}$sampled`, bits.length, 0, () => values.read(bits));
    const { index, inside } = locate(values, memory, sample(port(cell, "ADDR")));
    const enables = port(cell, "EN");
    const isWhole = new Set(enables.map((bit) => netlist.net(bit))).size === 1;
    const mask = sample(isWhole ? enables.slice(0, 1) : enables);
    const data = sample(port(cell, "DATA"));
    let happens = out.apply("redor", mask);
    if (inside) happens = out.and(happens, inside);
    if (!this.#oneClock) happens = out.and(happens, hasTicked(values, edgesOf(cell)));
    const word = isWhole ? data : out.blend(mask, data, out.apply("read", contents, index));
    return out.ite(happens, out.apply("write", contents, index, word), contents);
  }
}

/** Words keep their addresses as indices, unless that would more than double the array. */
function shapeOf({ offset, size }: Memory): { base: number; indexWidth: number } {
  const base = offset > size ? offset : 0;
  return { base, indexWidth: Math.max(1, Math.ceil(Math.log2(offset + size - base))) };
}

/** As in synthesis, an address loses the bits above those that the last word needs. */
export function addressWidthOf({ offset, size }: Memory): number {
  return Math.max(1, Math.ceil(Math.log2(offset + size)));
}

function locate({ out }: Values, memory: Memory, whole: Node): { index: Node; inside?: Node } {
  const address = out.resize(whole, Math.min(whole.width, addressWidthOf(memory)));
  const { offset, size } = memory;
  const { base, indexWidth } = shapeOf(memory);
  if (offset === 0 && 2 ** address.width <= size) return { index: out.resize(address, indexWidth) };
  const width = Math.max(address.width, Math.ceil(Math.log2(offset + size))) + 1;
  const wide = out.resize(address, width);
  const from = (start: number) =>
    start === 0 ? wide : out.apply("sub", wide, out.number(start, width));
  return {
    index: out.resize(from(base), indexWidth),
    inside: out.apply("ult", from(offset), out.number(size, width)),
  };
}

function initialContents(values: Values, memory: Memory): Node | undefined {
  const { out } = values;
  const words = initialWords(values, memory);
  const [first] = words.values();
  if (first === undefined) return undefined;
  const isComplete =
    words.size === memory.size && [...words.values()].every((word) => !word.includes("x"));
  if (isComplete && [...words.values()].every((word) => word === first)) return out.bits(first);

  const { base, indexWidth } = shapeOf(memory);
  const name = values.ownName(`${nameOf(memory)}$initial`);
  const background = out.state(
    memory.width,
    name,
    isComplete ? out.bits(first) : undefined,
    indexWidth,
  );
  out.next(background, background);
  let contents = background;
  for (const [address, word] of words) {
    if (isComplete && word === first) continue;
    const index = out.number(address - base, indexWidth);
    let value = out.bits(word.replaceAll("x", "0"));
    if (word.includes("x")) {
      const known = out.bits(word.replaceAll("0", "1").replaceAll("x", "0"));
      value = out.blend(known, value, out.apply("read", background, index));
    }
    contents = out.apply("write", contents, index, value);
  }
  return contents;
}

/** By address, each with its highest bit first. */
function initialWords({ netlist }: Values, memory: Memory): Map<number, string> {
  const { width, offset, size } = memory;
  const words = new Map<number, string>();
  for (const cell of memory.inits.toSorted(
    (a, b) => parameter(a, "PRIORITY") - parameter(b, "PRIORITY"),
  )) {
    const [address = [], data = [], enable = []] = ["ADDR", "DATA", "EN"].map((name) =>
      port(cell, name).map((bit) => netlist.net(bit)),
    );
    if ([...address, ...enable].some((bit) => bit > ONE)) {
      throw new DesignError(
        "A memory's initial value must be at a constant address.",
        lineOf(cell),
      );
    }
    const start = parseInt(address.reverse().join(""), 2);
    for (
      let at = Math.max(start, offset);
      at < Math.min(start + data.length / width, offset + size);
      at++
    ) {
      const digits = enable.map((isSet, bit) => {
        const value = data[(at - start) * width + bit] ?? UNKNOWN;
        return isSet === ONE ? (value <= ONE ? value : "x") : (words.get(at)?.at(-1 - bit) ?? "x");
      });
      words.set(at, digits.reverse().join(""));
    }
  }
  return words;
}
