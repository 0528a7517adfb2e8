/**
 * The model has two values, and an x in it is any 0 or 1. Where the design asks whether a bit is x
 * or z, as `$isunknown` and a tri-state net do, this builds the logic that follows x or z there.
 */
import type { Logic } from "./logic.js";
import { FLOATING, ONE, ZERO, type Bit, type Cell, type Memory } from "./netlist.js";
import { fill, isUndefined } from "./words.js";

type Question = "unknown" | "floating";

/** Replaces the cells that ask. Every wire has its value by now. */
export function lowerShadows(logic: Logic): void {
  const { netlist } = logic;
  const shadows = {
    unknown: new Shadow(logic, "unknown"),
    floating: new Shadow(logic, "floating"),
  };
  for (const { kind, inputs, output } of [...netlist.cells]) {
    if (kind !== "unknown" && kind !== "floating") continue;
    const answers = shadows[kind].of(inputs[0] ?? []);
    for (const [at, bit] of output.entries()) netlist.alias(bit, answers[at] ?? ZERO);
  }
  for (const shadow of Object.values(shadows)) shadow.finish();
}

class Shadow {
  readonly #logic: Logic;
  readonly #question: Question;
  /** For each cell that was asked about, the bits that will hold the answer. */
  readonly #answers = new Map<Cell, Bit[]>();
  readonly #memories = new Map<Memory, Memory>();

  constructor(logic: Logic, question: Question) {
    this.#logic = logic;
    this.#question = question;
  }

  of(bits: readonly Bit[]): Bit[] {
    const { netlist } = this.#logic;
    return bits.map((bit) => {
      const [net, cell] = [netlist.net(bit), netlist.cellOf(bit)];
      if (cell === undefined)
        return net === FLOATING || (isUndefined(net) && this.#question === "unknown") ? ONE : ZERO;
      if (!this.#passesThrough(cell)) return ZERO;
      const answers = this.#answers.get(cell) ?? netlist.newBits(cell.output.length);
      this.#answers.set(cell, answers);
      return answers[netlist.indexOf(bit)] ?? ZERO;
    });
  }

  #passesThrough({ kind }: Cell): boolean {
    return this.#question === "floating"
      ? /^(ite|buffer|state|register|sampled|read)$/.test(kind)
      : !/^(input|constant|tick|unknown|floating)$/.test(kind);
  }

  /** Answering for one cell asks about others, which the loop then reaches too. */
  finish(): void {
    const { netlist } = this.#logic;
    for (const [cell, answers] of this.#answers) {
      netlist.here = cell.source;
      const values = this.#answer(cell);
      for (const [at, bit] of answers.entries()) netlist.alias(bit, values[at] ?? ZERO);
    }
  }

  #answer(cell: Cell): Bit[] {
    const logic = this.#logic;
    const { kind, inputs, edges = [], memory } = cell;
    const width = cell.output.length;
    const [a = [], b = [], c = []] = inputs;
    const shadows = inputs.map((bits) => this.of(bits));
    const [ofA = [], ofB = [], ofC = []] = shadows;
    const and = (left: Bit[], right: Bit[]) => logic.bitwise("and", left, right);
    const or = (left: Bit[], right: Bit[]) => logic.bitwise("or", left, right);
    /** Where the bits are 1, or may be. */
    const mayBe = (bits: Bit[], shadow: Bit[], level: Bit) =>
      or(level === ONE ? bits : logic.invert(bits), shadow);
    const unless = (bits: Bit[], answers: Bit[]) =>
      this.#question === "floating" ? answers : or(fill(logic.any(bits), width), answers);

    switch (kind) {
      case "buffer":
      case "not":
        return ofA;
      case "state":
      case "register":
      case "sampled": {
        const name = `${this.#question}$${cell.wire?.variable.name ?? cell.name ?? ""}`;
        const initial = cell.initial && { initial: this.of(cell.initial) };
        return logic.netlist.addCell(kind, shadows, width, { name, edges, ...initial }).output;
      }
      case "read":
        return unless(
          ofA,
          memory ? logic.cell(kind, [a], width, { memory: this.#memory(memory) }) : [],
        );
      case "ite": {
        const chosen = logic.mux(a[0] ?? ZERO, ofB, ofC);
        if (this.#question === "floating") return chosen;
        return logic.mux(ofA[0] ?? ZERO, or(or(ofB, ofC), logic.bitwise("xor", b, c)), chosen);
      }
      case "xor":
        return or(ofA, ofB);
      case "and":
      case "or": {
        const level = kind === "and" ? ONE : ZERO;
        return and(or(ofA, ofB), and(mayBe(a, ofA, level), mayBe(b, ofB, level)));
      }
      case "redand":
      case "redor":
        return [
          logic.and(logic.any(ofA), logic.all(mayBe(a, ofA, kind === "redand" ? ONE : ZERO))),
        ];
      case "eq": {
        const either = or(ofA, ofB);
        return [
          logic.and(logic.any(either), logic.all(mayBe(logic.bitwise("xor", a, b), either, ZERO))),
        ];
      }
      case "sll":
      case "srl":
      case "sra":
        return unless(ofB, logic.cell(kind, [ofA, b], width));
      default:
        return fill(logic.any([...ofA, ...ofB]), width);
    }
  }

  #memory(memory: Memory): Memory {
    let shadow = this.#memories.get(memory);
    if (shadow === undefined) {
      const initial = new Map<number, Bit[]>();
      const blank = fill(this.#question === "unknown" ? ONE : ZERO, memory.width);
      for (let address = memory.low; address <= memory.high; address++) {
        const word = memory.initial.get(address);
        initial.set(address, word ? this.of(word) : blank);
      }
      const writes = memory.writes.map((write) => ({ ...write, data: this.of(write.data) }));
      shadow = {
        ...memory,
        variable: undefined,
        name: `$${this.#question}$${memory.name}`,
        initial,
        writes,
      };
      this.#memories.set(memory, shadow);
    }
    return shadow;
  }
}
