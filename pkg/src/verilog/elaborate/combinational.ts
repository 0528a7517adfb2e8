/**
 * Continuous assignments and blocks without a clock. Each is taken as logic that has settled, which
 * it is in a simulator only if it runs again whenever something that it reads changes.
 */
import { DesignError } from "../design-error.js";
import { FLOATING, ONE, ZERO, type Bit } from "../netlist/netlist.js";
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
  const when = typeof sensitivity === "string" ? ONE : whenTriggered(design, body, sensitivity);
  const run = startRun(design, "combinational");
  run.flow.branch([{ when, run: () => run.execute(body) }]);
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
}

/**
 * A block whose list lacks something that it reads runs when the list changes. In any other step it
 * may run or not, which covers a simulator with any glitch, and synthesis too.
 */
function whenTriggered(design: Design, body: Statement, events: Event[]): Bit {
  const { logic } = design;
  if (events.some(({ iff }) => iff)) throw design.unsupported("iff without an edge");
  const [header, trial] = [
    startRun(design, "combinational"),
    startRun(design, "combinational", { hasChecks: false }),
  ];
  const listed = events.flatMap(({ expr }) => header.value(expr));
  trial.execute(body);
  const source = design.netlist.here;
  const isIncomplete = onMissing(
    trial,
    trial.access.finish(),
    (bit) => header.access.reads.has(bit),
    (name) => {
      const message = `the sensitivity list lacks ${name}, so this block may not run when that changes. Write always @* in its place`;
      design.warn("incomplete-sensitivity", message, source);
    },
  );
  if (!isIncomplete) return ONE;
  const isStable = logic.equal(listed, logic.delay("listed", listed, ZERO));
  return logic.or(logic.firstStep(), logic.not(isStable), ...logic.free(1, "glitch"));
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
  const source = run.design.netlist.here;
  onMissing(
    run,
    outcomes,
    (_, signal) => mentioned.has(signal),
    (name) => {
      const message = `A function that is called here reads ${name}, whose changes do not make a simulator call it again. Pass it as an argument, or use always_comb.`;
      throw new DesignError(message, source);
    },
  );
}

/**
 * Whether the run read something that is not listed. Once it is known which wires are constant,
 * `report` gets the name of one that is not.
 */
function onMissing(
  { design, access }: Run,
  outcomes: Outcome[],
  isListed: (bit: Bit, signal: Signal) => boolean,
  report: (name: string) => void,
): boolean {
  const own = new Set(outcomes.map(({ signal }) => signal));
  const missing = [...access.reads].filter(
    ([bit, signal]) => !isListed(bit, signal) && !own.has(signal),
  );
  design.postponed.push(() => {
    const changes = ([bit, { memory }]: [Bit, Signal]) =>
      memory ? memory.writes.length > 0 : design.netlist.net(bit) > FLOATING;
    const [, signal] = missing.find(changes) ?? [];
    if (signal) report(signal.name);
  });
  return missing.length > 0;
}
