/** Event controls as clocks, and the defaults that a scope declares. */
import { ONE, UNKNOWN, ZERO, type Edge } from "../netlist/netlist.js";
import { addressOf, type Expression, type Link, type Timing } from "../slang/ast.js";
import type { Design } from "./design.js";
import type { Clock, Run } from "./run.js";
import type { Scope } from "./symbols.js";
import { eventsOf, type Event } from "./triggers.js";

interface Defaults {
  clocking: Timing | undefined;
  disable: Expression | undefined;
}

const defaults = new WeakMap<Scope, Defaults>();

/** They hold in all of a module and its generate blocks, and not in its instances. */
export function defaultsOf(scope: Scope): Defaults {
  let found = defaults.get(scope);
  if (found) return found;
  const outer = scope.owner || !scope.parent ? undefined : defaultsOf(scope.parent);
  const blocks = scope.members.filter((each) => each.kind === "ClockingBlock");
  found = {
    clocking: blocks.find(({ isDefault }) => isDefault)?.event ?? outer?.clocking,
    disable: scope.members.find((each) => each.kind === "defaultDisable")?.expr ?? outer?.disable,
  };
  defaults.set(scope, found);
  return found;
}

const blockEvents = new WeakMap<Design, Map<number, Timing>>();

/** The event of the clocking block in which a sequence or a property is declared, if it is. */
export function clockingBlockOf(design: Design, declaration: Link): Timing | undefined {
  let events = blockEvents.get(design);
  if (!events) {
    const blocks = design.symbols.scopes.flatMap(({ members }) =>
      members.filter((each) => each.kind === "ClockingBlock"),
    );
    events = new Map(
      blocks.flatMap(({ members = [], event }) => members.map(({ addr }) => [addr, event])),
    );
    blockEvents.set(design, events);
  }
  return events.get(addressOf(declaration));
}

/** With the events of a clocking block, or of the global one, in the place of its name. */
export function resolveEvents(run: Run, timing: Timing | undefined): Event[] {
  const { design } = run;
  return eventsOf(timing).flatMap((event) => {
    const { expr } = event;
    let block =
      expr.kind === "ArbitrarySymbol" ? design.symbols.find(expr.symbol)?.member : undefined;
    if (expr.kind === "Call" && expr.subroutine === "$global_clock") {
      for (let scope: Scope | undefined = design.scope; scope && !block; scope = scope.parent)
        block = scope.members.find((each) => each.kind === "ClockingBlock" && each.isGlobal);
    }
    return block?.kind === "ClockingBlock" ? resolveEvents(run, block.event) : event;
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
