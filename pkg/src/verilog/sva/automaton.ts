/**
 * Nondeterministic automata for the matches of a sequence that are not empty.
 *
 * A weak sequence fails only when no thread could match even if every Boolean were true from now
 * on. So a state is removed only if no path leads from it to a match, whatever the path tests.
 */
import { FALSE, type Assignment, type Clock, type Local, type Test } from "./sequence.js";

/** A thread waits in a state for the next tick of its clock, and then follows its edges. */
export interface State {
  clock: Clock;
  edges: Edge[];
}

export interface Edge {
  /** In order: a test sees the assignments before it. */
  label: (Test | Assignment)[];
  /** Absent where the sequence matches at this tick. */
  to: State | undefined;
}

export interface Automaton {
  start: State;
  /** Those that can be reached, the start first. No edge leads to the start. */
  states: State[];
}

export const MATCH: Edge = { label: [], to: undefined };

/** A label that no step passes. Its edge only keeps the states before it from being removed. */
export const IMPOSSIBLE: Test[] = [{ atom: FALSE, isNegated: false }];

export function reachableFrom(start: State): Automaton {
  const states = new Set([start]);
  for (const { edges } of states) for (const { to } of edges) if (to) states.add(to);
  return { start, states: [...states] };
}

export function edgesOf({ states }: Automaton): Edge[] {
  return states.flatMap(({ edges }) => edges);
}

export function predecessorsIn({ states }: Automaton): Map<State | undefined, State[]> {
  const predecessors = new Map<State | undefined, State[]>();
  for (const state of states) for (const { to } of state.edges) append(predecessors, to, state);
  return predecessors;
}

export function groupBy<K, V>(values: V[], keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function withoutDeadEnds(start: State): Automaton {
  const automaton = reachableFrom(start);
  const predecessors = predecessorsIn(automaton);
  const useful = new Set<State | undefined>([undefined]);
  for (const state of useful) for (const each of predecessors.get(state) ?? []) useful.add(each);
  for (const state of automaton.states)
    state.edges = state.edges.filter(({ to }) => useful.has(to));
  return reachableFrom(start);
}

/** The last step of a construction: after it, a state may have no way to a match. */
export function withoutImpossibleEdges({ start, states }: Automaton): Automaton {
  for (const state of states) {
    state.edges = state.edges.filter((edge) => {
      const tests = testsOf(edge, true);
      const isFalse = tests.some(({ atom, isNegated }) => atom === FALSE && !isNegated);
      return !isFalse && !contradict(tests, tests);
    });
  }
  return reachableFrom(start);
}

/** No step lets both edges be taken, by one thread or by two whose variables may differ. */
export function areExclusive(first: Edge, second: Edge, isOneThread: boolean): boolean {
  return contradict(testsOf(first, isOneThread), testsOf(second, isOneThread));
}

function contradict(first: Test[], second: Test[]): boolean {
  const signs = new Map(first.map(({ atom, isNegated }) => [atom, isNegated]));
  return second.some(({ atom, isNegated }) => signs.get(atom) === !isNegated);
}

/** The tests that read no local variable, or if `mayRead`, none that the edge has just assigned. */
function testsOf({ label }: Edge, mayRead: boolean): Test[] {
  const assigned = new Set<Local>();
  const tests = [];
  for (const item of label) {
    if ("target" in item) assigned.add(item.target);
    else if (item.atom.reads.every((local) => mayRead && !assigned.has(local))) tests.push(item);
  }
  return tests;
}

export function readsOf(item: Test | Assignment): readonly Local[] {
  return "target" in item ? item.reads : item.atom.reads;
}

export function localsRead(automaton: Automaton): Set<Local> {
  return new Set(edgesOf(automaton).flatMap(({ label }) => label.flatMap(readsOf)));
}

export function localsAssigned(automaton: Automaton): Set<Local> {
  const items = edgesOf(automaton).flatMap(({ label }) => label);
  return new Set(items.flatMap((item) => ("target" in item ? [item.target] : [])));
}

/** A start has one thread, and so at most one match. */
export function isDeterministic({ states }: Automaton): boolean {
  return states.every(({ edges }) =>
    edges.every((edge, at) => edges.slice(0, at).every((other) => areExclusive(edge, other, true))),
  );
}

/** The states on a cycle or between two cycles: only there can a thread go on for ever. */
export function loopingStates(automaton: Automaton): Set<State> {
  const predecessors = predecessorsIn(automaton);
  const before = (state: State) => predecessors.get(state) ?? [];
  const behind = ({ edges }: State) => edges.flatMap(({ to }) => to ?? []);
  const looping = new Set(automaton.states);
  const candidates = [...looping];
  for (const state of candidates) {
    const sides = [before(state), behind(state)];
    const isInside = sides.every((side) => side.some((each) => looping.has(each)));
    if (!isInside && looping.delete(state)) for (const each of sides.flat()) candidates.push(each);
  }
  return looping;
}
