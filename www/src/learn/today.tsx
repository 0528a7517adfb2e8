/** What today's algorithm adds to the paper's, with the addition that is at work marked. */
import type { Moment } from "./replay.js";

const ADDITIONS: readonly [title: string, text: string, atWork: (moment: Moment) => boolean][] = [
  [
    "Frames without P",
    "The paper assumes P in every frame. Today the bad states are cut away by clauses like any others.",
    ({ step }) => !step || step.kind === "frontier",
  ],
  [
    "Cubes, not single states",
    "The paper follows one state at a time. Today the latches that do not matter are dropped at once.",
    ({ step }) => step?.kind === "state",
  ],
  [
    "States are tried again",
    "The paper forgets a state once it is past the frontier. Today it waits for the next frame, and need not be found anew.",
    ({ step, again }) => step?.kind === "obligation" && again,
  ],
  [
    "Obstacles are cut first",
    "Where another state keeps a clause from shrinking, the paper works round it. Today IC3 tries to cut that state away.",
    ({ step, state }) => step?.kind === "clause" && !state,
  ],
];

export function Additions({ moment }: { moment: Moment }) {
  return (
    <section class="card">
      <header>
        <h2>New since the paper</h2>
      </header>
      <ul class="additions" aria-label="New since the paper">
        {ADDITIONS.map(([title, text, atWork]) => (
          <li key={title} class={atWork(moment) ? "latest" : ""} aria-current={atWork(moment)}>
            <strong>{title}.</strong> {text}
          </li>
        ))}
      </ul>
    </section>
  );
}
