/** Memories, as arrays. */
import { ONE, type Bit, type Memory, type MemoryWrite } from "../netlist/netlist.js";
import { bitsFor } from "../netlist/words.js";
import type { Node } from "./btor2.js";
import type { Clocks } from "./clocks.js";
import type { Values } from "./values.js";

interface Port {
  write: MemoryWrite;
  index: Node;
  data: Node;
  happens: Node;
}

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
    const written = (contents: Node, isLate: boolean) => {
      const writes = memory.writes.filter(({ edges }) => this.#clocks.isLate(edges) === isLate);
      const ports: Port[] = [];
      for (const write of writes) ports.push(this.#port(memory, write, isLate, ports));
      return ports.reduce((before, port) => this.#write(memory, before, port), contents);
    };
    // Under several clocks a write shows in the step in which its edge does.
    const contents = written(state, true);
    values.later(() => out.next(state, written(contents, false)));
    return contents;
  }

  /** Blocks that write the same bits at once race, so a later one may give way to an earlier. */
  #port(memory: Memory, write: MemoryWrite, isLate: boolean, earlier: Port[]): Port {
    const values = this.#values;
    const { out } = values;
    const sample = (bits: Bit[]) =>
      isLate
        ? values.delay(`${memory.name}$sampled`, bits.length, 0, () => values.read(bits))
        : values.read(bits);
    const [index, data] = [sample(write.address), sample(write.data)];
    let happens = out.and(sample([write.enable]), this.#clocks.tick(values, write.edges));
    for (const other of earlier) {
      const { block, offset } = other.write;
      const overlaps =
        offset < write.offset + data.width && write.offset < offset + other.data.width;
      if (block === write.block || !overlaps || areApart(values, write, other.write)) continue;
      const collides = out.and(other.happens, out.apply("eq", index, other.index));
      happens = out.and(happens, out.not(out.and(collides, values.free(1))));
    }
    return { write, index, data, happens };
  }

  #write(memory: Memory, contents: Node, { write, index, data, happens }: Port): Node {
    const { out } = this.#values;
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

/** Whether their addresses differ in a constant bit. */
function areApart({ netlist }: Values, one: MemoryWrite, other: MemoryWrite): boolean {
  return one.address.some(
    (bit, at) => netlist.net(bit) + netlist.net(other.address[at] ?? bit) === ONE,
  );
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
