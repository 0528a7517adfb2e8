/**
 * Gives every net exactly one driver. That takes three cells of our own: `$input` for a port,
 * `$free` for a net that may have any value, and `$resolve` for a tri-state net.
 */
import { DesignError } from "../design-error.js";
import { FLOATING, lineOf, newCell, ONE, port, UNKNOWN } from "./netlist.js";
import type { Bit, Cell, Netlist } from "./netlist.js";

type Source = { cell: Cell; index: number } | { constant: Bit };

/** Gives the nets that nothing drives. */
export function assignDrivers(netlist: Netlist): Set<Bit> {
  for (const { direction, bits } of netlist.wires) {
    if (direction === "input") netlist.cells.push(newCell("$input", [...bits]));
  }
  const sources = new Map<Bit, Source[]>();
  const add = (bit: Bit, source: Source) => {
    const known = sources.get(netlist.net(bit));
    if (known) known.push(source);
    else sources.set(netlist.net(bit), [source]);
  };
  for (const cell of netlist.cells) {
    if (holdsCounter(cell)) cell.output = cell.output.map(() => netlist.newBit());
    for (const [index, bit] of cell.output.entries()) {
      if (bit <= FLOATING) throw new DesignError("This output drives a constant.", lineOf(cell));
      add(bit, { cell, index });
    }
    netlist.drive(cell);
  }
  for (const [bit, constant] of netlist.ties) {
    const isRepeat = sources
      .get(netlist.net(bit))
      ?.some((each) => "constant" in each && each.constant === constant);
    if (!isRepeat) add(bit, { constant });
  }

  const undriven = new Set<Bit>();
  const tie = (net: Bit, constant: Bit) => {
    if (constant <= ONE) netlist.join(net, constant);
    else netlist.drive(newCell("$free", [net]));
  };
  const shared: [Bit, Source[]][] = [];
  for (let net = FLOATING + 1; net < netlist.size; net++) {
    if (netlist.net(net) !== net) continue;
    const all = sources.get(net) ?? [];
    const [only] = all;
    if (all.length > 1) shared.push([net, all]);
    else if (only === undefined) {
      if (!netlist.initial.has(net)) undriven.add(net);
      tie(net, netlist.initial.get(net) ?? UNKNOWN);
    } else if ("constant" in only) tie(net, only.constant);
  }
  const named = netlist.publicBits();
  for (const [net, all] of shared) requireTriState(netlist, net, all, named);
  for (const [net, all] of shared) resolve(netlist, net, all);
  return undriven;
}

/**
 * A loop under an `if` leaves its `integer` in a latch. Where another block shares that counter,
 * Yosys has put the other loop's last value in the place of the latch's output.
 */
function holdsCounter({ type, output }: Cell): boolean {
  return type === "$dlatch" && output.length === 32 && output.every((bit) => bit <= ONE);
}

function requireTriState(
  netlist: Netlist,
  net: Bit,
  sources: Source[],
  named: Map<Bit, Bit>,
): void {
  const firm = sources.filter((source) => !mayFloat(netlist, source, new Set()));
  if (firm.length < 2) return;
  const bit = named.get(net);
  // A shared counter is free where its drivers disagree.
  if (netlist.ownerOf(bit)?.isCounter) return;
  const [place] = firm
    .flatMap((source) => ("cell" in source && lineOf(source.cell)) || [])
    .reverse();
  const message = `${netlist.nameOfBit(bit)} has more than one driver.`;
  throw new DesignError(message, place ?? lineOf(netlist.ownerOf(bit ?? net)));
}

function mayFloat(netlist: Netlist, source: Source | undefined, seen: Set<Cell>): boolean {
  if (source === undefined || "constant" in source) return source?.constant === FLOATING;
  const { cell, index } = source;
  if (cell.type !== "$mux" || seen.has(cell)) return false;
  seen.add(cell);
  return [port(cell, "A")[index], port(cell, "B")[index]].some(
    (bit = UNKNOWN) => bit === FLOATING || mayFloat(netlist, netlist.driverOf(bit), seen),
  );
}

function resolve(netlist: Netlist, net: Bit, sources: Source[]): void {
  const bits = sources.map((source) => {
    if ("constant" in source) return source.constant;
    const bit = (source.cell.output[source.index] = netlist.newBit());
    netlist.drive(source.cell);
    return bit;
  });
  netlist.drive(newCell("$resolve", [net], [["A", bits]]));
}
