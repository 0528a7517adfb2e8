/** Immediate assertions, assumptions and covers, and what concurrent ones share with them. */
import { ONE, UNKNOWN, ZERO, type Bit, type Property } from "../netlist/netlist.js";
import {
  contains,
  isUserCall,
  type AssertionKind,
  type Of,
  type Statement as Code,
} from "../slang/ast.js";
import type { Statement } from "../types.js";
import type { Clock, Run } from "./run.js";
import { isMessage } from "./system.js";

type Flavor = "assert" | "assume" | "cover";

/** Whether a statement does more than print. */
export const hasEffects = contains(
  (node) =>
    /Assertion$|^(Invalid|Procedural|EventTrigger)/.test(node.kind) ||
    (node.kind === "ExpressionStatement" &&
      (node.expr.kind !== "Call" || isUserCall(node.expr) || !isMessage(node.expr.subroutine))),
);

export function flavorOf(run: Run, kind: AssertionKind): Flavor {
  if (kind === "Expect") throw run.design.unsupported("expect");
  if (kind === "Assert") return "assert";
  return kind.startsWith("Cover") ? "cover" : "assume";
}

/** The statement at hand, which from now on counts as checked. `reads` are the names that it read. */
export function claimStatement({ design, guards }: Run, reads: Iterable<string>): Statement {
  const { mark, scope } = design;
  if (mark?.property === undefined) throw design.unsupported("a property in this place");
  design.checked.add(mark);
  const { label, text } = mark.property;
  const instance = scope.instance.join(".");
  return {
    ...(label !== undefined && { name: [...scope.instance, label].join(".") }),
    ...(instance !== "" && { instance }),
    source: mark.source,
    text,
    reads: [...new Set([...reads, ...guards.toReversed().flatMap((names) => [...names])])],
  };
}

/** When the statement at hand runs and counts, before any sampling. */
export function enablingOf({ design, flow, kind }: Run, flavor: Flavor): Bit {
  const { logic } = design;
  if (kind === "initial") return logic.and(flow.condition, logic.firstStep());
  return logic.and(flow.condition, flavor === "assume" ? ONE : design.isChecking);
}

/** Whether a block with this clock runs in this step, and sees the bit as 1. */
export function atTick({ design: { logic } }: Run, clock: Clock | undefined, bit: Bit): Bit {
  if (clock === undefined) return bit;
  const [seen = UNKNOWN] = logic.sampled([bit], clock.edges);
  return (
    logic.mux(clock.isResetEdge, [bit], [logic.and(logic.tick(...clock.edges), seen)])[0] ?? UNKNOWN
  );
}

export function addCheck(
  run: Run,
  flavor: Flavor,
  statement: Statement,
  holds: Bit,
  clock: Clock | undefined,
): void {
  const { logic, netlist } = run.design;
  const enabled = logic.and(
    enablingOf(run, flavor),
    clock === run.clock ? ONE : (clock?.gate ?? ONE),
  );
  const happens = atTick(
    run,
    clock,
    logic.and(enabled, flavor === "cover" ? holds : logic.not(holds)),
  );
  const property: Property = {
    flavor,
    statement,
    bit: flavor === "assume" ? logic.not(happens) : happens,
    enabled: atTick(run, clock, enabled),
    isFalse: holds === ZERO,
    edges: clock?.edges ?? [],
  };
  netlist.properties.push(property);
}

export function checkImmediate(run: Run, assertion: Of<Code, "ImmediateAssertion">): void {
  const { cond, assertionKind, ifTrue, ifFalse } = assertion;
  const flavor = flavorOf(run, assertionKind);
  let holds = ONE;
  const reads = run.access.watch(() => (holds = run.truth(cond)));
  if (run.hasChecks) addCheck(run, flavor, claimStatement(run, reads), holds, run.clock);
  if (!hasEffects(ifTrue) && !hasEffects(ifFalse)) return;
  const arm = (action: Code | undefined) => () =>
    action && hasEffects(action) && run.execute(action);
  run.flow.branch([
    { when: holds, run: arm(ifTrue) },
    { when: ONE, run: arm(ifFalse) },
  ]);
}
