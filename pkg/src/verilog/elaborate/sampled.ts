/** `$past` and the functions that rest on it. */
import { ONE, UNKNOWN, type Bit } from "../netlist/netlist.js";
import { fill } from "../netlist/words.js";
import { nameIn, type Expression, type Of } from "../slang/ast.js";
import { clockOf, defaultClock } from "./clocks.js";
import { numberOf, type Clock, type Run } from "./run.js";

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

  const clock =
    event?.kind === "ClockingEvent"
      ? clockOf(run, event.timingControl)
      : (run.clock ?? defaultClock(run));
  if (clock === undefined) throw design.error(`${name} needs a clock. Use it in a clocked block.`);
  const steps = depth ? numberOf(run, depth) : 1;
  if (steps === undefined || steps > MAX_DEPTH)
    throw design.error(`The depth of $past must be a constant of at most ${MAX_DEPTH}.`);
  const moves = logic.and(clock.gate, gate ? sample(run, () => run.truth(gate)) : ONE);
  const stem = `past$${[...design.scope.instance, "symbol" in subject ? nameIn(subject.symbol) : ""].join(".")}`;
  let before = now;
  for (let step = 0; step < steps; step++)
    before = delay(run, before, { ...clock, gate: moves }, stem);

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

/** It moves at each tick, whatever `if` it stands under, and starts as anything. */
function delay({ design }: Run, bits: Bit[], { edges, gate }: Clock, name: string): Bit[] {
  const details = { name, edges, initial: fill(UNKNOWN, bits.length) };
  if (gate === ONE) return design.logic.cell("register", [bits], bits.length, details);
  const cell = design.netlist.addCell("register", [], bits.length, details);
  cell.inputs = [design.logic.mux(gate, bits, cell.output)];
  return cell.output;
}
