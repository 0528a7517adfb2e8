import type { Row } from "./values.js";

interface LegendProps {
  rows: Row[];
  loopStart: number | undefined;
  startStep: number | undefined;
}

export function Legend({ rows, loopStart, startStep }: LegendProps) {
  const has = (...kinds: Row["kind"][]) => rows.some(({ kind }) => kinds.includes(kind));
  return (
    <ul class="legend" aria-label="Colours">
      {has("input", "clock") && <li class="input">input</li>}
      {has("register") && <li class="register">register</li>}
      {has("wire") && <li class="wire">wire</li>}
      {has("bad", "output") && <li class="bad">bad state</li>}
      {has("justice") && <li class="justice">justice</li>}
      {has("fairness") && <li class="fairness">fairness</li>}
      {startStep !== undefined && <li class="attempt">attempt from step {startStep}</li>}
      {loopStart !== undefined && <li class="bad loop">repeats for ever</li>}
      {rows.some(({ isOutsideLoop }) => isOutsideLoop) && <li class="outside">outside the loop</li>}
      {rows.some(({ dontCare }) => dontCare) && <li class="free">any value would do</li>}
    </ul>
  );
}
