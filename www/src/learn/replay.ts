/** What the algorithm knows after some of its events. Stepping back is replaying fewer of them. */
import type { Step } from "kstep";
import { subscript } from "../common/format.js";

export interface Clause {
  name: string;
  literals: string[];
  /** The highest frame that it was conjoined to. */
  level: number;
  /** In the frames up to this one, a stronger clause has replaced it. */
  replacedUpTo: number;
}

/** A column of the paper's Table 1: one clause, conjoined to the frames `from` to `to`. */
export interface Addition {
  clause: Clause;
  from: number;
  to: number;
}

export interface State {
  name: string;
  literals: string[];
  /** The level at which it waits. Absent until it first joins the waiting states. */
  level?: number;
  /** Without one, it leads to a bad state. */
  successor: State | undefined;
}

export interface Moment {
  /** Absent before the first event. */
  step: Step | undefined;
  frontier: number;
  clauses: Clause[];
  additions: Addition[];
  /** Those behind the bad state that is being worked on. */
  states: State[];
  /** What the last event is about. */
  state?: State | undefined;
  clause?: Clause | undefined;
  replaced: Clause[];
  fixedPoint?: number;
}

const keyOf = (clause: readonly number[]) => [...clause].sort((one, other) => one - other).join();

export function replay(steps: readonly Step[]): Moment {
  const clauses = new Map<string, Clause>();
  const states = new Map<number | undefined, State>();
  let stateCount = 0;
  const moment: Moment = {
    step: steps.at(-1),
    frontier: 1,
    clauses: [],
    additions: [],
    states: [],
    replaced: [],
  };

  for (const step of steps) {
    moment.state = "state" in step ? states.get(step.state) : undefined;
    moment.clause = undefined;
    moment.replaced = [];
    if (step.kind === "result") continue;
    moment.frontier = Math.max(1, step.frontier);

    if (step.kind === "state") {
      if (step.successor === undefined) states.clear();
      const name = `s${subscript(++stateCount)}`;
      moment.state = { name, literals: step.names ?? [], successor: states.get(step.successor) };
      states.set(step.state, moment.state);
    } else if (step.kind === "obligation" && moment.state) {
      moment.state.level = step.level;
    } else if (step.kind === "clause" || step.kind === "propagate") {
      const clause = clauses.get(keyOf(step.clause)) ?? {
        name: `c${subscript(clauses.size + 1)}`,
        literals: step.names ?? [],
        level: 0,
        replacedUpTo: 0,
      };
      clauses.set(keyOf(step.clause), clause);
      const from = step.kind === "clause" ? 1 : Math.min(clause.level + 1, step.level);
      clause.level = Math.max(clause.level, step.level);
      moment.clause = clause;
      moment.additions.push({ clause, from, to: step.level });
      moment.replaced = step.subsumed
        .flatMap((weaker) => clauses.get(keyOf(weaker)) ?? [])
        .filter((weaker) => weaker !== clause);
      for (const weaker of moment.replaced) {
        weaker.replacedUpTo = Math.max(weaker.replacedUpTo, step.level);
      }
      if (step.kind === "propagate") states.clear();
    } else if (step.kind === "fixed-point" || step.kind === "frontier") {
      if (step.kind === "fixed-point") moment.fixedPoint = step.level;
      states.clear();
    }
  }
  return { ...moment, clauses: [...clauses.values()], states: [...states.values()] };
}
