/** What kstep does not check in an assertion. The elaborator adds the assertion's line. */
export class Refusal extends Error {}

export const MAX_STATES = 20_000;
export const MAX_EDGES = 3 * MAX_STATES;

export function tooLarge(construct: string): Refusal {
  return new Refusal(
    `${construct} needs an automaton of more than ${MAX_STATES} states or ${MAX_EDGES} transitions, which is kstep's limit for one assertion.`,
  );
}
