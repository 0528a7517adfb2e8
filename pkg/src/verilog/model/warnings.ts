/** Where the model may not mean what the designer does. */
import { DesignError } from "../design-error.js";
import type { Bit, Cell, Netlist, Wire } from "../netlist/netlist.js";
import { allInputs, edgesOf } from "../netlist/order.js";
import type { VerilogWarning } from "../types.js";
import type { Clocks } from "./clocks.js";

export function warnOfUndriven(
  netlist: Netlist,
  live: Set<Cell>,
  undriven: Set<Bit>,
): VerilogWarning[] {
  if (undriven.size === 0) return [];
  const ports = netlist.wires.filter(({ direction }) => direction === "output");
  const checked = netlist.properties.map(({ bit }) => bit);
  const bits = [...[...live].flatMap(allInputs), ...ports.flatMap((port) => port.bits), ...checked];
  const read = new Set(bits.map((bit) => netlist.net(bit)));
  for (const bit of netlist.globalClocks) read.delete(netlist.net(bit));
  const wires = new Set<Wire>();
  for (const bit of undriven) {
    const wire = netlist.ownerOf(bit);
    if (wire && wire.direction !== "inout" && read.has(netlist.net(bit))) wires.add(wire);
  }
  return [...wires].map(({ bits: own, variable: { name, source } }) => {
    const part = own.every((bit) => undriven.has(bit)) ? "" : "part of ";
    const message = `nothing drives ${part}${name}, so it may have any value in any step`;
    return { code: "undriven", message, ...(source && { source }) };
  });
}

/** A design in which nothing ever moves would be proved for that reason alone. */
export function warnOfStoppedClocks(
  netlist: Netlist,
  live: Set<Cell>,
  clocks: Clocks,
): VerilogWarning[] {
  const clocked = [...live].filter((cell) => edgesOf(cell).length > 0);
  const stopped = new Map(
    clocked
      .filter((cell) => clocks.isStopped(edgesOf(cell)))
      .map((cell) => [edgesOf(cell)[0]?.bit, cell]),
  );
  const warnings = [...stopped].map(([bit, { source }]) => ({
    code: "stopped-clock",
    message: `the clock ${netlist.nameOfBit(bit)} is a constant, so this never runs`,
    ...(source && { source }),
  }));
  const [first] = warnings;
  if (first && clocked.every((cell) => clocks.isStopped(edgesOf(cell))))
    throw new DesignError(
      `No clock of the design ever ticks: ${first.message}. Make it an input of the top module.`,
      first.source,
    );
  return warnings;
}
