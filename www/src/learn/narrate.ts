/** One plain sentence for each event. */
import type { Result } from "kstep";
import { plural, subscript } from "../common/format.js";
import type { Moment } from "./replay.js";

export const frameName = (level: number) => `F${subscript(level)}`;

function framesUpTo(level: number, frontier: number): string {
  if (level > frontier + 1) return "every frame";
  if (level === 1) return frameName(1);
  return `${frameName(1)} ${level === 2 ? "and" : "to"} ${frameName(level)}`;
}

function conclusion({ properties: [property] }: Result): string {
  if (property?.verdict === "safe") {
    const { length } = property.proof.clauses;
    const invariant = length > 0 ? `together with ${plural(length, "clause")}` : "on its own";
    return `The property is safe: ${invariant} it is inductive, as a separate checker has confirmed.`;
  }
  if (property?.verdict === "unsafe") {
    return `The property is unsafe: replayed on the circuit, the trace fails in step ${property.trace.steps.length - 1}.`;
  }
  return "The run reached its limit before a verdict.";
}

export function narrate({ step, state, clause, replaced, frontier }: Moment): string {
  const subject = state?.name ?? "the state";
  const names = new Intl.ListFormat("en").format(replaced.map(({ name }) => name));
  const replacing = names && `, where it replaces the weaker ${names}`;

  switch (step?.kind) {
    case undefined:
      return "F₀ holds the initial states, and every later frame starts as the hope that the property P is true.";
    case "frontier":
      return `The frontier is now k = ${frontier}: the goal is that no state of ${frameName(frontier)} can break P in one step.`;
    case "state":
      if (step.level === 0 && state?.successor) {
        return `${subject} is an initial state and steps to ${state.successor.name}, so nothing can rule ${state.successor.name} out.`;
      }
      return state?.successor
        ? `${frameName(step.level)} admits ${subject}, which steps to ${state.successor.name}, so ${subject} must be ruled out first.`
        : `${frameName(step.level)} admits ${subject}, a state that leads to a violation of P.`;
    case "level":
      return step.level >= frontier
        ? `No other state of ${frameName(step.level)} steps to ${subject}, so ¬${subject} is inductive relative to the frontier itself.`
        : `¬${subject} is inductive relative to ${frameName(step.level)}, but not yet to ${frameName(step.level + 1)}.`;
    case "clause": {
      const frames = framesUpTo(step.level, frontier) + replacing;
      return state
        ? `¬${subject} shrinks to the inductive clause ${clause?.name}, which joins ${frames}.`
        : `The clause ${clause?.name} is found to hold, and joins ${frames}.`;
    }
    case "obligation":
      return step.level > frontier
        ? `${subject} is now excluded from every frame up to the frontier, so it needs no more work.`
        : `${subject} waits at level ${step.level}, until no state of ${frameName(step.level)} can step to it.`;
    case "propagate":
      return `No step from ${frameName(Math.min(step.level - 1, frontier))} breaks ${clause?.name}, so it moves on to ${step.level > frontier + 1 ? "every frame" : frameName(step.level)}${replacing}.`;
    case "fixed-point":
      return `${frameName(step.level)} and ${frameName(step.level + 1)} have the same clauses, so no step ever leaves ${frameName(step.level)}: it is an invariant.`;
    case "counterexample":
      return `An initial state leads to a violation of P, along a path of ${plural(step.length, "state")}.`;
    case "result":
      return conclusion(step.result);
  }
}
