/** Whether a property can hold after a finite run, and whether it can hold by never ending. */
import { edgesOf, localsAssigned, loopingStates, reachableFrom } from "./automaton.js";
import type { Automaton, State } from "./automaton.js";
import { FAILS, leadingClocks, operandsOf, remembered } from "./property.js";
import type { Matches, Property } from "./property.js";
import type { Clock } from "./sequence.js";
import { failure } from "./subsets.js";

/** Whether some finite run may show that the property holds. It errs only towards true. */
export const canFinish = remembered((property): boolean => {
  switch (property.kind) {
    case "constant":
      return property.holds;
    case "some":
      return canFinish(property.then);
    case "every":
      return canDie(property);
    case "and":
    case "release":
      return canFinish(property.left) && canFinish(property.right);
    case "or":
      return canFinish(property.left) || canFinish(property.right);
    case "until":
      return canFinish(property.right);
    case "accept":
      return true;
    case "reject":
      return canFinish(property.body);
  }
});

/** Whether all threads of a start may die. */
function canDie(property: Matches): boolean {
  const dying = failureOf(property);
  if (dying) return edgesOf(dying).some(({ to }) => !to);
  // A thread lives for ever if edges without a test lead it into a cycle.
  const { start, states } = property.automaton;
  const copies = new Map(states.map((state): [State, State] => [state, { ...state }]));
  for (const copy of copies.values()) {
    const sure = copy.edges.filter(({ label }) => label.length === 0);
    copy.edges = sure.map(({ label, to }) => ({ label, to: to && copies.get(to) }));
  }
  return loopingStates(reachableFrom(copies.get(start) ?? start)).size === 0;
}

/** For "this sequence has no match": an automaton for its failure, if that is about as small. */
export const failureOf = remembered((property): Automaton | false => {
  if (property.kind !== "every" || property.then !== FAILS) return false;
  const { automaton } = property;
  const { start, states } = automaton;
  if (localsAssigned(automaton).size > 0 || states.some(({ clock }) => clock !== start.clock))
    return false;
  return failure(automaton, 2 * states.length + 4) ?? false;
});

/** How a weak operator can stay open for ever, and so hold though no finite run shows it. */
export type Lingering = "never" | "if-clock-stops" | "if-gate-closes" | "by-looping";

/** `aligned` is a clock that ticks in the step in which the property starts. */
export function lingering(property: Property, aligned: Clock | undefined): Lingering {
  const awaited = weaklyAwaited(property).filter((clock) => clock !== aligned);
  return likeliest([...awaited.map(waitingFor), afterFirstTick(property)]);
}

/** The clocks for whose first tick a weak operator waits. */
const weaklyAwaited = remembered((property): Clock[] => {
  if ("isStrong" in property) return property.isStrong ? [] : leadingClocks(property);
  return [...new Set(operandsOf(property).flatMap(weaklyAwaited))];
});

const afterFirstTick = remembered((property): Lingering => {
  if ("clock" in property) {
    if (!property.isStrong) return "by-looping";
    return likeliest(operandsOf(property).map((operand) => lingering(operand, property.clock)));
  }
  if (!("automaton" in property)) return likeliest(operandsOf(property).map(afterFirstTick));
  const { automaton, isStrong, endClock, then } = property;
  const later = lingering(then, endClock);
  if (isStrong) return later;
  if (loopingStates(automaton).size > 0) return "by-looping";
  return likeliest([later, ...automaton.states.slice(1).map(({ clock }) => waitingFor(clock))]);
});

function waitingFor(clock: Clock): Lingering {
  return clock.isGated ? "if-gate-closes" : "if-clock-stops";
}

function likeliest(all: Lingering[]): Lingering {
  return (
    (["by-looping", "if-gate-closes", "if-clock-stops"] as const).find((each) =>
      all.includes(each),
    ) ?? "never"
  );
}
