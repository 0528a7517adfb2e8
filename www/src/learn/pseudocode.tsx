/** The algorithm in outline, with the line of the current event marked. */
import type { Step } from "kstep";

/** The routines have the paper's names. A line's third part names the events that happen on it. */
const LINES: readonly (readonly [indent: number, text: string, mark?: string])[] = [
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
  [1, "shrink ¬s to a clause; add it to F₁ … Fᵢ₊₁", "clause"],
  [0, "propagate"],
  [1, "if no step from Fᵢ breaks a clause, add it to Fᵢ₊₁", "propagate"],
];

/** Which line an event belongs to can depend on the events before it. */
function markOf(steps: readonly Step[]): string {
  const step = steps.at(-1);
  const earlier = steps.slice(0, -1);
  if (!step) return "start";
  switch (step.kind) {
    case "state":
      if (step.routine === "inductive") return "counterexample";
      return step.successor === undefined ? "bad state" : "predecessor";
    case "obligation": {
      const past = earlier.filter((other) => "state" in other && other.state === step.state);
      if (past.some(({ kind }) => kind === "obligation")) return "moves up";
      const isPredecessor = past.some(
        (other) => other.kind === "state" && other.successor !== undefined,
      );
      return isPredecessor ? "predecessor waits" : "first wait";
    }
    case "counterexample":
      return step.routine === "prove" ? "early" : "counterexample";
    case "result":
      return markOf(earlier);
    default:
      return step.kind;
  }
}

export function Pseudocode({ steps }: { steps: readonly Step[] }) {
  const current = markOf(steps);
  return (
    <section class="card">
      <header>
        <h2>The algorithm</h2>
      </header>
      <ol class="pseudocode" aria-label="Pseudocode">
        {LINES.map(([indent, text, mark]) => (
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
