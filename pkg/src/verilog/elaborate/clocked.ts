/**
 * Blocks that edges trigger. Of several edges, those whose level the block tests are asynchronous
 * resets, and the rest are its clock. What a reset does is found by running the block with it active.
 */
import { DesignError } from "../design-error.js";
import { ONE, UNKNOWN, ZERO, type Bit, type Cell, type Edge } from "../netlist/netlist.js";
import { driversOf, fanIn } from "../netlist/order.js";
import { isKnown } from "../netlist/words.js";
import { contains, isUserCall, type Statement } from "../slang/ast.js";
import { edgesOf } from "./clocks.js";
import type { Design, Signal } from "./design.js";
import { drive, isBlocking, valuesOf, writtenWires } from "./outcomes.js";
import type { Clock } from "./run.js";
import { startRun } from "./start-run.js";
import type { Event } from "./triggers.js";

const mayCheck = contains((node) => node.kind.endsWith("Assertion") || isUserCall(node));

export function elaborateClocked(design: Design, body: Statement, events: Event[]): void {
  const { logic, netlist } = design;
  const { clock, resets } = classify(design, body, events);
  const isActive = ({ bit, rising }: Edge) => (rising ? bit : logic.not(bit));
  const level = ({ bit, rising }: Edge): [Bit, Bit] => [bit, rising ? ONE : ZERO];
  const [only, ...others] = clock.edges;
  const atClock = only && others.length === 0 ? [level(only)] : [];
  const runWith = (forced: [Bit, Bit][], hasChecks: boolean, isResetEdge = ZERO) => {
    const run = startRun(design, "clocked", { clock: { ...clock, isResetEdge }, hasChecks });
    for (const [bit, value] of forced) run.access.forced.set(bit, value);
    const inReset = resets.map((reset) =>
      isActive({ ...reset, bit: run.access.forced.get(reset.bit) ?? reset.bit }),
    );
    run.flow.branch([{ when: logic.or(clock.gate, ...inReset), run: () => run.execute(body) }]);
    return run.access.finish();
  };

  const registers = writtenWires(design, runWith(atClock, resets.length === 0)).map((written) => {
    const { wire, bits, initial } = written;
    const inputs = resets.length > 0 ? [valuesOf(written), bits] : [valuesOf(written)];
    const { output } = netlist.addCell("register", inputs, bits.length, {
      wire,
      initial,
      edges: clock.edges,
    });
    return { ...written, held: output, shown: output };
  });
  requireSettled(design, clock.edges, registers.flatMap(valuesOf));
  // At the edge of a reset, the block sees what its registers held before.
  const before = registers.flatMap(({ bits, held }) =>
    bits.map((bit, at): [Bit, Bit] => [bit, held[at] ?? UNKNOWN]),
  );
  const arrives = (reset: Edge) =>
    logic.and(isActive(reset), logic.not(logic.delay("reset", [isActive(reset)], ZERO)[0] ?? ZERO));

  for (const reset of resets) {
    netlist.resets.push(reset);
    const loaded = new Map<Signal, Map<number, Bit>>(
      runWith([...before, level(reset)], false).map(({ signal, values }) => [signal, values]),
    );
    for (const register of registers) {
      const { outcome, offsets, shown } = register;
      const values = offsets.map((offset) => loaded.get(outcome.signal)?.get(offset));
      const own = values.flatMap((value, at) => (value === undefined ? [] : { value, at }));
      const bits = own.map(({ value }) => value);
      // A constant holds while the reset does. Any other value is taken at its edge, as in a simulator.
      const chosen = logic.mux(
        isKnown(bits) ? isActive(reset) : arrives(reset),
        bits,
        own.map(({ at }) => shown[at] ?? UNKNOWN),
      );
      register.shown = [...shown];
      for (const [rank, { at }] of own.entries()) register.shown[at] = chosen[rank] ?? UNKNOWN;
    }
  }
  for (const register of registers)
    drive(design, register.bits, register.shown, isBlocking(register));
  if (resets.length > 0 && mayCheck(body))
    runWith([...before, ...atClock], true, logic.or(...resets.map(arrives)));
}

/**
 * A block with several clocks is taken to see the values from before their edges. That is wrong
 * for one that tests an edge's signal under another name, as in `wire rst = !rst_n`.
 */
function requireSettled({ netlist, postponed }: Design, edges: Edge[], data: Bit[]): void {
  if (new Set(edges.map(({ bit }) => bit)).size < 2) return;
  const source = netlist.here;
  postponed.push(() => {
    const within = ({ kind, inputs }: Cell) =>
      /^(state|register)$/.test(kind) ? [] : inputs.flat();
    const read = [
      ...data,
      ...[...fanIn(netlist, driversOf(netlist, data), within)].flatMap(within),
    ];
    const edge = edges.find(({ bit }) =>
      read.some((each) => netlist.net(each) === netlist.net(bit)),
    );
    if (edge === undefined) return;
    const name = netlist.nameOfBit(edge.bit);
    throw new DesignError(
      `This block reads ${name} through other logic, which races with its edge. Test ${name} itself.`,
      source,
    );
  });
}

function classify(
  design: Design,
  body: Statement,
  events: Event[],
): { clock: Clock; resets: Edge[] } {
  const header = startRun(design, "clocked");
  const all = events.map((event) => ({ event, edges: edgesOf(header, event) }));
  let resets: typeof all = [];
  if (all.length > 1) {
    const edges = all.flatMap((each) => each.edges);
    const trial = startRun(design, "clocked", {
      clock: { edges, gate: ONE, isResetEdge: ZERO },
      hasChecks: false,
    });
    trial.execute(body);
    const order = [...trial.access.reads.keys()];
    const rankOf = ({ edges: [edge] }: (typeof all)[number]) => order.indexOf(edge?.bit ?? UNKNOWN);
    resets = all.filter((each) => rankOf(each) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
    // Where the block tests them all, the last is its clock.
    if (resets.length === all.length) resets.pop();
    if (
      all.some(
        ({ edges: [edge] }) =>
          edge && edge.bit > ONE && design.netlist.ownerOf(edge.bit) === undefined,
      )
    )
      throw design.unsupported("an expression as one of several edges. Give it a wire of its own");
  }
  const clocks = all.filter((each) => !resets.includes(each));
  const edges = clocks.flatMap((each) => each.edges);
  const resetEdges = resets.flatMap((each) => each.edges);
  const bits = [...new Set(edges.map(({ bit }) => bit)), ...resetEdges.map(({ bit }) => bit)];
  if (new Set(bits).size < bits.length)
    throw design.unsupported("a block that tests which edge of its clock has come");
  const [first] = clocks;
  if (all.some((each) => each.event.iff && (each !== first || clocks.length > 1)))
    throw design.unsupported("iff on one of several clocks, or on a reset");
  const gate = first?.event.iff ? header.truth(first.event.iff) : ONE;
  return { clock: { edges, gate, isResetEdge: ZERO }, resets: resetEdges };
}
