/** Turns a property of slang's tree into ours, beside the condition that it is not vacuous. */
import type { Logic } from "../netlist/logic.js";
import type { Expression } from "../slang/ast.js";
import { lingering } from "./endings.js";
import {
  clockOf,
  enter,
  joined,
  lowerSequence,
  rangeOf,
  tickWith,
  type Flow,
  type Leaves,
} from "./lower-sequence.js";
import { and, HOLDS, leadingClocks, matches, not, or } from "./property.js";
import type { Matches, Property } from "./property.js";
import { Refusal } from "./refusal.js";
import {
  after,
  ANY_NUMBER,
  assign,
  EVERY_STEP,
  exactly,
  invert,
  tick,
  type Clock,
  type Sequence,
  type Test,
} from "./sequence.js";
import { isInstance, isSequence } from "./syntax.js";
import type { Assertion, Binary, Instance, Unary } from "./syntax.js";

export interface Lowered {
  holds: Property;
  /** An innermost antecedent matches in the attempt. Without an antecedent it is `HOLDS`. */
  matters: Property;
}

export interface Specification extends Lowered {
  /** The condition of its own `disable iff`. */
  disable: Expression | undefined;
}

export type Role = "assert" | "assume" | "cover";

export function lowerSpecification(
  node: Assertion,
  role: Role,
  clock: Clock | undefined,
  leaves: Leaves,
  logic: Logic,
): Specification {
  const lowering = new Lowering(role, leaves, logic);
  const lowered = lowering.property(node, clock, true);
  return { ...lowered, disable: lowering.disable };
}

/** The one clock on whose ticks the attempts of a property begin. */
export function leadingClock(property: Property): Clock {
  const [clock, other] = leadingClocks(property);
  if (!clock || other) throw new Refusal("The property must begin on one clock.");
  return clock;
}

class Lowering {
  disable: Expression | undefined;
  private readonly role: Role;
  private readonly leaves: Leaves;
  private readonly logic: Logic;

  constructor(role: Role, leaves: Leaves, logic: Logic) {
    this.role = role;
    this.leaves = leaves;
    this.logic = logic;
  }

  property(node: Assertion, flow: Flow, isOutermost = false): Lowered {
    const { leaves } = this;
    switch (node.kind) {
      case "Clocking":
        return this.property(node.expr, leaves.clock(node.clocking), isOutermost);
      case "DisableIff":
        if (!isOutermost || this.disable)
          throw new Refusal("`disable iff` can only stand at the start of an assertion.");
        this.disable = node.condition;
        return this.property(node.expr, flow, true);
      case "StrongWeak":
        return this.sequence(lowerSequence(node.expr, flow, leaves), node.strength);
      case "Unary":
        return this.unary(node, flow);
      case "Abort": {
        const { holds, matters } = this.property(node.expr, flow);
        const clock = node.isSync ? clockOf(flow) : (flow ?? leadingClock(holds));
        const level = leaves.sampled(node.condition, clock);
        const condition = node.isSync ? this.logic.and(level, clock.tick) : level;
        const aborted = {
          holds: { kind: node.action, condition, body: holds },
          matters:
            matters === HOLDS ? HOLDS : { kind: "reject" as const, condition, body: matters },
        };
        // A synchronous abort leads with its own clock, whatever its operand's is.
        const isAligned = !node.isSync || leadingClocks(holds).every((each) => each === clock);
        return isAligned ? aborted : behind("every", "weak", tick(clock), aborted);
      }
      case "Conditional": {
        const clock = clockOf(flow);
        const branch = { test: leaves.test(node.condition, clock), body: node.if };
        return this.branches([branch], node.else, clock);
      }
      case "Case": {
        const clock = clockOf(flow);
        const branches = node.items.map(({ expressions, body }) => {
          return { test: leaves.caseTest(node.expr, expressions, clock), body };
        });
        return this.branches(branches, node.defaultCase, clock);
      }
      case "Simple":
        if (isInstance(node.expr) && !node.repetition)
          return this.instance(node.expr, flow, isOutermost);
        break;
      case "Binary":
        if (!isSequence(node) || (isJunction(node) && this.canSplit(node, flow)))
          return this.binary(node, flow);
        break;
    }
    const strength = this.role === "cover" ? "strong" : "weak";
    return this.sequence(lowerSequence(node, flow, leaves), strength);
  }

  /** `and` and `or` of sequences mean the same as those of properties, which need no product. */
  private canSplit(node: Assertion, flow: Flow): boolean {
    if (node.kind === "Clocking") return this.canSplit(node.expr, this.leaves.clock(node.clocking));
    if (!isJunction(node)) return !lowerSequence(node, flow, this.leaves).canBeEmpty;
    return this.canSplit(node.left, flow) && this.canSplit(node.right, flow);
  }

  private sequence(sequence: Sequence, strength: "weak" | "strong"): Lowered {
    if (sequence.canBeEmpty)
      throw new Refusal("A sequence that can match empty cannot be a property.");
    return { holds: matches("some", strength, sequence, HOLDS), matters: HOLDS };
  }

  private instance(instance: Instance, flow: Flow, isOutermost: boolean): Lowered {
    const body = this.property(instance.body, enter(instance, flow, this.leaves), isOutermost);
    if (instance.localVars.every(({ initializer }) => !initializer)) return body;
    const clock = leadingClock(body.holds);
    const start = assign(tick(clock), this.leaves.initializers(instance, clock));
    return behind("every", "weak", start, body);
  }

  private unary(node: Unary, flow: Flow): Lowered {
    const operand = this.property(node.expr, flow);
    if (node.op === "Not") return { ...operand, holds: not(operand.holds) };
    const { op, min, max } = node;
    const isNext = op.endsWith("NextTime");
    const unbounded = isNext ? exactly(1) : ANY_NUMBER;
    const range = min === undefined || max === undefined ? unbounded : rangeOf({ min, max });
    const kind = op === "SNextTime" || op.endsWith("Eventually") ? "some" : "every";
    const strength = op.startsWith("S") ? "strong" : "weak";
    return behind(kind, strength, after(clockOf(flow), range), operand);
  }

  private binary(node: Binary, flow: Flow): Lowered {
    const { op } = node;
    if (op.includes("Overlapped")) return this.implication(node, flow);
    const [left, right] = [this.property(node.left, flow), this.property(node.right, flow)];
    const matters = or(left.matters, right.matters);
    const implies = (a: Lowered, b: Lowered) => or(not(a.holds), b.holds);
    switch (op) {
      case "And":
        return { holds: and(left.holds, right.holds), matters };
      case "Or":
        return { holds: or(left.holds, right.holds), matters };
      case "Iff":
        return { holds: and(implies(left, right), implies(right, left)), matters };
      case "Implies": {
        // The search for vacuity looks at finite runs, which cannot show that `always` holds.
        const isSeen = this.role === "cover" || lingering(left.holds, undefined) !== "by-looping";
        const premise = isSeen ? left.holds : HOLDS;
        return { holds: implies(left, right), matters: and(premise, right.matters) };
      }
      default: {
        const clock = clockOf(flow);
        const goal = op.endsWith("With") ? and(left.holds, right.holds) : right.holds;
        const isStrong = op.startsWith("S");
        return {
          holds: { kind: "until", isStrong, clock, left: left.holds, right: goal },
          matters:
            matters === HOLDS
              ? HOLDS
              : matches("some", "strong", after(clock, ANY_NUMBER), matters),
        };
      }
    }
  }

  private implication({ op, left, right }: Binary, flow: Flow): Lowered {
    let antecedent = lowerSequence(left, flow, this.leaves);
    const consequent = this.property(right, this.flowOutOf(left, flow));
    if (op.startsWith("Non")) {
      const [clock, other] = leadingClocks(consequent.holds);
      antecedent = joined(antecedent, exactly(1), tick(clock && !other ? clock : EVERY_STEP));
    }
    if (op.endsWith("FollowedBy")) return behind("some", "strong", antecedent, consequent);
    return implied(antecedent, consequent);
  }

  /** A change of clock holds on to the right, up to the end of its parentheses or its instance. */
  private flowOutOf(node: Assertion, flow: Flow): Flow {
    const last = node.kind === "SequenceConcat" ? node.elements.at(-1)?.sequence : undefined;
    if (last?.kind === "Clocking")
      return this.flowOutOf(last.expr, this.leaves.clock(last.clocking));
    return last ? this.flowOutOf(last, flow) : flow;
  }

  private branches(
    branches: { test: Test; body: Assertion }[],
    otherwise: Assertion | undefined,
    clock: Clock,
  ): Lowered {
    const [first, ...others] = branches.map(({ test, body }) => {
      return { test, body: this.property(body, clock) };
    });
    if (!first) return otherwise ? this.property(otherwise, clock) : implied(tick(clock), TRIVIAL);
    const choose = (rest: Lowered | undefined, { test, body }: typeof first): Lowered => {
      const taken = implied(tickWith(clock, test), body);
      if (!rest) return taken;
      const passed = implied(tickWith(clock, invert(test)), rest);
      const isPlain = body.matters === HOLDS && rest.matters === HOLDS;
      const matters = isPlain ? HOLDS : or(taken.matters, passed.matters);
      return { holds: and(taken.holds, passed.holds), matters };
    };
    return choose(others.reduceRight(choose, otherwise && this.property(otherwise, clock)), first);
  }
}

const TRIVIAL: Lowered = { holds: HOLDS, matters: HOLDS };

function implied(antecedent: Sequence, { holds, matters }: Lowered): Lowered {
  const all = matches("every", "weak", antecedent, holds);
  return { holds: all, matters: { ...all, kind: "some", isStrong: true, then: matters } };
}

/** An operator that moves the start of its operand, and is no antecedent. */
function behind(
  kind: Matches["kind"],
  strength: "weak" | "strong",
  sequence: Sequence,
  operand: Lowered,
): Lowered {
  const holds = matches(kind, strength, sequence, operand.holds);
  if (operand.matters === HOLDS) return { holds, matters: HOLDS };
  return { holds, matters: { ...holds, kind: "some", isStrong: true, then: operand.matters } };
}

function isJunction(node: Assertion): node is Binary & { op: "And" | "Or" } {
  return node.kind === "Binary" && (node.op === "And" || node.op === "Or");
}
