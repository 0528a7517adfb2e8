/** The subset construction, which follows all threads of one start up to their first match. */
import {
  IMPOSSIBLE,
  reachableFrom,
  withoutDeadEnds,
  type Automaton,
  type Edge,
  type State,
} from "./automaton.js";
import { FALSE, invert, type Test } from "./sequence.js";

/** How often, for each state allowed, the construction may look at an edge. */
const WORK_PER_STATE = 200;

/** Matches at the earliest match only. Absent if that takes more than `maxStates`. */
export function earliestMatch(automaton: Automaton, maxStates: number): Automaton | undefined {
  const start = determinize(automaton, "match", maxStates);
  return start && withoutDeadEnds(start);
}

/** Matches where the last thread dies, and none has matched. Absent if it is too large. */
export function failure(automaton: Automaton, maxStates: number): Automaton | undefined {
  const start = determinize(automaton, "failure", maxStates);
  return start && reachableFrom(start);
}

interface Branch {
  tests: Test[];
  to: State | undefined;
}

/** The automaton must have one clock. Its assignments are left out. */
function determinize(
  { start, states }: Automaton,
  goal: "match" | "failure",
  maxStates: number,
): State | undefined {
  const numbers = new Map(states.map((state, at) => [state, at]));
  const subsets = new Map<string, { members: State[]; state: State }>();
  const stateFor = (targets: State[]): State => {
    const members = [...new Set(targets)];
    const key = Int32Array.from(members, (member) => numbers.get(member) ?? 0)
      .sort()
      .join();
    const subset = subsets.get(key) ?? { members, state: { clock: start.clock, edges: [] } };
    subsets.set(key, subset);
    return subset.state;
  };
  const targetsOf = (branches: Branch[]) => branches.flatMap(({ to }) => to ?? []);

  let work = WORK_PER_STATE * maxStates;
  const split = (branches: Branch[], label: Test[], edges: Edge[]): void => {
    work -= branches.length;
    if (work < 0) return;
    if (branches.some(({ tests, to }) => tests.length === 0 && !to)) {
      if (goal === "match") edges.push({ label, to: undefined });
      return;
    }
    // A match decides the tick, so its tests come first.
    const open = branches.filter(({ tests }) => tests.length > 0);
    const test = (open.find(({ to }) => !to) ?? open[0])?.tests[0];
    if (test) {
      for (const side of [test, invert(test)])
        split(given(side, branches), [...label, side], edges);
    } else if (branches.length > 0) edges.push({ label, to: stateFor(targetsOf(branches)) });
    else if (goal === "failure") edges.push({ label, to: undefined });
  };

  const first = stateFor([start]);
  for (const { members, state } of subsets.values()) {
    const branches = members
      .flatMap(({ edges }) => edges)
      .map(({ label, to }) => ({ tests: label.filter((item) => "atom" in item), to }));
    split(given({ atom: FALSE, isNegated: true }, branches), [], state.edges);
    if (goal === "match") {
      // In Annex F's step in which all is true, every thread goes on, even beside a match.
      if (branches.some(({ to }) => !to)) state.edges.push({ label: IMPOSSIBLE, to: undefined });
      const targets = targetsOf(branches);
      if (targets.length > 0) state.edges.push({ label: IMPOSSIBLE, to: stateFor(targets) });
    }
    if (work < 0 || subsets.size > maxStates) return undefined;
  }
  return first;
}

function given(fact: Test, branches: Branch[]): Branch[] {
  const isRefuted = ({ atom, isNegated }: Test) =>
    atom === fact.atom && isNegated !== fact.isNegated;
  return branches
    .filter(({ tests }) => !tests.some(isRefuted))
    .map(({ tests, to }) => ({ tests: tests.filter(({ atom }) => atom !== fact.atom), to }));
}
