/** `assert property` and its like, of a Boolean or of `s_eventually` one. */
import { ONE, UNKNOWN, ZERO, type Bit } from "../netlist/netlist.js";
import type { Expression, Of, Statement, Timing } from "../slang/ast.js";
import { addCheck, atTick, claimStatement, enablingOf, flavorOf, hasEffects } from "./checks.js";
import { clockOf, defaultClock, membersAround } from "./clocks.js";
import type { Run } from "./run.js";
import { sample } from "./sampled.js";

type Specification =
  | { kind: "Clocking"; clocking: Timing; expr: Specification }
  | { kind: "Unary"; op: string; min?: number; expr: Specification }
  | { kind: "Simple"; expr: Expression; repetition?: unknown };

export function checkConcurrent(run: Run, assertion: Of<Statement, "ConcurrentAssertion">): void {
  const { design } = run;
  const { logic, netlist } = design;
  const flavor = flavorOf(run, assertion.assertionKind);
  let specification = assertion.propertySpec as Specification;
  let clock = run.clock ?? defaultClock(run);
  if (specification.kind === "Clocking") {
    clock = clockOf(run, specification.clocking);
    specification = specification.expr;
  }
  const isLive =
    specification.kind === "Unary" &&
    specification.op === "SEventually" &&
    specification.min === undefined;
  const body = isLive ? (specification.expr as Specification) : specification;
  const isRefused =
    (isLive && flavor === "cover") ||
    hasEffects([assertion.ifTrue, assertion.ifFalse]) ||
    membersAround(design.scope).some(({ kind }) => kind === "defaultDisable");
  if (body.kind !== "Simple" || body.repetition || isRefused)
    throw design.unsupported("this concurrent assertion");

  const outer = run.clock;
  let holds = ONE;
  run.clock = clock;
  const reads = run.access.watch(
    () => (holds = clock ? sample(run, () => run.truth(body.expr)) : run.truth(body.expr)),
  );
  run.clock = outer;
  const statement = claimStatement(run, reads);
  if (!isLive) {
    addCheck(run, flavor, statement, holds, clock);
    return;
  }

  const [enabled, isMet] = [enablingOf(run, flavor), holds].map((bit) =>
    atTick(run, clock, logic.and(bit, clock?.gate ?? ONE)),
  );
  const flag = (name: string) => {
    const state = logic.state(name, [ZERO]);
    return [state.value[0] ?? UNKNOWN, (next: Bit) => state.feed([next])] as const;
  };
  const common = { statement, isFalse: false, edges: clock?.edges ?? [] };
  if (flavor === "assume") {
    const [wasOwed, feed] = flag("owed");
    const isOwed = logic.and(logic.or(enabled ?? ONE, wasOwed), logic.not(isMet ?? ONE));
    feed(isOwed);
    netlist.properties.push({
      ...common,
      flavor: "fair",
      bit: logic.not(isOwed),
      enabled: enabled ?? ONE,
    });
    return;
  }
  // A failure picks one step in which the property is enabled, and waits from there for ever.
  const [[waiting, feedWaiting], [served, feedServed]] = [flag("waiting"), flag("served")];
  const isWaiting = logic.or(waiting, logic.and(...logic.free(1, "pick"), enabled ?? ONE));
  feedWaiting(isWaiting);
  feedServed(logic.or(served, logic.and(isWaiting, isMet ?? ONE)));
  netlist.properties.push({
    ...common,
    flavor: "live",
    bit: logic.and(waiting, logic.not(served)),
    enabled: waiting,
  });
}
