/** Sequences, as the few operators into which IEEE 1800's Annex F rewrites all the others. */
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";

/** Equal clocks are one object. */
export interface Clock {
  name: string;
  /** Whether this step of the model is a tick. */
  tick: Bit;
  /** It has an `iff`, so it may stop under either clock model. */
  isGated: boolean;
}

/** Ticks in each step of the model. It carries a thread from one clock to several others. */
export const EVERY_STEP: Clock = { name: "", tick: ONE, isGated: false };

/** A local variable of one instance of a sequence or a property. */
export interface Local {
  name: string;
  width: number;
}

export type Values = ReadonlyMap<Local, Bit[]>;

/** A Boolean expression over sampled values. Equal expressions are one object. */
export interface Atom {
  reads: readonly Local[];
  evaluate(values: Values): Bit;
}

export const FALSE: Atom = { reads: [], evaluate: () => ZERO };

export interface Test {
  atom: Atom;
  isNegated: boolean;
}

export interface Assignment {
  target: Local;
  reads: readonly Local[];
  evaluate(values: Values): Bit[];
}

/** `max` is `Infinity` for `$`. */
export interface Range {
  min: number;
  max: number;
}

export type Sequence = { canBeEmpty: boolean } & (
  | { kind: "tick"; clock: Clock; tests: Test[] }
  | { kind: "delay"; left: Sequence; range: Range; right: Sequence }
  | { kind: "repeat"; body: Sequence; range: Range }
  | { kind: "or" | "and" | "intersect"; left: Sequence; right: Sequence }
  | { kind: "first_match"; body: Sequence }
  | { kind: "assign"; body: Sequence; assignments: Assignment[] }
);

export const ANY_NUMBER: Range = { min: 0, max: Infinity };

export function exactly(count: number): Range {
  return { min: count, max: count };
}

export function invert({ atom, isNegated }: Test): Test {
  return { atom, isNegated: !isNegated };
}

/** One tick of the clock, at which all the tests pass. */
export function tick(clock: Clock, ...tests: Test[]): Sequence {
  return { kind: "tick", clock, tests, canBeEmpty: false };
}

export function delay(left: Sequence, range: Range, right: Sequence): Sequence {
  const canBeEmpty = left.canBeEmpty && right.canBeEmpty && range.min <= 1 && range.max >= 1;
  return { kind: "delay", left, range, right, canBeEmpty };
}

export function repeat(body: Sequence, range: Range): Sequence {
  return { kind: "repeat", body, range, canBeEmpty: body.canBeEmpty || range.min === 0 };
}

export function combine(
  kind: "or" | "and" | "intersect",
  left: Sequence,
  right: Sequence,
): Sequence {
  const canBeEmpty =
    kind === "or" ? left.canBeEmpty || right.canBeEmpty : left.canBeEmpty && right.canBeEmpty;
  return { kind, left, right, canBeEmpty };
}

export function firstMatch(body: Sequence): Sequence {
  return { kind: "first_match", body, canBeEmpty: body.canBeEmpty };
}

export function assign(body: Sequence, assignments: Assignment[]): Sequence {
  if (assignments.length === 0) return body;
  return { kind: "assign", body, assignments, canBeEmpty: body.canBeEmpty };
}

export function concatenate(first: Sequence, ...rest: Sequence[]): Sequence {
  return rest.reduce((left, right) => delay(left, exactly(1), right), first);
}

/** Ends at each tick whose distance from the first one is in the range. */
export function after(clock: Clock, range: Range): Sequence {
  return delay(tick(clock), range, tick(clock));
}

/** `test[->range]`. */
export function goTo(clock: Clock, test: Test, range: Range): Sequence {
  const waiting = repeat(tick(clock, invert(test)), ANY_NUMBER);
  return repeat(concatenate(waiting, tick(clock, test)), range);
}

/** `test[=range]`. */
export function nonconsecutive(clock: Clock, test: Test, range: Range): Sequence {
  return concatenate(goTo(clock, test, range), repeat(tick(clock, invert(test)), ANY_NUMBER));
}

export function within(clock: Clock, inner: Sequence, outer: Sequence): Sequence {
  const padding = repeat(tick(clock), ANY_NUMBER);
  return combine("intersect", concatenate(padding, inner, padding), outer);
}

export function throughout(condition: Sequence, body: Sequence): Sequence {
  return combine("intersect", repeat(condition, ANY_NUMBER), body);
}

/** The clock of a sequence's first tick or of its last. Only a delay can change the clock. */
export function clockAt(end: "left" | "right", sequence: Sequence): Clock {
  let part = sequence;
  while (part.kind !== "tick") part = "body" in part ? part.body : part[end];
  return part.clock;
}

export function hasOneClock(sequence: Sequence): boolean {
  if (sequence.kind === "tick") return true;
  if ("body" in sequence) return hasOneClock(sequence.body);
  const { left, right } = sequence;
  return (
    clockAt("right", left) === clockAt("left", right) && hasOneClock(left) && hasOneClock(right)
  );
}
