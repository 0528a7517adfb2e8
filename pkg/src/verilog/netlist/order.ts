/** Which cells matter, and an order in which each comes after those that it reads. */
import { DesignError } from "../design-error.js";
import { lineOf, parameter, port, ZERO, type Bit, type Cell, type Netlist } from "./netlist.js";

/** The bits that a cell reads, for some purpose. */
export type Reads = (cell: Cell) => Bit[];

export function allInputs(cell: Cell): Bit[] {
  const cells = cell.type.startsWith("$memrd") ? [cell, ...(cell.memory?.writes ?? [])] : [cell];
  return cells.flatMap(({ inputs }) => [...inputs.values()].flat());
}

export function driversOf(
  netlist: Netlist,
  bits: Iterable<Bit>,
  found = new Set<Cell>(),
): Set<Cell> {
  for (const bit of bits) {
    const driver = netlist.driverOf(bit);
    if (driver) found.add(driver.cell);
  }
  return found;
}

/** The cells, and all that they read, near or far. */
export function fanIn(netlist: Netlist, cells: Iterable<Cell>, reads: Reads): Set<Cell> {
  const found = new Set(cells);
  for (const cell of found) driversOf(netlist, reads(cell), found);
  return found;
}

export function sortCells(netlist: Netlist, cells: Iterable<Cell>, reads: Reads): Cell[] {
  const first = sortAcyclic(netlist, [...cells], reads);
  // A word may feed its own other bits, as in `b = g ^ (b >> 1)`. That is no loop.
  const second = sortAcyclic(
    netlist,
    first.rest.flatMap((cell) => splitBitwise(netlist, cell)),
    reads,
  );
  if (second.rest.length > 0) throw describeLoop(netlist, new Set(second.rest), reads);
  return [...first.sorted, ...second.sorted];
}

function sortAcyclic(netlist: Netlist, cells: Cell[], reads: Reads) {
  const nodes = new Map(cells.map((cell) => [cell, { waits: 0, readers: new Array<Cell>() }]));
  for (const [cell, node] of nodes) {
    for (const driver of driversOf(netlist, reads(cell))) {
      if (nodes.get(driver)?.readers.push(cell)) node.waits++;
    }
  }
  const isReady = (cell: Cell) => nodes.get(cell)?.waits === 0;
  const sorted = cells.filter(isReady);
  for (const cell of sorted) {
    for (const reader of nodes.get(cell)?.readers ?? []) {
      const node = nodes.get(reader);
      if (node && --node.waits === 0) sorted.push(reader);
    }
  }
  return { sorted, rest: cells.filter((cell) => !isReady(cell)) };
}

function splitBitwise(netlist: Netlist, cell: Cell): Cell[] {
  if (!/^\$(and|or|xor|xnor|not|pos|mux|pmux)$/.test(cell.type)) return [cell];
  const { output, type } = cell;
  const isSigned = ["A", "B"].every(
    (name) => !cell.inputs.has(name) || parameter(cell, `${name}_SIGNED`),
  );
  return output.map((bit, index) => {
    const slice = (name: string): Bit[] => {
      const bits = port(cell, name);
      if (name === "S") return bits;
      if (name === "B" && type === "$pmux")
        return bits.filter((_, at) => at % output.length === index);
      return [bits[index] ?? (isSigned ? bits.at(-1) : undefined) ?? ZERO];
    };
    const part = {
      ...cell,
      output: [bit],
      inputs: new Map([...cell.inputs.keys()].map((name) => [name, slice(name)])),
    };
    netlist.drive(part);
    return part;
  });
}

function describeLoop(netlist: Netlist, stuck: Set<Cell>, reads: Reads): DesignError {
  // Each of them waits for another, so a walk backwards must come round.
  const walk = new Map<Cell, Bit>();
  let [cell] = stuck;
  while (cell && !walk.has(cell)) {
    const bit =
      reads(cell).find((each) => [...driversOf(netlist, [each])].some((it) => stuck.has(it))) ??
      ZERO;
    walk.set(cell, bit);
    cell = netlist.driverOf(bit)?.cell;
  }
  const loop = [...walk].slice([...walk].findIndex(([each]) => each === cell));
  const named = netlist.publicBits();
  const bits = loop.flatMap(([, bit]) => named.get(netlist.net(bit)) ?? []);
  const through = bits
    .slice(0, 8)
    .map((bit) => netlist.nameOfBit(bit))
    .join(", ");
  const [place = lineOf(netlist.ownerOf(bits[0]))] = loop.flatMap(([each]) => lineOf(each) ?? []);
  return new DesignError(
    `There is a combinational loop${through && ` through ${through}`}.`,
    place,
  );
}
