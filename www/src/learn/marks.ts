/** What the picture shows at one moment of a run. */
import { max, pairs, range } from "d3-array";
import { frameName } from "./narrate.js";
import type { Moment, State } from "./replay.js";
import type { Point, Space } from "./space.js";

export interface Marks {
  /** The names of sets of states, each inside the next. */
  shades: string[];
  /** By the state's id: the first of those sets that holds it. */
  shadeOf: (number | undefined)[];
  /** The states that a clause has just removed from a set. Absent if no clause has just come. */
  cut: number[] | undefined;
  /** The states that the sentence is about, with what it calls them. */
  named: Map<number, string>;
  arrows: [from: number, to: number][];
}

/** A frame holds the states that meet its clauses, and in the paper's algorithm P under any input. */
function firstFrames({ points, holds }: Space, { clauses, top, engine }: Moment): Marks["shadeOf"] {
  return points.map((point) => {
    if (point.initial) return 0;
    if (!(engine === "paper" ? point.good : point.allowed)) return undefined;
    const broken = clauses.filter(({ codes }) => !codes.some((literal) => holds(point, literal)));
    const first = (max(broken, ({ level }) => level) ?? 0) + 1;
    return first <= top ? first : undefined;
  });
}

/** `path` is the counterexample's states, once it is found. */
export function marksOf(space: Space, moment: Moment, before: Moment, path?: number[]): Marks {
  const { points, holds } = space;
  const [shadeOf, earlier] = [firstFrames(space, moment), firstFrames(space, before)];
  const marks: Marks = {
    shades: range(moment.top + 1).map(frameName),
    shadeOf,
    cut: moment.clause && range(points.length).filter((id) => shadeOf[id] !== earlier[id]),
    named: new Map(),
    arrows: [],
  };
  if (path) {
    for (const [step, id] of path.entries())
      if (!marks.named.has(id)) marks.named.set(id, `step ${step}`);
    return { ...marks, arrows: pairs(path) };
  }

  const { state, step } = moment;
  if (!state) return marks;
  const within =
    ({ codes }: State) =>
    (point: Point) =>
      point.allowed && codes.every((literal) => holds(point, literal));
  const members = points.filter(within(state));
  if (step?.kind === "state" && (state.successor || moment.engine === "paper")) {
    const targets = points.filter(state.successor ? within(state.successor) : ({ bad }) => bad);
    for (const { id, successors } of members) {
      for (const target of targets.filter((other) => successors.has(other.id))) {
        marks.arrows.push([id, target.id]);
        if (state.successor) marks.named.set(target.id, state.successor.name);
      }
    }
  }
  for (const { id } of members) marks.named.set(id, state.name);
  return marks;
}
