/**
 * A monitor that demands a property from every one of its starts: an alternating automaton, with
 * one register for each state. Whatever needs every match or operand sets several registers, and
 * whatever needs some is picked by a free input. Attempts that reach one state owe the same from
 * there on, so they share its register and its pick.
 *
 * A run satisfies the property exactly if some picks give it no violation, and make each fairness
 * condition hold again and again. A finite run has not yet failed exactly if some picks give it no
 * violation. The method is Miyano and Hayashi's, with the breakpoints kept for each operator.
 */
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";
import { areExclusive, groupBy, loopingStates, type Automaton, type State } from "./automaton.js";
import type { Circuit, Flag } from "./circuit.js";
import type { Abort, Junction, Matches, Property, Until } from "./property.js";
import type { Values } from "./sequence.js";
import { requireConstant, variablesOf, type Move, type Start } from "./variables.js";

export class Obligations {
  readonly violations: Bit[] = [];
  readonly fairness: Bit[] = [];
  /** The registers, which say what is owed from the steps before, and their next values. */
  readonly owed: Bit[] = [];
  readonly owedNext: Bit[] = [];
  private readonly circuit: Circuit;

  constructor(circuit: Circuit) {
    this.circuit = circuit;
  }

  /** `waived` ends all that is owed. `start` must already exclude it. */
  impose(property: Property, start: Start, waived: Bit = ZERO): void {
    const { circuit } = this;
    circuit.grow();
    const holds = circuit.atOnce(property, start.aligned, start.values);
    if (holds !== undefined) this.violations.push(circuit.without(start.bit, holds));
    else if ("automaton" in property) this.matches(property, start, waived);
    else if ("clock" in property) this.until(property, start, waived);
    else if ("body" in property) this.abort(property, start, waived);
    else if ("left" in property) this.junction(property, start, waived);
  }

  private junction({ kind, left, right }: Junction, start: Start, waived: Bit): void {
    if (kind === "and") {
      this.impose(left, start, waived);
      this.impose(right, start, waived);
      return;
    }
    const isRightKnown = this.circuit.atOnce(right, start.aligned, start.values) !== undefined;
    const [first, second] = isRightKnown ? [right, left] : [left, right];
    this.impose(second, { ...start, bit: this.offer(first, start, waived) }, waived);
  }

  /** Lets each start meet the property or decline to, and gives those that decline. */
  private offer(property: Property, start: Start, waived: Bit): Bit {
    const { circuit } = this;
    const holds = circuit.atOnce(property, start.aligned, start.values);
    if (holds !== undefined) return circuit.without(start.bit, holds);
    const pick = circuit.pick();
    this.impose(property, { ...start, bit: circuit.logic.and(start.bit, pick) }, waived);
    return circuit.without(start.bit, pick);
  }

  private until(property: Until, start: Start, waived: Bit): void {
    const { circuit } = this;
    const { logic } = circuit;
    const { kind, isStrong, clock, left, right } = property;
    requireConstant(property, start);
    const waiting = this.flag();
    const open = logic.or(start.bit, circuit.without(waiting.bit, waived));
    const each = { ...start, bit: logic.and(open, clock.tick), aligned: clock, isOnce: false };
    const goesOn = this.offer(kind === "until" ? right : left, each, waived);
    if (kind === "until") this.impose(left, { ...each, bit: goesOn }, waived);
    else this.impose(right, each, waived);
    const stays = logic.or(goesOn, circuit.without(open, clock.tick));
    waiting.feed(stays);
    if (isStrong) this.fairness.push(logic.not(stays));
  }

  private abort({ kind, condition, body }: Abort, start: Start, waived: Bit): void {
    const { circuit } = this;
    const { logic } = circuit;
    if (kind === "accept") {
      const bit = circuit.without(start.bit, condition);
      this.impose(body, { ...start, bit }, logic.or(waived, condition));
      return;
    }
    const first = this.owed.length;
    this.impose(body, start, waived);
    const isOpen = logic.or(start.bit, ...this.owed.slice(first));
    this.violations.push(logic.and(isOpen, circuit.without(condition, waived)));
  }

  private matches(property: Matches, start: Start, waived: Bit): void {
    const { circuit } = this;
    const { logic } = circuit;
    const variables = variablesOf(circuit, property, start);
    const { automaton } = variables;
    const flags = new Map<State, Flag>();
    const stalled = new Map<State, Bit>();
    const moves = automaton.states.flatMap((state) => {
      const { clock } = state;
      const isStart = state === automaton.start;
      let present = isStart ? start.bit : ZERO;
      if (!isStart || start.aligned !== clock) {
        const flag = this.flag();
        flags.set(state, flag);
        present = logic.or(present, circuit.without(flag.bit, waived));
        stalled.set(state, circuit.without(present, clock.tick));
        present = logic.and(present, clock.tick);
      }
      return this.leave(property, state, present, variables.valuesIn(state));
    });
    const entering = groupBy(moves, ({ to }) => to);
    for (const [state, flag] of flags) {
      const arrivals = (entering.get(state) ?? []).map(({ bit }) => bit);
      flag.feed(logic.or(stalled.get(state) ?? ZERO, ...arrivals));
    }
    if (property.isStrong) {
      for (const onClock of groupBy([...stalled], ([{ clock }]) => clock).values())
        this.fairness.push(logic.not(logic.or(...onClock.map(([, bit]) => bit))));
      this.fairness.push(this.leavesLoops(automaton, moves, flags, waived));
    }
    for (const next of variables.finish(moves)) this.impose(property.then, next, waived);
  }

  /** The moves of the threads that are in a state at its tick. */
  private leave(property: Matches, from: State, present: Bit, before: Values): Move[] {
    const { circuit } = this;
    const { logic } = circuit;
    const options = from.edges.map((edge) => ({ edge, ...circuit.follow(edge, before) }));
    if (property.kind === "every") {
      return options.map(({ edge, passes, values }) => {
        return { bit: logic.and(present, passes), from, to: edge.to, values };
      });
    }

    // A match after which nothing is owed is never the wrong choice, so it needs no pick.
    const judged = options.map((option) => {
      const { edge, passes, values } = option;
      const holds = edge.to ? undefined : circuit.atOnce(property.then, property.endClock, values);
      return { ...option, passes: logic.and(passes, holds ?? ONE), isBest: holds !== undefined };
    });
    const ranked = judged.toSorted((a, b) => Number(b.isBest) - Number(a.isBest));
    let undecided = present;
    const moves = ranked.map(({ edge, passes, values, isBest }, at) => {
      const later = isBest ? [] : ranked.slice(at + 1);
      const rivals = later.filter((other) => !areExclusive(edge, other.edge, true));
      const hasRival = logic.or(...rivals.map((rival) => rival.passes));
      const declines = rivals.length > 0 ? logic.and(hasRival, circuit.pick()) : ZERO;
      const bit = circuit.without(logic.and(undecided, passes), declines);
      undecided = circuit.without(undecided, bit);
      return { bit, from, to: edge.to, values };
    });
    this.violations.push(undecided);
    return moves;
  }

  /**
   * Holds again and again exactly if no thread loops for ever. Attempts may overlap without end,
   * so it follows a snapshot of the threads until all of those have left, and then takes the next.
   */
  private leavesLoops(automaton: Automaton, moves: Move[], flags: Map<State, Flag>, waived: Bit) {
    const { circuit } = this;
    const { logic } = circuit;
    const looping = loopingStates(automaton);
    const inside = moves.filter(({ from, to }) => to && looping.has(from) && looping.has(to));
    if (looping.size <= 1) {
      const idle = [...looping].map((state) => circuit.without(ONE, state.clock.tick));
      const stays = [...looping].map((state) => logic.and(flags.get(state)?.bit ?? ZERO, ...idle));
      const goesOn = logic.or(...stays, ...inside.map(({ bit }) => bit));
      return logic.or(waived, logic.not(goesOn));
    }
    const snapshot = new Map([...looping].map((state) => [state, circuit.flag("snapshot")]));
    const isEmpty = logic.not(logic.or(...[...snapshot.values()].map(({ bit }) => bit)));
    const isFollowed = (state: State) =>
      logic.or(snapshot.get(state)?.bit ?? ZERO, logic.and(isEmpty, flags.get(state)?.bit ?? ZERO));
    const entering = groupBy(inside, ({ to }) => to);
    for (const [state, flag] of snapshot) {
      const arrivals = (entering.get(state) ?? []).map(({ bit, from }) =>
        logic.and(bit, isFollowed(from)),
      );
      const stays = circuit.without(isFollowed(state), state.clock.tick);
      flag.feed(circuit.without(logic.or(stays, ...arrivals), waived));
    }
    return isEmpty;
  }

  private flag(): Flag {
    const flag = this.circuit.flag("owed");
    this.owed.push(flag.bit);
    return {
      bit: flag.bit,
      feed: (next) => {
        this.owedNext.push(next);
        flag.feed(next);
      },
    };
  }
}
