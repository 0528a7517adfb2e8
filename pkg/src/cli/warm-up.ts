/** While Yosys loads on its own thread, the command's thread has nothing to do. */
import { check } from "../index.js";

/** Two registers that follow one input, and so agree. It takes the core's usual way to a proof. */
const MODEL = `1 sort bitvec 1
2 sort bitvec 2
3 input 2 data
4 zero 2
5 state 2 left
6 state 2 right
7 init 2 5 4
8 init 2 6 4
9 next 2 5 3
10 next 2 6 3
11 neq 1 5 6
12 bad 11
13 redand 1 5
14 bad 13
15 redor 1 3
16 constraint 15
`;

/** The core compiles each function at its first call, so the design's check then starts sooner. */
export function warmUpCore(): void {
  // The design's own check meets any fault again, and reports it.
  check(MODEL, { workers: 0 }).catch(() => undefined);
}
