/** What the algorithm knows after each of its events. */
import type { Step } from "kstep";
import { subscript } from "../common/format.js";

export type Algorithm = "paper" | "ic3";

interface Literals {
  name: string;
  /** By name, and as the model numbers them. */
  literals: string[];
  codes: number[];
}

export interface Clause extends Literals {
  /** The highest frame that it was conjoined to. */
  level: number;
  /** In the frames up to this one, a stronger clause has replaced it. */
  replacedUpTo: number;
}

/** A column of the paper's Table 1: one clause, conjoined to the frames `from` to `to`. */
export interface Addition {
  clause: string;
  from: number;
  to: number;
}

export interface State extends Literals {
  /** Its number in the events. */
  serial: number;
  /** The level at which it waits. Absent until it first joins the waiting states. */
  level?: number;
  /** Without one, it leads to a bad state, or in today's algorithm is one. */
  successor: State | undefined;
}

export interface Moment {
  engine: Algorithm;
  /** Absent before the first event. */
  step: Step | undefined;
  frontier: number;
  /** The last frame. The paper keeps one beyond the frontier. */
  top: number;
  clauses: Clause[];
  additions: Addition[];
  /** Those that are being worked on. */
  states: State[];
  statesFound: number;
  /** What the last event is about. */
  state?: State | undefined;
  clause?: Clause | undefined;
  /** The last event is about a state that was waiting already, or a clause that its frames had. */
  again: boolean;
  replaced: Clause[];
  fixedPoint?: number;
}

const keyOf = (clause: readonly number[]) => clause.toSorted((one, other) => one - other).join();

function withClause(moment: Moment, step: Extract<Step, { clause: unknown }>): Moment {
  const known = moment.clauses.find(({ codes }) => keyOf(codes) === keyOf(step.clause));
  if (known && known.level >= step.level) return { ...moment, clause: known, again: true };
  const clause: Clause = {
    name: `c${subscript(moment.clauses.length + 1)}`,
    literals: step.names ?? [],
    codes: step.clause,
    replacedUpTo: 0,
    ...known,
    level: Math.max(known?.level ?? 0, step.level),
  };
  const weaker = new Set(step.subsumed.map(keyOf));
  const replaced = moment.clauses.filter(
    (other) => other !== known && weaker.has(keyOf(other.codes)),
  );
  const clauses = moment.clauses.map((other) => {
    if (other === known) return clause;
    const replacedUpTo = Math.max(other.replacedUpTo, step.level);
    return replaced.includes(other) ? { ...other, replacedUpTo } : other;
  });
  const from = step.kind === "clause" ? 1 : Math.min((known?.level ?? 0) + 1, step.level);
  const additions = [...moment.additions, { clause: clause.name, from, to: step.level }];
  return {
    ...moment,
    clause,
    replaced,
    additions,
    clauses: known ? clauses : [...clauses, clause],
  };
}

function advance(before: Moment, step: Step): Moment {
  const find = (serial: number | undefined) => before.states.find((one) => one.serial === serial);
  const state = "state" in step ? find(step.state) : undefined;
  const moment: Moment = { ...before, step, state, clause: undefined, again: false, replaced: [] };
  if (step.kind === "result") return moment;
  const isPaper = moment.engine === "paper";
  moment.frontier = Math.max(moment.frontier, step.frontier);
  moment.top = moment.frontier + Number(isPaper);
  // The paper's algorithm finishes with its states before it goes on. Today's keeps them.
  const kept = isPaper ? [] : moment.states;

  switch (step.kind) {
    case "state": {
      const statesFound = moment.statesFound + 1;
      const successor = find(step.successor);
      const name = `s${subscript(statesFound)}`;
      const found = {
        serial: step.state,
        name,
        literals: step.names ?? [],
        codes: step.cube,
        successor,
      };
      return {
        ...moment,
        statesFound,
        state: found,
        states: [...(successor ? moment.states : kept), found],
      };
    }
    case "obligation": {
      if (!state) return moment;
      const waiting = { ...state, level: step.level };
      const states = moment.states.map((other) => (other === state ? waiting : other));
      return { ...moment, state: waiting, states, again: state.level !== undefined };
    }
    case "clause":
      return withClause(moment, step);
    case "propagate":
      return withClause({ ...moment, states: kept }, step);
    case "frontier":
      return { ...moment, states: kept };
    case "fixed-point":
      return { ...moment, states: [], fixedPoint: step.level };
    default:
      return moment;
  }
}

/** The moment before the first event, and the one after each. */
export function replay(steps: readonly Step[], engine: Algorithm): [Moment, ...Moment[]] {
  const frontier = Number(engine === "paper");
  let moment: Moment = {
    engine,
    step: undefined,
    frontier,
    top: 2 * frontier,
    clauses: [],
    additions: [],
    states: [],
    statesFound: 0,
    again: false,
    replaced: [],
  };
  return [moment, ...steps.map((step) => (moment = advance(moment, step)))];
}
