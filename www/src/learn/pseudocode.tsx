/** The algorithm in outline, with the line of the current event marked. */
import type { Moment } from "./replay.js";

/** The third part names the events that happen on the line. */
type Line = readonly [indent: number, text: string, mark?: string];

/** The routines have the paper's names. */
const PAPER: readonly Line[] = [
  [0, "prove"],
  [1, "if P can fail in step 0 or 1: unsafe", "early"],
  [1, "F₀ is the initial states; later frames are P", "start"],
  [1, "for k = 1, 2, …", "frontier"],
  [2, "check, then propagate"],
  [2, "if two neighbouring frames agree: safe", "fixed-point"],
  [0, "check"],
  [1, "while a state s of Fₖ can step out of P:", "bad state"],
  [2, "let s wait at level inductive(s) + 1, and push", "first wait"],
  [0, "push"],
  [1, "while the lowest waiting s has a level n ≤ k:"],
  [2, "if a state p of Fₙ steps to s:", "predecessor"],
  [3, "let p wait at level inductive(p) + 1", "predecessor waits"],
  [2, "else move s up to level inductive(s) + 1", "moves up"],
  [0, "inductive(s)"],
  [1, "if an initial state steps to s: unsafe", "counterexample"],
  [1, "i = the last level where ¬s is inductive", "level"],
  [1, "generate(s, i), and answer i"],
  [0, "generate(s, i)"],
  [1, "generalize ¬s to a clause; add it to F₁ … Fᵢ₊₁", "clause"],
  [0, "propagate"],
  [1, "if no step from Fᵢ breaks a clause, add it to Fᵢ₊₁", "propagate"],
];

const TODAY: readonly Line[] = [
  [0, "prove"],
  [1, "F₀ is the initial states", "start"],
  [1, "for k = 0, 1, …"],
  [2, "while Fₖ has a bad state: widen it to a cube s", "bad state"],
  [3, "let s wait at level k, and block", "first wait"],
  [2, "open the frame Fₖ₊₁, with every state", "frontier"],
  [2, "if no step from Fᵢ breaks a clause, add it to Fᵢ₊₁", "propagate"],
  [2, "if two neighbouring frames agree: safe", "fixed-point"],
  [0, "block"],
  [1, "while the lowest waiting s has a level n ≤ k:"],
  [2, "if s holds an initial state: unsafe", "counterexample"],
  [2, "if a state of Fₙ₋₁ steps into s: widen it to p", "predecessor"],
  [3, "let p wait at level n − 1", "predecessor waits"],
  [2, "else generalize ¬s, cutting obstacles away", "obstacle"],
  [3, "i = the last level where the clause is inductive", "level"],
  [3, "add it to F₁ … Fᵢ₊₁", "clause"],
  [3, "let s wait at level i + 2", "moves up"],
];

function markOf({ step, state, again, engine }: Moment): string {
  if (!step) return "start";
  switch (step.kind) {
    case "state":
      if (step.routine === "inductive") return "counterexample";
      return state?.successor ? "predecessor" : "bad state";
    case "obligation":
      if (again) return "moves up";
      return state?.successor ? "predecessor waits" : "first wait";
    case "clause":
      return state || engine === "paper" ? "clause" : "obstacle";
    case "counterexample":
      return step.routine === "prove" ? "early" : "counterexample";
    default:
      return step.kind;
  }
}

/** The result has no line of its own, so `moment` is the last event before it. */
export function Pseudocode({ moment }: { moment: Moment }) {
  const current = markOf(moment);
  return (
    <section class="card">
      <header>
        <h2>The algorithm</h2>
      </header>
      <ol class="pseudocode" aria-label="Pseudocode">
        {(moment.engine === "paper" ? PAPER : TODAY).map(([indent, text, mark]) => (
          <li
            key={text}
            class={indent === 0 ? "routine" : ""}
            style={{ "--indent": indent }}
            aria-current={mark === current ? "step" : undefined}
          >
            {text}
          </li>
        ))}
      </ol>
    </section>
  );
}
