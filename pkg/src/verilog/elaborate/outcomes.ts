/** Connects what a run has written to the wires. */
import { UNKNOWN, type Bit, type Wire } from "../netlist/netlist.js";
import type { Outcome } from "./access.js";
import type { Design } from "./design.js";

/** The bits of one wire that a block writes. */
export interface Written {
  outcome: Outcome;
  wire: Wire;
  /** In the signal, rising. */
  offsets: number[];
  bits: Bit[];
  initial: Bit[];
}

export function writtenWires({ netlist }: Design, outcomes: Outcome[]): Written[] {
  return outcomes.flatMap((outcome) => {
    const { signal, values } = outcome;
    const byWire = new Map<Wire, Written>();
    for (const offset of [...values.keys()].sort((a, b) => a - b)) {
      const bit = signal.bits[offset] ?? UNKNOWN;
      const wire = netlist.ownerOf(bit);
      if (wire === undefined) continue;
      const written = byWire.get(wire) ?? { outcome, wire, offsets: [], bits: [], initial: [] };
      byWire.set(wire, written);
      written.offsets.push(offset);
      written.bits.push(bit);
      written.initial.push(signal.initial.get(offset) ?? UNKNOWN);
    }
    return [...byWire.values()];
  });
}

export function valuesOf({ outcome, offsets }: Written): Bit[] {
  return offsets.map((offset) => outcome.values.get(offset) ?? UNKNOWN);
}

export function drive({ netlist }: Design, targets: Bit[], values: Bit[], mayShare = false): void {
  for (const [at, target] of targets.entries())
    netlist.drivers.push({ target, value: values[at] ?? UNKNOWN, source: netlist.here, mayShare });
}

export function isBlocking({ outcome, offsets }: Written): boolean {
  return offsets.every((offset) => outcome.blocking.has(offset));
}

/** A bit that some way through the block leaves unwritten keeps its value of the step before. */
export function driveCombinational(design: Design, outcomes: Outcome[], mayShare: boolean): void {
  const { netlist } = design;
  for (const written of writtenWires(design, outcomes)) {
    const { outcome, wire, offsets, bits, initial } = written;
    drive(design, bits, valuesOf(written), mayShare && isBlocking(written));
    if (!offsets.some((offset) => outcome.latched.has(offset))) continue;
    const { output } = netlist.addCell("state", [bits], bits.length, { wire, initial });
    for (const [at, offset] of offsets.entries()) {
      const standIn = outcome.latched.get(offset);
      if (standIn !== undefined) netlist.alias(standIn, output[at] ?? UNKNOWN);
    }
  }
}
