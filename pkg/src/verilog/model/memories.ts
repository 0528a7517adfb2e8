/** Memories, as arrays. */
import { ONE, type Bit, type Memory, type MemoryWrite } from "../netlist/netlist.js";
import { bitsFor } from "../netlist/words.js";
import type { Node } from "./btor2.js";
import type { Clocks } from "./clocks.js";
import type { Values } from "./values.js";

export class Memories {
  readonly #values: Values;
  readonly #clocks: Clocks;
  readonly #contents = new Map<Memory, Node>();

  constructor(values: Values, clocks: Clocks) {
    this.#values = values;
    this.#clocks = clocks;
  }

  read(memory: Memory, address: Bit[]): Node {
    const contents = this.#contents.get(memory) ?? this.#declare(memory);
    this.#contents.set(memory, contents);
    return this.#values.out.apply("read", contents, this.#values.read(address));
  }

  #declare(memory: Memory): Node {
    const values = this.#values;
    const { out } = values;
    const state = out.state(
      memory.width,
      memory.name,
      initialContents(values, memory),
      bitsFor(memory.high + 1),
    );
    const written = (contents: Node, isLate: boolean) =>
      memory.writes
        .filter(({ edges }) => this.#clocks.isLate(edges) === isLate)
        .reduce((before, write) => this.#write(memory, before, write, isLate), contents);
    // Under several clocks a write shows in the step in which its edge does.
    const contents = written(state, true);
    values.later(() => out.next(state, written(contents, false)));
    return contents;
  }

  #write(memory: Memory, contents: Node, write: MemoryWrite, isLate: boolean): Node {
    const values = this.#values;
    const { out } = values;
    const sample = (bits: Bit[]) =>
      isLate
        ? values.delay(`${memory.name}$sampled`, bits.length, 0, () => values.read(bits))
        : values.read(bits);
    const [index, data] = [sample(write.address), sample(write.data)];
    const happens = out.and(sample([write.enable]), this.#clocks.tick(values, write.edges));
    const kept = (from: number, to: number) =>
      from < to ? [out.slice(out.apply("read", contents, index), from, to - from)] : [];
    const word = out.concat([
      ...kept(0, write.offset),
      data,
      ...kept(write.offset + data.width, memory.width),
    ]);
    return out.ite(happens, out.apply("write", contents, index, word), contents);
  }
}

function initialContents(values: Values, memory: Memory): Node | undefined {
  const { out, netlist } = values;
  const digitOf = (bit: Bit) => (netlist.net(bit) <= ONE ? netlist.net(bit) : "x");
  const words = [...memory.initial].map(
    ([address, bits]) => [address, bits.map(digitOf).reverse().join("")] as const,
  );
  const [[, first] = []] = words;
  if (first === undefined) return undefined;
  const isComplete =
    words.length > memory.high - memory.low && words.every(([, word]) => !word.includes("x"));
  if (isComplete && words.every(([, word]) => word === first)) return out.bits(first);

  const indexWidth = bitsFor(memory.high + 1);
  const name = values.ownName(`${memory.name}$initial`);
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
    const index = out.number(address, indexWidth);
    let value = out.bits(word.replaceAll("x", "0"));
    if (word.includes("x")) {
      const known = out.bits(word.replaceAll("0", "1").replaceAll("x", "0"));
      value = out.blend(known, value, out.apply("read", background, index));
    }
    contents = out.apply("write", contents, index, value);
  }
  return contents;
}
