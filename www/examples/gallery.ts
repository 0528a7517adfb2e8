/** Our own models, for Check and Race. `build.js` gathers a design's files into one module. */
import aliasedMemory from "./aliased_memory.btor2";
import arbiter from "./designs/arbiter.aig";
import credits from "./designs/contradictory_assumptions.aig";
import deepFifo from "./designs/deep_fifo.aig";
import fifo from "./designs/fifo.aig";
import fifoBug from "./designs/fifo_bug.aig";
import trafficLight from "./designs/traffic_light_bug.aig";
import pulse from "./designs/uninit_register.aig";
import starving from "./starving.aag";
import paperExample from "../../tests/models/cases/paper_example.aag";
import { fromText, type Model } from "../src/common/model.js";

export interface Example extends Model {
  title: string;
  sentence: string;
  tag: "Proof" | "Bug" | "Warning" | "Hard";
}

export const EXAMPLES: readonly Example[] = [
  {
    ...paperExample,
    tag: "Proof",
    title: "The paper's example",
    sentence:
      "Seven latches keep z at 1, but induction alone cannot see why. IC3 finds the reason.",
  },
  {
    ...fifoBug,
    tag: "Bug",
    title: "A FIFO that overflows",
    sentence: "Its full flag rises one word too late, and a fifth write destroys the first.",
  },
  {
    ...fifo,
    tag: "Proof",
    title: "The FIFO, mended",
    sentence: "One comparison changed, and all four assertions hold for every input, forever.",
  },
  {
    ...deepFifo,
    tag: "Hard",
    title: "A deeper FIFO",
    sentence: "A proof that takes several seconds: watch the lemmas travel through the frames.",
  },
  {
    ...trafficLight,
    tag: "Bug",
    title: "Traffic lights",
    sentence: "An emergency vehicle in just the wrong cycle leaves neither road red.",
  },
  {
    ...arbiter,
    tag: "Proof",
    title: "A round-robin arbiter",
    sentence: "No client starves, under the assumption that a request is held until it is granted.",
  },
  {
    ...pulse,
    tag: "Bug",
    title: "A forgotten reset",
    sentence: "One register may power up with any value, and the trace picks one that hurts.",
  },
  {
    ...starving,
    tag: "Bug",
    title: "A client that starves",
    sentence:
      "Liveness: two others take turns, and the trace is a loop in which it waits for ever.",
  },
  {
    ...aliasedMemory,
    tag: "Bug",
    title: "A memory of 64 kB",
    sentence: "In BTOR2, with words and an array. Two addresses turn out to share one cell.",
  },
  {
    ...credits,
    tag: "Warning",
    title: "A proof of nothing",
    sentence: "The assumptions contradict each other, so every assertion holds vacuously.",
  },
];

export const STARTER = fromText(
  "counter.aag",
  `aag 6 0 2 0 4 1
2 3
4 11
12
6 4 3
8 5 2
10 9 7
12 4 2
l0 count[0]
l1 count[1]
b0 count_is_3
c
A two-bit counter. The header counts
variables, inputs, latches, outputs,
gates and bad states. Literal 2n is
variable n, and 2n+1 its negation.

Change line 3 to "4 4" and the high
bit never rises: the model is safe.
`,
);
