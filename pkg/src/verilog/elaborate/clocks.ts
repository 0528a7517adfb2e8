/** Event controls as clocks, and the defaults that a scope declares. */
import { ONE, UNKNOWN, ZERO, type Edge } from "../netlist/netlist.js";
import type { Member, Timing } from "../slang/ast.js";
import type { Clock, Run } from "./run.js";
import type { Scope } from "./symbols.js";
import { eventsOf, type Event } from "./triggers.js";

/** The members of a scope and of those around it in its module, nearest first. */
export function membersAround(scope: Scope): Member[] {
  return scope.owner || !scope.parent
    ? scope.members
    : scope.members.concat(membersAround(scope.parent));
}

export function defaultClock(run: Run): Clock | undefined {
  const block = membersAround(run.design.scope).find(
    (each) => each.kind === "ClockingBlock" && each.isDefault,
  );
  return block?.kind === "ClockingBlock" ? clockOf(run, block.event) : undefined;
}

/** With the events of a clocking block, or of the global one, in the place of its name. */
export function resolveEvents({ design }: Run, timing: Timing | undefined): Event[] {
  return eventsOf(timing).flatMap((event) => {
    const { expr } = event;
    let block =
      expr.kind === "ArbitrarySymbol" ? design.symbols.find(expr.symbol)?.member : undefined;
    if (expr.kind === "Call" && expr.subroutine === "$global_clock") {
      for (let scope: Scope | undefined = design.scope; scope && !block; scope = scope.parent)
        block = scope.members.find((each) => each.kind === "ClockingBlock" && each.isGlobal);
    }
    return block?.kind === "ClockingBlock" ? eventsOf(block.event) : event;
  });
}

/** An edge of a word is that of its lowest bit, and any change of one bit is either edge. */
export function edgesOf(run: Run, { expr, edge }: Event): Edge[] {
  const bits = run.value(expr);
  if (edge === "None" && bits.length > 1)
    throw run.design.unsupported("a change of several bits as a clock");
  const [bit = UNKNOWN] = bits;
  const [rising, falling] = [true, false].map((level) => ({ bit, rising: level }));
  return [edge !== "NegEdge" && rising, edge !== "PosEdge" && falling].flatMap(
    (each) => each || [],
  );
}

/** For a property or a `$past`, all of whose events are ticks. */
export function clockOf(run: Run, timing: Timing): Clock {
  const events = resolveEvents(run, timing);
  const [first] = events;
  if (first === undefined || (events.length > 1 && events.some(({ iff }) => iff)))
    throw run.design.unsupported("this event as a clock");
  const gate = first.iff ? run.truth(first.iff) : ONE;
  return { edges: events.flatMap((event) => edgesOf(run, event)), gate, isResetEdge: ZERO };
}
