/** Whether a property can hold after a finite run, and whether it can hold by never ending. */
import { loopingStates, type Automaton, type State } from "./automaton.js";
import { leadingClocks, operandsOf, remembered, type Property } from "./property.js";
import type { Clock } from "./sequence.js";

/** Whether some finite run may show that the property holds. It errs only towards true. */
export const canFinish = remembered((property): boolean => {
  switch (property.kind) {
    case "constant":
      return property.holds;
    case "some":
      return canFinish(property.then);
    case "every":
      return !neverDies(property.automaton);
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

/** Edges without a test lead from the start into a cycle. */
function neverDies({ start }: Automaton): boolean {
  const seen = new Set<State>();
  let state: State | undefined = start;
  while (state && !seen.has(state)) {
    seen.add(state);
    state = state.edges.find(({ label, to }) => to && label.length === 0)?.to;
  }
  return state !== undefined;
}

/** How a weak operator can stay open for ever, and so hold though no finite run shows it. */
export type Lingering = "never" | "if-clock-stops" | "if-gate-closes" | "by-looping";

/** `aligned` is a clock that ticks in the step in which the property starts. */
export function lingering(property: Property, aligned: Clock | undefined): Lingering {
  if (property.kind === "and" || property.kind === "or" || "body" in property)
    return likeliest(operandsOf(property).map((operand) => lingering(operand, aligned)));
  const isWeak = "isStrong" in property && !property.isStrong;
  const awaited = isWeak ? leadingClocks(property).filter((clock) => clock !== aligned) : [];
  return likeliest([...awaited.map(waitingFor), afterFirstTick(property)]);
}

const afterFirstTick = remembered((property): Lingering => {
  if ("clock" in property) {
    if (!property.isStrong) return "by-looping";
    return likeliest(operandsOf(property).map((operand) => lingering(operand, property.clock)));
  }
  if (!("automaton" in property)) return "never";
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
