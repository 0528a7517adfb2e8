/**
 * Continuous assignments and blocks without a clock. Each is taken as logic that has settled, which
 * it is in a simulator only if it runs again whenever something that it reads changes.
 */
import { DesignError } from "../design-error.js";
import { FLOATING, type Bit } from "../netlist/netlist.js";
import { addressOf, contains, isUserCall, walk, type Statement } from "../slang/ast.js";
import type { Outcome } from "./access.js";
import type { Design, Signal } from "./design.js";
import { driveCombinational } from "./outcomes.js";
import type { Run } from "./run.js";
import { startRun } from "./start-run.js";
import type { Event } from "./triggers.js";

const callsFunction = contains(isUserCall);

/** `syntax` is all that the assignment is made of. */
export function assignContinuously(
  design: Design,
  syntax: unknown,
  work: (run: Run) => void,
): void {
  const run = startRun(design, "continuous");
  work(run);
  const outcomes = run.access.finish();
  driveCombinational(design, outcomes, false);
  requireMentioned(run, outcomes, syntax);
}

/** `sensitivity` is a list of events, or what `@*` or `always_comb` infers. */
export function elaborateCombinational(
  design: Design,
  body: Statement,
  sensitivity: Event[] | "mentioned" | "all",
): void {
  const run = startRun(design, "combinational");
  run.execute(body);
  const outcomes = run.access.finish();
  for (const { signal, blocking } of outcomes) {
    if (![...blocking.keys()].some((offset) => run.access.reads.has(signal.bits[offset] ?? 0)))
      continue;
    throw design.error(
      `This block reads ${signal.name} before it writes it, so a simulator sees an old value there. Move the assignment up.`,
    );
  }
  driveCombinational(design, outcomes, true);

  if (sensitivity === "mentioned") requireMentioned(run, outcomes, body);
  else if (sensitivity !== "all") {
    const listed = startRun(design, "combinational");
    for (const { expr, iff } of sensitivity) {
      if (iff) throw design.unsupported("iff without an edge");
      listed.value(expr);
    }
    requireSensitive(
      run,
      outcomes,
      (bit) => listed.access.reads.has(bit),
      (name) =>
        `The sensitivity list lacks ${name}, which this block reads. Write always @* in its place.`,
    );
  }
}

/** Only `always_comb` is sensitive to what its functions read beside their arguments. */
function requireMentioned(run: Run, outcomes: Outcome[], syntax: unknown): void {
  if (!callsFunction(syntax)) return;
  const { signals, symbols } = run.design;
  const mentioned = new Set<Signal | undefined>();
  walk(syntax, (node) => {
    if (!("symbol" in node)) return true;
    const member = symbols.find(node.symbol)?.member;
    const link = member?.kind === "ModportPort" ? member.internalSymbol : undefined;
    mentioned.add(signals.get(addressOf(link ?? node.symbol)));
    return true;
  });
  requireSensitive(
    run,
    outcomes,
    (_, signal) => mentioned.has(signal),
    (name) =>
      `A function that is called here reads ${name}, whose changes do not make a simulator call it again. Pass it as an argument, or use always_comb.`,
  );
}

function requireSensitive(
  { design, access }: Run,
  outcomes: Outcome[],
  isListed: (bit: Bit, signal: Signal) => boolean,
  describe: (name: string) => string,
): void {
  const { netlist } = design;
  const own = new Set(outcomes.map(({ signal }) => signal));
  const missing = [...access.reads].filter(
    ([bit, signal]) => !isListed(bit, signal) && !own.has(signal),
  );
  const source = netlist.here;
  design.postponed.push(() => {
    const changes = ([bit, { memory }]: [Bit, Signal]) =>
      memory ? memory.writes.length > 0 : netlist.net(bit) > FLOATING;
    const [, signal] = missing.find(changes) ?? [];
    if (signal) throw new DesignError(describe(signal.name), source);
  });
}
