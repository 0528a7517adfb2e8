/** Each event in plain words. */
import type { Result } from "kstep";
import { formatList, plural, subscript } from "../common/format.js";
import type { Clause, Moment } from "./replay.js";

export const frameName = (level: number) => `F${subscript(level)}`;

/** A longer clause is left to the list below the frames. */
const LONGEST_SPELLED = 4;

function framesUpTo(level: number, top: number): string {
  if (level > top) return "every frame";
  if (level === 1) return frameName(1);
  return `${frameName(1)} ${level === 2 ? "and" : "to"} ${frameName(level)}`;
}

function spelled(clause: Clause | undefined): string {
  if (!clause || clause.literals.length > LONGEST_SPELLED) return clause?.name ?? "";
  const literals = clause.literals.map((literal) => literal.replace(/^!/, "¬"));
  return `${clause.name} = ${literals.join(" ∨ ") || "false"}`;
}

function conclusion({ properties: [property], warnings }: Result): string {
  if (property?.verdict === "safe") {
    if (warnings.some(({ code }) => code === "vacuous")) {
      return "The property is safe, but the proof is vacuous: the constraints end every run, so it says little about the circuit.";
    }
    const { length } = property.proof.clauses;
    const invariant = length > 0 ? `together with ${plural(length, "clause")}` : "on its own";
    return `The property is safe: ${invariant} it is inductive, as a separate checker has confirmed.`;
  }
  if (property?.verdict === "unsafe") {
    return `The property is unsafe: replayed on the circuit, the counterexample fails in step ${property.trace.steps.length - 1}.`;
  }
  return "The run reached its limit before a verdict.";
}

/** The events that today's algorithm tells differently. */
function inToday({ step, state, frontier, again, clause, top }: Moment): string | undefined {
  const subject = state?.name;
  switch (step?.kind) {
    case undefined:
      return "The frame F₀ holds the initial states. Unlike in the paper, each later frame starts with every state, even those that break the property P.";
    case "frontier":
      return `${frameName(frontier - 1)} has no bad state, so the frontier moves on to the new frame ${frameName(frontier)}. The goal is to clear it of bad states too.`;
    case "state":
      if (!state?.successor) {
        return `${frameName(step.level)} holds a bad state. It is widened to the cube ${subject}, all of whose states are bad.`;
      }
      return `A state of ${frameName(step.level)} steps into ${state.successor.name}. It is widened to the cube ${subject}, all of whose states can do the same.`;
    case "level":
      return `${subject} can be cut away: a clause that excludes it is inductive relative to ${frameName(step.level)}.`;
    case "clause":
      return state
        ? undefined
        : `While IC3 generalizes, another state stands in the way of a shorter clause. It is cut away first: ${spelled(clause)} joins ${framesUpTo(step.level, top)}.`;
    case "obligation":
      if (step.level === 0) return `${subject} holds an initial state, so nothing can cut it away.`;
      if (!again)
        return `${subject} waits at level ${step.level}: it must be cut from ${frameName(step.level)}.`;
      return step.level > frontier
        ? `${subject} is out of every frame so far. It is kept, to be tried again at level ${step.level}.`
        : `${subject} is out of ${frameName(step.level - 1)}, and is tried again at once at level ${step.level}.`;
    default:
      return undefined;
  }
}

function inPaper({ step, state, again, clause, replaced, frontier, top }: Moment): string {
  const subject = state?.name;
  const names = formatList(replaced.map(({ name }) => name));
  const replacing = names && `, where it replaces the weaker ${names}`;

  switch (step?.kind) {
    case undefined:
      return "The frame F₀ holds the initial states. Every later frame starts as a hope: all the states in which the property P is true.";
    case "frontier":
      return frontier === 1
        ? "P cannot fail in step 0 or 1, so work begins with F₁ as the frontier. The goal is that no state of F₁ steps to a bad one."
        : `No state of ${frameName(frontier - 1)} steps to a bad one, but no two frames are equal yet. The frontier moves on to ${frameName(frontier)}, with the same goal.`;
    case "state":
      if (step.level === 0 && state?.successor) {
        return `${subject} is an initial state and steps to ${state.successor.name}, so nothing can cut ${state.successor.name} away.`;
      }
      return state?.successor
        ? `${subject} is in ${frameName(step.level)} and steps to ${state.successor.name}, so ${subject} must be cut away first.`
        : `${subject} is in ${frameName(step.level)} and steps to a bad state. Either some run gets to ${subject}, and P is false, or it can be cut away.`;
    case "level":
      return `No other state of ${frameName(step.level)} steps to ${subject}. So “not ${subject}” is inductive relative to ${frameName(step.level)}, and no run gets to ${subject} within ${plural(step.level + 1, "step")}.`;
    case "clause":
      if (again) {
        return `IC3 generalizes “not ${subject}”, and finds the clause ${spelled(clause)} again. It is in ${framesUpTo(step.level, top)} already.`;
      }
      return `IC3 generalizes “not ${subject}” to the clause ${spelled(clause)}, which joins ${framesUpTo(step.level, top)}${replacing}.`;
    case "obligation":
      return step.level > frontier
        ? `${subject} is now out of every frame up to the frontier, and beyond, so it needs no more work.`
        : `${subject} is out of ${frameName(step.level)}, but that is not far enough. It waits at level ${step.level}, until no state of ${frameName(step.level)} steps to it.`;
    case "propagate":
      return `No step from ${frameName(step.level - 1)} breaks ${spelled(clause)}, so it is propagated to ${frameName(step.level)}${replacing}.`;
    case "fixed-point":
      return `${frameName(step.level)} and ${frameName(step.level + 1)} have the same clauses. A step from ${frameName(step.level)} always ends in ${frameName(step.level + 1)}, so no step ever leaves it: it is an inductive invariant.`;
    case "counterexample":
      if (step.length === 1)
        return "An initial state is bad already. That is a counterexample, in step 0.";
      return `An initial state leads to a bad one in ${plural(step.length - 1, "step")}. That is a counterexample.`;
    case "result":
      return conclusion(step.result);
  }
}

export const narrate = (moment: Moment) =>
  (moment.engine === "ic3" ? inToday(moment) : undefined) ?? inPaper(moment);
