/** `$past` and the functions that rest on it. */
import { ONE, UNKNOWN, type Bit, type Cell } from "../netlist/netlist.js";
import { addressOf, nameIn, walk, type Expression, type Link, type Of } from "../slang/ast.js";
import { clockOf, defaultsOf } from "./clocks.js";
import type { Design } from "./design.js";
import { bind, fixedPlace, inScope, numberOf, type Clock, type Run } from "./run.js";

const MAX_DEPTH = 100_000;

export function isSampledFunction(name: string): boolean {
  return /^\$(past|rose|fell|stable|changed|sampled)$/.test(name);
}

export function sampledValue(run: Run, call: Of<Expression, "Call">): Bit[] {
  const { design } = run;
  const { logic } = design;
  const name = call.subroutine;
  const given = (call.arguments ?? []).map((each) =>
    each.kind === "EmptyArgument" ? undefined : each,
  );
  const [subject] = given;
  const [depth, gate, event] = name === "$past" ? given.slice(1) : [undefined, undefined, given[1]];
  if (subject === undefined) throw design.error(`${name} needs an argument.`);
  const now = sample(run, () => run.value(subject));
  if (name === "$sampled") return now;
  if (run.history === "none") return compare(run, name, now, now);

  const named = event?.kind === "ClockingEvent" ? event.timingControl : undefined;
  const timing = named ?? (run.clock ? undefined : defaultsOf(design.scope).clocking);
  const clock = timing ? sample(run, () => clockOf(run, timing)) : run.clock;
  if (clock === undefined) throw design.error(`${name} needs a clock. Use it in a clocked block.`);
  const steps = depth ? numberOf(run, depth) : 1;
  if (steps === undefined || steps > MAX_DEPTH)
    throw design.error(`The depth of $past must be a constant of at most ${MAX_DEPTH}.`);
  const moves = logic.and(clock.gate, gate ? sample(run, () => run.truth(gate)) : ONE);
  const stem = `past$${[...design.scope.instance, "symbol" in subject ? nameIn(subject.symbol) : ""].join(".")}`;
  const initial = run.history === "declared" ? declaredValue(run, subject) : [];
  const details = {
    name: stem,
    edges: clock.edges,
    initial: now.map((_, at) => initial[at] ?? UNKNOWN),
  };
  let before = now;
  for (let step = 0; step < steps; step++) before = delay(run, before, moves, details);
  return compare(run, name, now, before);
}

function compare({ design: { logic } }: Run, name: string, now: Bit[], before: Bit[]): Bit[] {
  const [[bit = UNKNOWN], [earlier = UNKNOWN]] = [now, before];
  switch (name) {
    case "$rose":
      return [logic.and(bit, logic.not(earlier))];
    case "$fell":
      return [logic.and(logic.not(bit), earlier)];
    case "$stable":
      return [logic.equal(now, before)];
    case "$changed":
      return [logic.not(logic.equal(now, before))];
    default:
      return before;
  }
}

/** Evaluates with the values from before the block ran. */
export function sample<Value>({ access }: Run, work: () => Value): Value {
  const outer = access.isSampling;
  access.isSampling = true;
  const value = work();
  access.isSampling = outer;
  return value;
}

/** Evaluates a part of a concurrent assertion that has this clock. */
export function inProperty<Value>(run: Run, clock: Clock | undefined, work: () => Value): Value {
  const outer = { clock: run.clock, history: run.history };
  Object.assign(run, { clock, history: "declared" });
  const value = sample(run, work);
  Object.assign(run, outer);
  return value;
}

/** An expression over the values in its variables' declarations. A bit that needs more is x. */
function declaredValue(run: Run, subject: Expression): Bit[] {
  const { design, history } = run;
  const initializers = new Map<number, Expression>();
  walk(subject, (node) => {
    const initializer = "symbol" in node && initializerOf(design, node.symbol);
    if (initializer && !run.locals.has(addressOf(node.symbol)))
      initializers.set(addressOf(node.symbol), initializer);
    return true;
  });
  if (initializers.size === 0) return [];
  return inScope(run, () => {
    for (const [address, value] of initializers)
      bind(run, address, fixedPlace(run, run.value(value)));
    run.history = "none";
    const bits = run.value(subject);
    run.history = history;
    return bits.map((bit) => (bit <= ONE ? bit : UNKNOWN));
  });
}

/** slang keeps the initial value of an output with its port. */
function initializerOf({ symbols, signals }: Design, link: Link): Expression | undefined {
  const { member, scope } = symbols.find(link) ?? {};
  if (member?.kind !== "Variable" || signals.get(member.addr)?.memory) return undefined;
  if (member.initializer || !signals.get(member.addr)?.initial.size) return member.initializer;
  const port = scope?.members.find((each) => each.kind === "Port" && each.internalSymbol === link);
  return port?.kind === "Port" && port.direction !== "In" ? port.initializer : undefined;
}

/** It moves at each tick, whatever `if` it stands under. */
function delay({ design }: Run, bits: Bit[], gate: Bit, details: Partial<Cell>): Bit[] {
  if (gate === ONE) return design.logic.cell("register", [bits], bits.length, details);
  const cell = design.netlist.addCell("register", [], bits.length, details);
  cell.inputs = [design.logic.mux(gate, bits, cell.output)];
  return cell.output;
}
