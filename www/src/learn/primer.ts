/** The first lesson: why P alone is not inductive. It tells of `examples/lessons/ring.aag`. */
import type { Marks } from "./marks.js";
import type { Space } from "./space.js";

interface Scene {
  text: string;
  /** What is claimed of every reachable state: P, and so many of `CLAUSES`. */
  clauses?: number;
  /** The last of those has just been added. */
  cuts?: boolean;
  /** A step that leaves the claim. */
  escape?: [from: string, to: string];
}

/** The latches a, b and c have the literals 2, 4 and 6. */
const CLAUSES = [
  { text: "(¬a ∨ ¬c)", codes: [3, 7] },
  { text: "(¬b ∨ ¬c)", codes: [5, 7] },
];

export const PRIMER: readonly Scene[] = [
  {
    text: "Three latches, a, b and c, pass a token round. The picture has all eight of their states, and an arrow for what one tick of the clock does to each.",
  },
  {
    text: "After reset the circuit is in its initial state, 100. From there the arrows lead to 010, to 001, and back. Only these three states are reachable.",
  },
  {
    text: "We want to prove the property P: a and b are never both 1. That makes 110 and 111 bad. Here you can see that no run gets there, but with 300 latches no one can list the states. We need an argument.",
  },
  {
    text: "Try induction. P holds in the initial state. If no arrow left the shaded states, where P holds, then P would be inductive, and true for ever. Can you find an arrow that leaves?",
    clauses: 0,
  },
  {
    text: "Here it is: P holds in 101, but 101 steps to the bad state 110. So P is true, and yet not inductive. No run reaches 101, but P alone does not say so.",
    clauses: 0,
    escape: ["101", "110"],
  },
  {
    text: "The cure is to claim more. Add the clause ¬a ∨ ¬c, which says that a and c are never both 1. It cuts 101 away, and keeps every reachable state.",
    clauses: 1,
    cuts: true,
  },
  {
    text: "Now the new clause must survive each step too, and it does not: 011 is shaded, and steps to 101.",
    clauses: 1,
    escape: ["011", "101"],
  },
  {
    text: "So add a second clause, ¬b ∨ ¬c. It cuts 011 away.",
    clauses: 2,
    cuts: true,
  },
  {
    text: "No arrow leaves the shaded states now. They hold the initial state and no bad one, so they are an inductive invariant, and P is proved. 000 is never reached, and does no harm. IC3 is a way to find such clauses without ever seeing the picture.",
    clauses: 2,
  },
];

export function primerMarks({ points, holds }: Space, position: number): Marks {
  const { clauses, cuts, escape = [] } = PRIMER[position] ?? {};
  const shadeWith = (count: number | undefined) =>
    points.map((point) => {
      const meets = CLAUSES.slice(0, count).every(({ codes }) =>
        codes.some((code) => holds(point, code)),
      );
      return count !== undefined && point.good && meets ? 0 : undefined;
    });
  const [shadeOf, earlier] = [
    shadeWith(clauses),
    shadeWith((clauses ?? 0) - Number(cuts ?? false)),
  ];
  const [from, to] = escape.map((label) => points.findIndex((point) => point.label === label));
  const claim = ["P", ...CLAUSES.slice(0, clauses).map(({ text }) => text)].join(" ∧ ");
  const escapes = from !== undefined && to !== undefined;
  return {
    shades: clauses === undefined ? [] : [claim],
    shadeOf,
    cut: cuts ? points.map(({ id }) => id).filter((id) => shadeOf[id] !== earlier[id]) : undefined,
    named: new Map(escapes ? [[from, "leaves"]] : []),
    arrows: escapes ? [[from, to]] : [],
  };
}
