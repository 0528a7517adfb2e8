/** Turns the sequences of slang's tree into ours, and gives each Boolean its clock. */
import type { Bit } from "../netlist/netlist.js";
import { nameIn, type Expression, type Timing } from "../slang/ast.js";
import { Refusal } from "./refusal.js";
import {
  assign,
  clockAt,
  combine,
  concatenate,
  delay,
  exactly,
  FALSE,
  firstMatch,
  goTo,
  hasOneClock,
  nonconsecutive,
  repeat,
  throughout,
  tick,
  within,
  type Assignment,
  type Clock,
  type Range,
  type Sequence,
  type Test,
} from "./sequence.js";
import { isInstance, type Assertion, type Binary, type Bounds } from "./syntax.js";
import type { Instance, Repetition } from "./syntax.js";

/** What the elaborator makes of the expressions in an assertion. */
export interface Leaves {
  clock(event: Timing): Clock;
  /** A constant is a test of `FALSE`. */
  test(condition: Expression, clock: Clock): Test;
  /** Whether the subject of a `case` equals one of an item's expressions. */
  caseTest(subject: Expression, expressions: Expression[], clock: Clock): Test;
  /** The sampled value of a condition, in any step. */
  sampled(condition: Expression, clock: Clock): Bit;
  /** Makes the local variables of an instance known. Gives the clock of its clocking block. */
  declare(instance: Instance): Flow;
  initializers(instance: Instance, clock: Clock): Assignment[];
  matchItems(items: Expression[], clock: Clock): Assignment[];
}

/** The clock that flows to a place in a property, if any does. */
export type Flow = Clock | undefined;

export function clockOf(flow: Flow): Clock {
  if (flow) return flow;
  throw new Refusal(
    "This assertion has no clock. Start it with one, as in @(posedge clk), or give its module a default clocking.",
  );
}

export function rangeOf({ min, max }: Bounds): Range {
  return { min, max: max === "$" ? Infinity : max };
}

export function tickWith(clock: Clock, test: Test): Sequence {
  return test.atom === FALSE && test.isNegated ? tick(clock) : tick(clock, test);
}

/** Gives the clock that flows into the body of an instance. */
export function enter(instance: Instance, flow: Flow, leaves: Leaves): Flow {
  if (instance.isRecursiveProperty) {
    const name = nameIn(instance.symbol);
    throw new Refusal(`kstep does not support the recursive property ${name}.`);
  }
  return leaves.declare(instance) ?? flow;
}

export function lowerSequence(node: Assertion, flow: Flow, leaves: Leaves): Sequence {
  const lower = (part: Assertion) => lowerSequence(part, flow, leaves);
  const withItems = (body: Sequence, items: Expression[]) => {
    if (items.length > 0 && body.canBeEmpty)
      throw new Refusal("A sequence that can match empty cannot have match items.");
    return assign(body, leaves.matchItems(items, clockAt("right", body)));
  };
  switch (node.kind) {
    case "Simple": {
      const { expr } = node;
      const body = isInstance(expr)
        ? lowerInstance(expr, flow, leaves)
        : tickWith(clockOf(flow), leaves.test(expr, clockOf(flow)));
      return repeated(body, node.repetition);
    }
    case "SequenceWithMatch":
      return repeated(withItems(lower(node.expr), node.matchItems), node.repetition);
    case "FirstMatch":
      return withItems(firstMatch(onOneClock("first_match", lower(node.seq))), node.matchItems);
    case "Clocking":
      return lowerSequence(node.expr, leaves.clock(node.clocking), leaves);
    case "SequenceConcat":
      return node.elements
        .map((element) => ({ range: rangeOf(element), sequence: lower(element.sequence) }))
        .map((element, at) => (at === 0 ? leading(element, flow) : element))
        .reduce((left, { range, sequence }) => {
          return { range, sequence: joined(left.sequence, range, sequence) };
        }).sequence;
    case "Binary":
      return lowerBinary(node.op, lower(node.left), lower(node.right));
    default:
      throw new Refusal("A property stands where a sequence is needed.");
  }
}

function lowerInstance(instance: Instance, flow: Flow, leaves: Leaves): Sequence {
  const body = lowerSequence(instance.body, enter(instance, flow, leaves), leaves);
  const clock = clockAt("left", body);
  const initializers = leaves.initializers(instance, clock);
  if (initializers.length === 0) return body;
  return asEmptyAs(body, delay(assign(tick(clock), initializers), exactly(0), body));
}

interface Element {
  range: Range;
  sequence: Sequence;
}

/** `##[m:n] s` is `1 ##[m:n] s`, except that a delay of 0 keeps an empty match. */
function leading({ range, sequence }: Element, flow: Flow): Element {
  if (range.max === 0) return { range, sequence };
  const delayed = joined(tick(clockOf(flow)), range, sequence);
  return { range, sequence: range.min === 0 ? asEmptyAs(sequence, delayed) : delayed };
}

/** Gives a sequence the empty match, if its model has it. */
function asEmptyAs(model: Sequence, sequence: Sequence): Sequence {
  const empty = repeat(tick(clockAt("left", model)), exactly(0));
  return model.canBeEmpty ? combine("or", sequence, empty) : sequence;
}

export function joined(left: Sequence, range: Range, right: Sequence): Sequence {
  if (clockAt("right", left) !== clockAt("left", right)) {
    if (range.min !== range.max || range.max > 1)
      throw new Refusal("Only ##0 and ##1 can join sequences with different clocks.");
    if (left.canBeEmpty || right.canBeEmpty)
      throw new Refusal("A sequence that can match empty cannot stand beside a change of clock.");
  }
  return delay(left, range, right);
}

function repeated(body: Sequence, repetition: Repetition | undefined): Sequence {
  if (!repetition) return body;
  const range = rangeOf(repetition);
  if (repetition.kind === "Consecutive" && range.min === 1 && range.max === 1) return body;
  if (repetition.kind === "Consecutive") return repeat(onOneClock("a repetition", body), range);
  if (body.kind !== "tick") throw new Refusal("Only a Boolean can be repeated with [-> ] or [= ].");
  const [test = { atom: FALSE, isNegated: true }] = body.tests;
  return (repetition.kind === "GoTo" ? goTo : nonconsecutive)(body.clock, test, range);
}

function lowerBinary(operator: Binary["op"], left: Sequence, right: Sequence): Sequence {
  const name = operator.toLowerCase();
  onOneClock(`\`${name}\` on sequences`, concatenate(left, right));
  switch (name) {
    case "and":
    case "or":
    case "intersect":
      return combine(name, left, right);
    case "throughout":
      return throughout(left, right);
    case "within":
      return within(clockAt("left", left), left, right);
    default:
      throw new Refusal("A property stands where a sequence is needed.");
  }
}

function onOneClock(construct: string, sequence: Sequence): Sequence {
  if (!hasOneClock(sequence)) throw new Refusal(`The clock cannot change inside ${construct}.`);
  return sequence;
}
