/** Which local variables a thread must carry, and states in which their values cannot collide. */
import {
  areExclusive,
  localsRead,
  predecessorsIn,
  readsOf,
  type Automaton,
  type Edge,
  type State,
} from "./automaton.js";
import { operandsOf, remembered, type Matches } from "./property.js";
import { MAX_EDGES, MAX_STATES, Refusal } from "./refusal.js";
import type { Local } from "./sequence.js";

/** The variables whose values, as they are when a property starts, it may read. */
export const liveAtStart = remembered((property): ReadonlySet<Local> => {
  if ("automaton" in property)
    return liveIn(property.automaton, property)(property.automaton.start);
  return new Set(operandsOf(property).flatMap((operand) => [...liveAtStart(operand)]));
});

type Liveness = (state: State | undefined) => ReadonlySet<Local>;

/** For each state, and for the match, the variables that may be read before they are assigned. */
export function liveIn(automaton: Automaton, { then }: Matches): Liveness {
  const atMatch = liveAtStart(then);
  if (atMatch.size === 0 && localsRead(automaton).size === 0) return () => atMatch;
  const sets = new Map<State | undefined, ReadonlySet<Local>>([[undefined, atMatch]]);
  const live: Liveness = (state) => sets.get(state) ?? new Set();
  const predecessors = predecessorsIn(automaton);
  const stale = new Set(automaton.states.toReversed());
  for (const state of stale) {
    stale.delete(state);
    const needed = new Set(state.edges.flatMap((edge) => [...liveBefore(edge, live(edge.to))]));
    if (needed.size === live(state).size) continue;
    sets.set(state, needed);
    for (const each of predecessors.get(state) ?? []) stale.add(each);
  }
  return live;
}

function liveBefore({ label }: Edge, liveAfter: ReadonlySet<Local>): Set<Local> {
  const live = new Set(liveAfter);
  for (const item of label.toReversed()) {
    if ("target" in item) live.delete(item.target);
    for (const local of readsOf(item)) live.add(local);
  }
  return live;
}

export function collision({ name }: Local): Refusal {
  return new Refusal(
    `kstep does not support the local variable ${name} here: threads with different values of it can wait at one place, and no number of registers holds them all.`,
  );
}

/**
 * An automaton for the same matches, in which the threads of one state agree on their variables.
 * `varying` are those that differ between starts. If `startsOnce`, there is only one start.
 */
export function separateThreads(
  property: Matches,
  varying: ReadonlySet<Local>,
  startsOnce: boolean,
  blamed: Local,
): Automaton {
  const { automaton } = property;
  if (automaton.states.some(({ clock }) => clock !== automaton.start.clock))
    throw collision(blamed);
  const live = liveIn(automaton, property);
  if (!canMeet(automaton, startsOnce, (state) => live(state).size > 0)) return automaton;
  const unfolded = unfold(automaton, live, varying, startsOnce);
  if (!unfolded) throw collision(blamed);
  return unfolded;
}

/** Whether two threads may enter one of the states that matter in the same tick. */
function canMeet(
  { start, states }: Automaton,
  startsOnce: boolean,
  matters: (state: State) => boolean,
): boolean {
  const entries = predecessorsIn({ start, states });
  if (states.every((state) => !matters(state) || (entries.get(state)?.length ?? 0) <= 1))
    return false;
  const pairs: [State, State][] = states.map((state) => [state, state]);
  if (!startsOnce) for (const state of states.slice(1)) pairs.push([start, state]);
  const seen = new Map(states.map((state) => [state, new Set<State>()]));
  for (const [left, right] of pairs) {
    if (pairs.length > 4 * MAX_EDGES) return true;
    for (const [i, first] of left.edges.entries()) {
      for (const [j, second] of right.edges.entries()) {
        if (!first.to || !second.to || (left === right && i <= j)) continue;
        if (areExclusive(first, second, left === right)) continue;
        if (first.to === second.to && matters(first.to)) return true;
        if (first.to === second.to || seen.get(first.to)?.has(second.to)) continue;
        seen.get(first.to)?.add(second.to);
        pairs.push([first.to, second.to]);
      }
    }
  }
  return false;
}

/**
 * Splits each state by where the values of its variables come from: from which assignment, how
 * many ticks ago, and from which values. Threads that agree on that hold equal values. A loop
 * gives ever older values, and then there is no such automaton.
 */
function unfold(
  { start, states }: Automaton,
  live: Liveness,
  varying: ReadonlySet<Local>,
  startsOnce: boolean,
): Automaton | undefined {
  /** A variable without an origin has the same value for all threads. */
  type Origins = Map<Local, { id: number; isTimeless: boolean }>;
  const ids = new Map<unknown, number>();
  const idOf = (key: unknown): number => {
    if (!ids.has(key)) ids.set(key, ids.size);
    return ids.get(key) ?? 0;
  };
  const follow = ({ label, to }: Edge, before: Origins, isTimeless: boolean): Origins => {
    const origins = new Map(before);
    for (const item of label.filter((each) => "target" in each)) {
      const sources = item.reads.map((local) => origins.get(local)?.id);
      origins.set(item.target, { id: idOf(`${idOf(item)} of ${sources.join()}`), isTimeless });
    }
    const kept: Origins = new Map();
    for (const local of live(to)) {
      const origin = origins.get(local);
      if (origin?.isTimeless) kept.set(local, origin);
      else if (origin) kept.set(local, { id: idOf(`older ${origin.id}`), isTimeless: false });
    }
    return kept;
  };

  const copies = new Map<string, { original: State; origins: Origins; copy: State }>();
  const copyOf = (original: State, origins: Origins): State => {
    const key = [
      idOf(original),
      ...[...origins].map(([local, { id }]) => [idOf(local), id]),
    ].join();
    const entry = copies.get(key) ?? { original, origins, copy: { ...original } };
    copies.set(key, entry);
    return entry.copy;
  };
  const first = copyOf(
    start,
    new Map([...varying].map((local) => [local, { id: idOf(local), isTimeless: false }])),
  );
  // Without a loop, a value is younger than the automaton is long.
  const maxStates = Math.min(MAX_STATES, 16 * states.length ** 2);
  for (const { original, origins, copy } of copies.values()) {
    if (copies.size > maxStates) return undefined;
    const isTimeless = startsOnce && original === start;
    copy.edges = original.edges.map((edge) => ({
      label: edge.label,
      to: edge.to && copyOf(edge.to, follow(edge, origins, isTimeless)),
    }));
  }
  return { start: first, states: [...copies.values()].map(({ copy }) => copy) };
}
