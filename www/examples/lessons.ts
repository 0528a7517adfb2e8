/** The lessons, in their order. Links name them by `id`, so an id never changes its model. */
import counter from "./lessons/counter.aag";
import longerRing from "./lessons/longer_ring.aag";
import ring from "./lessons/ring.aag";
import paperExample from "../../tests/models/cases/paper_example.aag";
import type { Model } from "../src/common/model.js";

export interface LessonExample {
  id: string;
  title: string;
  sentence: string;
  model: Model;
  /** The first lesson runs no algorithm. */
  engine?: "paper" | "ic3";
}

export const LESSONS: readonly [LessonExample, ...LessonExample[]] = [
  {
    id: "induction",
    title: "Induction",
    sentence: "A property can be true, and still too weak to prove itself.",
    model: ring,
  },
  {
    id: "proof",
    title: "IC3 finds a proof",
    sentence: "The same ring. This time IC3 looks for the missing clauses, one event at a time.",
    model: ring,
    engine: "paper",
  },
  {
    id: "bug",
    title: "IC3 finds a bug",
    sentence: "A counter counts while en is 1. P claims that it never reaches 4, which is false.",
    model: counter,
    engine: "paper",
  },
  {
    id: "paper",
    title: "The paper's example",
    sentence: "From Bradley's paper: x0 and x1 toggle out of phase, as do y0 and y1, so z stays 1.",
    model: paperExample,
    engine: "paper",
  },
  {
    id: "today",
    title: "Today's IC3",
    sentence: "A ring of four, and what the algorithm has gained since the paper.",
    model: longerRing,
    engine: "ic3",
  },
];
