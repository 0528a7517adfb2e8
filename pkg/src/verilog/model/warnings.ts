/** Where the model may not mean what the designer does. */
import { FLOATING, lineOf, nameOf, ONE, port } from "../netlist/netlist.js";
import type { Bit, Cell, Netlist, Wire } from "../netlist/netlist.js";
import { allInputs } from "../netlist/order.js";
import type { VerilogWarning } from "../types.js";
import { addressWidthOf } from "./memories.js";

export function warnOfUndriven(
  netlist: Netlist,
  live: Set<Cell>,
  undriven: Set<Bit>,
): VerilogWarning[] {
  const ports = netlist.wires.filter(({ direction }) => direction === "output");
  const read = new Set(
    [...[...live].flatMap(allInputs), ...ports.flatMap(({ bits }) => bits)].map((bit) =>
      netlist.net(bit),
    ),
  );
  const wires = new Set<Wire>();
  for (const [net, bit] of netlist.publicBits()) {
    const wire = netlist.ownerOf(bit);
    if (wire && wire.direction !== "inout" && undriven.has(net) && read.has(net)) wires.add(wire);
  }
  return [...wires].map((wire) => {
    const part = wire.bits.every((bit) => undriven.has(netlist.net(bit))) ? "" : "part of ";
    const message = `nothing drives ${part}${nameOf(wire)}, so it may have any value in any step`;
    return { code: "undriven", message, ...sourceOf(wire) };
  });
}

export function warnOfComparisons(netlist: Netlist, live: Set<Cell>): VerilogWarning[] {
  const isUndefined = (bit: Bit) => netlist.net(bit) > ONE && netlist.net(bit) <= FLOATING;
  const cells = [...live].filter(
    (cell) => /^\$(eqx|nex)$/.test(cell.type) && allInputs(cell).some(isUndefined),
  );
  return [...new Map(cells.map((cell) => [JSON.stringify(lineOf(cell)), cell])).values()].map(
    (cell) => ({
      code: "compares-x",
      message: "an x or z stands for any 0 or 1, so this comparison with one may go either way",
      ...sourceOf(cell),
    }),
  );
}

export function warnOfAddresses(netlist: Netlist, live: Set<Cell>): VerilogWarning[] {
  const reads = [...live].filter(({ memory }) => memory);
  const writes = new Set(reads.flatMap(({ memory }) => memory?.writes ?? []));
  const warnings = new Map<string, VerilogWarning>();
  for (const cell of [...reads, ...writes]) {
    const { memory } = cell;
    if (memory && mayBeSet(netlist, port(cell, "ADDR").slice(addressWidthOf(memory)))) {
      const message = `this address may be too wide for ${nameOf(memory)}. It wraps around, as in synthesis, where a simulator would give x`;
      warnings.set(JSON.stringify([message, lineOf(cell)]), {
        code: "wide-address",
        message,
        ...sourceOf(cell),
      });
    }
  }
  return [...warnings.values()];
}

/** Looks through multiplexers, since Yosys puts them before the address of each write. */
function mayBeSet(netlist: Netlist, bits: Bit[]): boolean {
  const nets = new Set(bits.map((bit) => netlist.net(bit)));
  for (const net of nets) {
    const driver = netlist.driverOf(net);
    if (driver && /^\$p?mux$/.test(driver.cell.type)) {
      const { cell, index } = driver;
      for (const [at, bit] of [...port(cell, "A"), ...port(cell, "B")].entries()) {
        if (at % cell.output.length === index) nets.add(netlist.net(bit));
      }
    } else if (net === ONE || net > FLOATING) return true;
  }
  return false;
}

function sourceOf(thing: Cell | Wire): Pick<VerilogWarning, "source"> {
  const source = lineOf(thing);
  return source ? { source } : {};
}
