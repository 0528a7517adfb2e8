/**
 * Properties, with every negation pushed down to the Booleans. Each operator has a dual, so the
 * negation of a property is a property of the same size.
 */
import type { Bit } from "../netlist/netlist.js";
import type { Automaton } from "./automaton.js";
import { compile } from "./compile.js";
import { clockAt, type Clock, type Sequence } from "./sequence.js";

export type Property = Constant | Matches | Junction | Until | Abort;

export interface Constant {
  kind: "constant";
  holds: boolean;
}

/**
 * `then` holds from the end of some match, or of every match. If it is strong, the threads may not
 * go on for ever: that of `some` must match, and each of `every` must match or die.
 */
export interface Matches {
  kind: "some" | "every";
  isStrong: boolean;
  automaton: Automaton;
  /** The clock that ticks at each match. */
  endClock: Clock;
  then: Property;
}

export interface Junction {
  kind: "and" | "or";
  left: Property;
  right: Property;
}

/**
 * At each tick, `until` needs `right`, or else `left` and itself at the next tick. `release` needs
 * `right`, and also `left` or itself at the next tick. If it is strong, it must end.
 */
export interface Until {
  kind: "until" | "release";
  isStrong: boolean;
  clock: Clock;
  left: Property;
  right: Property;
}

/** In any step in which `condition` holds, a `body` that is still open succeeds or fails. */
export interface Abort {
  kind: "accept" | "reject";
  condition: Bit;
  body: Property;
}

export const HOLDS: Property = { kind: "constant", holds: true };
export const FAILS: Property = { kind: "constant", holds: false };

export function matches(
  kind: Matches["kind"],
  strength: "weak" | "strong",
  sequence: Sequence,
  then: Property,
): Matches {
  const [automaton, endClock] = [compile(sequence), clockAt("right", sequence)];
  return { kind, isStrong: strength === "strong", automaton, endClock, then };
}

export function and(left: Property, right: Property): Property {
  if (left === HOLDS || right === HOLDS) return left === HOLDS ? right : left;
  return { kind: "and", left, right };
}

export function or(left: Property, right: Property): Property {
  return left === HOLDS || right === HOLDS ? HOLDS : { kind: "or", left, right };
}

const DUALS = {
  some: "every",
  every: "some",
  and: "or",
  or: "and",
  until: "release",
  release: "until",
  accept: "reject",
  reject: "accept",
} as const;

export const not = remembered((property): Property => {
  switch (property.kind) {
    case "constant":
      return property.holds ? FAILS : HOLDS;
    case "some":
    case "every": {
      const { kind, isStrong, then } = property;
      return { ...property, kind: DUALS[kind], isStrong: !isStrong, then: not(then) };
    }
    case "and":
    case "or":
      return { kind: DUALS[property.kind], left: not(property.left), right: not(property.right) };
    case "until":
    case "release": {
      const { kind, isStrong, clock, left, right } = property;
      return { kind: DUALS[kind], isStrong: !isStrong, clock, left: not(left), right: not(right) };
    }
    case "accept":
    case "reject":
      return { ...property, kind: DUALS[property.kind], body: not(property.body) };
  }
});

export function operandsOf(property: Property): Property[] {
  if ("then" in property) return [property.then];
  if ("body" in property) return [property.body];
  return "left" in property ? [property.left, property.right] : [];
}

/** The clocks whose first tick a property waits for. */
export const leadingClocks = remembered((property): Clock[] => {
  if ("automaton" in property) return [property.automaton.start.clock];
  if ("clock" in property) return [property.clock];
  return [...new Set(operandsOf(property).flatMap(leadingClocks))];
});

/** `iff` uses each operand twice, so a walk that forgets would take exponential time. */
export function remembered<T>(compute: (property: Property) => T): (property: Property) => T {
  const known = new WeakMap<Property, T>();
  return (property) => {
    const value = known.get(property) ?? compute(property);
    known.set(property, value);
    return value;
  };
}
