/** The event control at the head of an `always` block. */
import type { Of, Statement, Timing } from "../slang/ast.js";

export type Event = Of<Timing, "SignalEvent">;

/** It may stand inside a `begin` that holds nothing else. */
export function triggerOf(body: Statement): { timing: Timing | undefined; body: Statement } {
  let inner = body;
  while (inner.kind === "Block" && inner.blockKind === "Sequential") inner = inner.body;
  return inner.kind === "Timed"
    ? { timing: inner.timing, body: inner.stmt }
    : { timing: undefined, body };
}

export function eventsOf(timing: Timing | undefined): Event[] {
  if (timing?.kind === "EventList") return timing.events.flatMap(eventsOf);
  return timing?.kind === "SignalEvent" ? [timing] : [];
}
