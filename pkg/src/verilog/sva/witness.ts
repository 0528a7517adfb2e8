/**
 * A monitor that looks for one attempt in which a property holds: the negation of an assertion, or
 * a cover. As long as one thread is enough to show that, all attempts share one register for each
 * state, and nothing is picked. Where an attempt needs several threads, one attempt is picked, and
 * `Obligations` follows it alone.
 */
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";
import { append, localsAssigned, type Automaton, type State } from "./automaton.js";
import type { Circuit } from "./circuit.js";
import { failureOf, lingering } from "./endings.js";
import { Obligations } from "./obligations.js";
import { type Abort, type Junction, type Property } from "./property.js";
import type { Clock, Values } from "./sequence.js";
import { BEGINNING, type Fork } from "./trail.js";

/** Whether a thread is at some place of the monitor, and the fork that says where it came from. */
export interface Thread {
  bit: Bit;
  fork: number;
}

const NONE: Thread = { bit: ZERO, fork: BEGINNING };
const NO_VALUES: Values = new Map();

export class Witness {
  readonly forks: Fork[] = [];
  /** The bits that the forks read, each with its position in the monitor's word. */
  readonly word = new Map<Bit, number>();
  /** The threads that are in registers from the steps before. */
  private readonly waiting: Thread[] = [];
  private readonly circuit: Circuit;
  private readonly run: "finite" | "endless";

  /**
   * For a `"finite"` run, `find` gives the step in which the property is known to hold. For an
   * `"endless"` one it gives a condition that recurs if the property holds by never ending.
   */
  constructor(circuit: Circuit, run: "finite" | "endless") {
    this.circuit = circuit;
    this.run = run;
  }

  /** `killed` ends all threads. `start` must already exclude it. */
  find(property: Property, start: Thread, aligned: Clock | undefined, killed: Bit = ZERO): Thread {
    const isFinite = this.run === "finite";
    this.circuit.grow();
    if (!isFinite && lingering(property, aligned) === "never") return NONE;
    const holds = this.circuit.atOnce(property, aligned, NO_VALUES);
    if (holds !== undefined) return this.where(start, holds);
    if ("body" in property) return this.abort(property, start, aligned, killed);
    if (property.kind === "and" || property.kind === "or")
      return this.junction(property, start, aligned, killed);
    if (property.kind === "some" && (isFinite || property.isStrong)) {
      const { automaton, then, endClock } = property;
      if (localsAssigned(automaton).size === 0)
        return this.find(then, this.match(automaton, start, aligned, killed), endClock, killed);
    }
    const dying = isFinite && failureOf(property);
    if (dying) return this.match(dying, start, aligned, killed);
    return this.pick(property, start, aligned, killed);
  }

  positionOf(bit: Bit): number {
    const position = this.word.get(bit) ?? this.word.size;
    this.word.set(bit, position);
    return position;
  }

  private junction(property: Junction, start: Thread, aligned: Clock | undefined, killed: Bit) {
    const { kind, left, right } = property;
    if (kind === "or")
      return this.merge([left, right].map((side) => this.find(side, start, aligned, killed)));
    for (const [side, other] of [
      [left, right],
      [right, left],
    ] as const) {
      const holds = this.circuit.atOnce(side, aligned, NO_VALUES);
      if (holds !== undefined) return this.find(other, this.where(start, holds), aligned, killed);
    }
    return this.pick(property, start, aligned, killed);
  }

  private abort(property: Abort, start: Thread, aligned: Clock | undefined, killed: Bit): Thread {
    const { circuit } = this;
    const { kind, condition, body } = property;
    if (kind === "reject") {
      const spared = this.where(start, circuit.logic.not(condition));
      return this.find(body, spared, aligned, circuit.logic.or(killed, condition));
    }
    if (this.run === "endless") return this.find(body, start, aligned, killed);
    const first = this.waiting.length;
    const found = this.find(body, start, aligned, killed);
    const open = this.merge([start, ...this.waiting.slice(first)]);
    return this.merge([found, this.where(open, circuit.without(condition, killed))]);
  }

  /** Runs an automaton from all starts, and gives its matches. */
  private match(automaton: Automaton, start: Thread, aligned: Clock | undefined, killed: Bit) {
    const { circuit } = this;
    const { logic } = circuit;
    const hasOneClock = automaton.states.every(({ clock }) => clock === automaton.start.clock);
    const arrivals = new Map<State | undefined, Thread[]>();
    const registers = automaton.states.flatMap((state) => {
      const { clock, edges } = state;
      const isStart = state === automaton.start;
      const register = isStart && aligned === clock ? undefined : this.register("thread");
      const kept = register ? this.where(register, logic.not(killed)) : NONE;
      const present = isStart ? this.merge([start, kept]) : kept;
      const moving = register ? this.where(present, clock.tick) : present;
      for (const edge of edges)
        append(arrivals, edge.to, this.where(moving, circuit.follow(edge, NO_VALUES).passes));
      return register ? [{ state, register, present }] : [];
    });
    for (const { state, register, present } of registers) {
      const { tick } = state.clock;
      const arriving = this.merge(arrivals.get(state) ?? []);
      const stalled = this.where(present, logic.not(tick));
      // One bit of the word then serves all states.
      const isArrival = hasOneClock ? tick : arriving.bit;
      register.feed(this.either(isArrival, arriving, stalled));
    }
    return this.merge(arrivals.get(undefined) ?? []);
  }

  /** Picks one start, once, and follows all that the property asks of it. */
  private pick(property: Property, start: Thread, aligned: Clock | undefined, killed: Bit): Thread {
    const { circuit } = this;
    const { logic } = circuit;
    const used = circuit.flag("picked");
    const picked = this.where(start, circuit.without(circuit.pick(), used.bit));
    used.feed(logic.or(used.bit, picked.bit));

    const obligations = new Obligations(circuit);
    const only = { bit: picked.bit, aligned, isOnce: true, values: NO_VALUES };
    obligations.impose(property, { ...only, varying: new Set() });
    const register = this.register("attempt");
    const sound = logic.not(logic.or(killed, ...obligations.violations));
    const alive = this.where(this.either(used.bit, register, picked), sound);
    if (this.run === "endless") {
      register.feed(alive);
      return this.where(alive, circuit.allRecur(obligations.fairness));
    }
    const isOpen = logic.or(...obligations.owedNext);
    register.feed(this.where(alive, isOpen));
    return this.where(alive, logic.not(isOpen));
  }

  private register(role: string): Thread & { feed(next: Thread): void } {
    const flag = this.circuit.flag(role);
    const fork = { before: BEGINNING };
    const thread = { bit: flag.bit, fork: this.forks.push(fork) - 1 };
    this.waiting.push(thread);
    return {
      ...thread,
      feed(next) {
        flag.feed(next.bit);
        fork.before = next.fork;
      },
    };
  }

  private where({ bit, fork }: Thread, condition: Bit): Thread {
    return { bit: this.circuit.logic.and(bit, condition), fork };
  }

  private merge(threads: Thread[]): Thread {
    return threads.reduceRight((rest, thread) => this.either(thread.bit, thread, rest), NONE);
  }

  /** Where either thread is present, `isFirst` must say whether the first one is. */
  private either(isFirst: Bit, first: Thread, second: Thread): Thread {
    if (first.bit === ZERO || second.bit === ZERO) return first.bit === ZERO ? second : first;
    const bit = this.circuit.logic.or(first.bit, second.bit);
    if (first.fork === second.fork || isFirst === ONE) return { bit, fork: first.fork };
    const fork = { bit: this.positionOf(isFirst), then: first.fork, otherwise: second.fork };
    return { bit, fork: this.forks.push(fork) - 1 };
  }
}
