/** Initial values: those of declarations, and what `initial` blocks write. */
import { DesignError } from "../design-error.js";
import { FLOATING, ONE, UNKNOWN, type Bit } from "../netlist/netlist.js";
import { fill } from "../netlist/words.js";
import { contains, isUserCall, type Expression, type Statement } from "../slang/ast.js";
import type { Design, Signal } from "./design.js";
import type { Run } from "./run.js";
import { startRun } from "./start-run.js";

const mayCheck = contains((node) => node.kind.endsWith("Assertion") || isUserCall(node));
const writes = contains(
  ({ kind }) => kind === "Assignment" || kind === "Call" || kind === "UnaryOp",
);

export function initialize(design: Design, signal: Signal, value: Expression): void {
  const run = startRun(design, "initial");
  run.access.placeOf(signal).write(0, run.value(value), ONE, false);
  keepValues(run);
}

export function runInitialBlock(design: Design, body: Statement): void {
  if (!writes(body)) return;
  const run = startRun(design, "initial");
  run.execute(withoutSettling(body));
  keepValues(run);
}

/** These are about the wires in step 0, which a reset or another block may already have changed. */
export function checkInitialBlock(design: Design, body: Statement): void {
  if (!mayCheck(body)) return;
  const run = startRun(design, "initial", { hasChecks: true });
  run.execute(withoutSettling(body));
  run.access.finish();
}

/** In a block that only checks, a first delay below one time unit just lets the nets settle. */
function withoutSettling(block: Statement): Statement {
  if (block.kind !== "Block" || block.body.kind !== "List") return block;
  const [first, ...list] = block.body.list;
  const isSettling =
    first?.kind === "Timed" &&
    first.stmt.kind === "Empty" &&
    first.timing.kind === "Delay" &&
    Number(first.timing.expr.constant) < 1 &&
    list.every(({ kind }) => kind === "ImmediateAssertion");
  return isSettling ? { ...block, body: { kind: "List", list } } : block;
}

function keepValues({ design, access }: Run): void {
  const { netlist } = design;
  const source = netlist.here;
  for (const { signal, values } of access.finish()) {
    for (const [offset, bit] of values) signal.initial.set(offset, bit);
    const open = [...values.values()].filter((bit) => bit > FLOATING);
    design.postponed.push(() => {
      if (open.every((bit) => netlist.net(bit) <= FLOATING)) return;
      const message = `The initial value of ${signal.name} is not a constant. It is given once, at the start: to make it follow other signals, use assign.`;
      throw new DesignError(message, source);
    });
  }
}

/** Hands a signal's initial values to its wires or its memory. */
export function publishInitial({ netlist }: Design, { bits, initial, memory, type }: Signal): void {
  for (const [offset, value] of initial) {
    if (memory) {
      const address =
        type.right + Math.sign(type.left - type.right) * Math.floor(offset / memory.width);
      const word: Bit[] = memory.initial.get(address) ?? fill(UNKNOWN, memory.width);
      memory.initial.set(address, word);
      word[offset % memory.width] = value;
    } else {
      const bit = bits[offset] ?? UNKNOWN;
      const wire = netlist.ownerOf(bit);
      if (wire) wire.initial[bit - (wire.bits[0] ?? 0)] = value;
    }
  }
}
