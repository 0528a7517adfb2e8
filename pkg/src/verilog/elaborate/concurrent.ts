/** `assert property` and its like: their clocks, their attempts, and their monitors as properties. */
import { ONE, ZERO, type Bit, type Property } from "../netlist/netlist.js";
import { isUserCall, walk } from "../slang/ast.js";
import type { Expression, Link, Of, Statement } from "../slang/ast.js";
import { leadingClock, lowerSpecification } from "../sva/lower-property.js";
import { Monitor, type Attempts, type Search } from "../sva/monitor.js";
import { HOLDS } from "../sva/property.js";
import { Refusal } from "../sva/refusal.js";
import type { Clock } from "../sva/sequence.js";
import { isInstance, type Assertion } from "../sva/syntax.js";
import { Atoms, UNCLOCKED } from "./atoms.js";
import { claimStatement, enablingOf, flavorOf, hasEffects } from "./checks.js";
import { defaultsOf } from "./clocks.js";
import type { Run } from "./run.js";

type Concurrent = Of<Statement, "ConcurrentAssertion">;
type Flavor = ReturnType<typeof flavorOf>;
type Part = Pick<Property, "flavor" | "bit"> & Partial<Property>;

export function checkConcurrent(run: Run, assertion: Concurrent): void {
  const { design } = run;
  const flavor = flavorOf(run, assertion.assertionKind);
  if (!onlyPrints(run, [assertion.ifTrue, assertion.ifFalse]))
    throw design.unsupported("an action block of a concurrent assertion that does more than print");
  const atoms = new Atoms(run);
  let parts: Part[] = [];
  let reads;
  try {
    reads = run.access.watch(() => (parts = monitor(run, assertion, flavor, atoms)));
  } catch (error) {
    throw error instanceof Refusal ? design.error(error.message) : error;
  }
  const [unsampled] = atoms.unsampled;
  const common = {
    statement: claimStatement(run, reads),
    enabled: ONE,
    isFalse: false,
    edges: [...atoms.events.values()].flatMap(({ edges }) => edges),
    ...(unsampled !== undefined && { unsampled }),
  };
  design.netlist.properties.push(...parts.map((part) => ({ ...common, ...part })));
}

/** Whether statements, and the tasks that they call, leave the design as it is. */
function onlyPrints(run: Run, code: unknown, callers: Link[] = []): boolean {
  let isPassive = true;
  walk(code, (node) => {
    if (node.kind === "Call" && isUserCall(node) && !callers.includes(node.subroutine)) {
      const task = run.design.symbols.find(node.subroutine)?.member;
      const inner = [...callers, node.subroutine];
      isPassive &&= task?.kind === "Subroutine" && onlyPrints(run, task.body, inner);
    } else if (node.kind === "ExpressionStatement" && !isUserCall(node.expr))
      isPassive &&= !hasEffects(node);
    else isPassive &&= !/(Assignment|Assertion)$/.test(node.kind);
    return isPassive;
  });
  return isPassive;
}

function monitor(run: Run, assertion: Concurrent, flavor: Flavor, atoms: Atoms): Part[] {
  const { logic } = run.design;
  const tree = assertion.propertySpec as Assertion;
  const property = lowerSpecification(tree, flavor, outerClock(run, tree, atoms), atoms, logic);
  const clock = leadingClock(property.holds);
  const attempts = {
    ...requestsOf(run, flavor, clock, atoms),
    disabled: disabling(run, property.disable, clock, atoms),
  };
  const built = new Monitor(logic, property, attempts);
  const parts = partsOf(run, built, flavor, atoms, property.matters === HOLDS);
  return built.hasPicks ? parts.map((part) => ({ ...part, hasPicks: true })) : parts;
}

function partsOf(run: Run, built: Monitor, flavor: Flavor, atoms: Atoms, isPlain: boolean): Part[] {
  if (flavor === "cover") return [searching("cover", built.success())];
  if (flavor === "assume") {
    const { constraint, fairness, needsStoppedClock } = built.demand();
    const fair: Part[] = [{ flavor: "fair", bit: fairness, needsStoppedClock }];
    if (fairness === ONE) return [{ flavor, bit: constraint }];
    return constraint === ONE && !needsStoppedClock ? fair : [{ flavor, bit: constraint }, ...fair];
  }

  const { finite, endless } = built.failure();
  const enabled = built.enabled();
  const parts: Part[] = [];
  if (finite) {
    const isFalse = isPlain && finite.found === enabled;
    parts.push({ ...searching("assert", finite), enabled, isFalse });
  }
  if (endless) {
    const clocks = [...atoms.events.keys()].map(({ name, tick }) => ({ name, tick }));
    parts.push({
      ...searching("live", endless, clocks),
      enabled: finite ? ONE : hasHeld(run, enabled),
      needsStoppedClock: endless.needsStoppedClock,
    });
  }
  return parts;
}

function searching(
  flavor: Property["flavor"],
  { found, word, forks, end }: Search,
  clocks: { name: string; tick: Bit }[] = [],
): Part {
  return { flavor, bit: found, trail: { word, forks, end, clocks } };
}

/** The clock of a property that names none. */
function outerClock(run: Run, tree: Assertion, atoms: Atoms): Clock | undefined {
  if (run.clock) return atoms.clockFor(run.clock);
  if (tree.kind === "Clocking") return undefined;
  const timing = defaultsOf(run.design.scope).clocking;
  if (timing) return atoms.clock(timing);
  // Yosys takes a Boolean, or `s_eventually` one, without a clock.
  const isEventually = tree.kind === "Unary" && tree.op === "SEventually" && tree.min === undefined;
  const body = isEventually ? tree.expr : tree;
  return body.kind === "Simple" && !body.repetition && !isInstance(body.expr)
    ? UNCLOCKED
    : undefined;
}

/** The conditions around a statement count when an attempt begins, and never again. */
function requestsOf(
  run: Run,
  flavor: Flavor,
  own: Clock,
  atoms: Atoms,
): Omit<Attempts, "disabled"> {
  const enabling = enablingOf(run, flavor);
  if (run.kind === "initial")
    return { asked: enabling, aligned: own.tick === ONE ? own : undefined };
  const aligned = run.clock ? atoms.clockFor(run.clock) : own;
  return {
    asked: run.design.logic.and(aligned.tick, ...atoms.atTick([enabling], aligned)),
    aligned,
  };
}

/** Like an asynchronous reset, it acts between ticks too, and in the step that a tick samples. */
function disabling(run: Run, own: Expression | undefined, clock: Clock, atoms: Atoms): Bit {
  const { logic, scope } = run.design;
  const condition = own ?? defaultsOf(scope).disable;
  if (!condition) return ZERO;
  const now = atoms.current(condition, clock);
  return logic.or(now, ...atoms.atTick([now], clock));
}

function hasHeld({ design: { logic } }: Run, bit: Bit): Bit {
  if (bit === ONE) return ONE;
  const state = logic.state("enabled", [ZERO]);
  const value = logic.or(bit, ...state.value);
  state.feed([value]);
  return value;
}
