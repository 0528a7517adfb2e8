/** The registers that hold local variables while threads run through one automaton. */
import type { Bit } from "../netlist/netlist.js";
import {
  groupBy,
  isDeterministic,
  localsAssigned,
  type Automaton,
  type State,
} from "./automaton.js";
import type { Circuit } from "./circuit.js";
import { collision, liveAtStart, liveIn, separateThreads } from "./locals.js";
import type { Matches, Property } from "./property.js";
import type { Clock, Local, Values } from "./sequence.js";

/** The steps in which a property must start to hold, and what is known of them. */
export interface Start {
  bit: Bit;
  /** A clock that ticks in each of these steps. */
  aligned: Clock | undefined;
  /** There is at most one such step in a run. */
  isOnce: boolean;
  values: Values;
  /** The variables whose values are right in these steps only. The others stay as they are. */
  varying: ReadonlySet<Local>;
}

/** A thread's step along an edge. */
export interface Move {
  bit: Bit;
  from: State;
  to: State | undefined;
  values: Values;
}

export interface Variables {
  /** The automaton to run, which may have more states than the property's own. */
  automaton: Automaton;
  valuesIn(state: State): Values;
  /** Feeds the registers, and gives the starts of what follows the matches. */
  finish(moves: Move[]): Start[];
}

export function variablesOf(circuit: Circuit, property: Matches, start: Start): Variables {
  const hasOneThread =
    start.isOnce && (property.kind === "some" || isDeterministic(property.automaton));
  return (hasOneThread ? forOneThread : forEachState)(circuit, property, start);
}

/** One register for each variable is enough, and it keeps its value after the match. */
function forOneThread(circuit: Circuit, { automaton, endClock }: Matches, start: Start): Variables {
  const { logic } = circuit;
  const current = new Map(start.values);
  const registers = [...localsAssigned(automaton)].map((local) => {
    const register = circuit.register(local);
    const initial = start.values.get(local);
    const value = initial ? logic.mux(start.bit, initial, register.value) : register.value;
    current.set(local, value);
    return { local, register, value };
  });
  return {
    automaton,
    valuesIn: () => current,
    finish(moves) {
      const values = new Map(current);
      for (const { local, register, value } of registers) {
        const next = select(circuit, local, moves, value);
        register.feed(next);
        values.set(local, next);
      }
      return [{ ...start, bit: anyMatch(circuit, moves), aligned: endClock, values }];
    },
  };
}

/** Threads run side by side, so each state has registers of its own. */
function forEachState(circuit: Circuit, property: Matches, start: Start): Variables {
  const varying = new Set([...start.varying, ...localsAssigned(property.automaton)]);
  const carriedBy = (live: ReadonlySet<Local>) => [...live].filter((local) => varying.has(local));
  const { states, start: first } = property.automaton;
  if (start.aligned !== first.clock) requireConstant(property, start);

  const liveBefore = liveIn(property.automaton, property);
  const [blamed] = states.slice(1).flatMap((state) => carriedBy(liveBefore(state)));
  const automaton = blamed
    ? separateThreads(property, start.varying, start.isOnce, blamed)
    : property.automaton;
  const live = liveIn(automaton, property);
  const registers = new Map(
    automaton.states.slice(1).map((state) => {
      const own = carriedBy(live(state)).map((local) => ({ local, ...circuit.register(local) }));
      return [state, own];
    }),
  );
  return {
    automaton,
    valuesIn(state) {
      const own = registers.get(state) ?? [];
      if (own.length === 0) return start.values;
      return new Map([...start.values, ...own.map(({ local, value }) => [local, value] as const)]);
    },
    finish(moves) {
      const entering = groupBy(moves, ({ to }) => to);
      for (const [state, own] of registers) {
        for (const register of own)
          register.feed(select(circuit, register.local, entering.get(state) ?? [], register.value));
      }
      const later = { aligned: property.endClock, isOnce: false, varying };
      if (carriedBy(live(undefined)).length === 0)
        return [{ ...later, bit: anyMatch(circuit, moves), values: start.values }];
      // Several matches may end in one tick, each with values of its own.
      return (entering.get(undefined) ?? []).map(({ bit, values }) => ({ ...later, bit, values }));
    },
  };
}

/** For a property whose starts pile up in one state. */
export function requireConstant(property: Property, { varying }: Start): void {
  const local = [...liveAtStart(property)].find((each) => varying.has(each));
  if (local) throw collision(local);
}

function select({ logic }: Circuit, local: Local, moves: Move[], otherwise: Bit[]): Bit[] {
  return moves.reduce((rest, { bit, values }) => {
    const value = values.get(local) ?? otherwise;
    return value === otherwise ? rest : logic.mux(bit, value, rest);
  }, otherwise);
}

function anyMatch({ logic }: Circuit, moves: Move[]): Bit {
  return logic.or(...moves.filter(({ to }) => !to).map(({ bit }) => bit));
}
