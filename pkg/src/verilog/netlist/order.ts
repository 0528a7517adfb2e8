/** Which cells matter, and an order in which each comes after those that it reads. */
import { DesignError } from "../design-error.js";
import { ZERO, type Bit, type Cell, type Edge, type Netlist } from "./netlist.js";

/** The bits that a cell reads, for some purpose. */
export type Reads = (cell: Cell) => Bit[];

/** The edges on which a cell, or the memory that it reads, changes. */
export function edgesOf({ edges = [], memory }: Cell): Edge[] {
  return memory ? memory.writes.flatMap((write) => write.edges) : edges;
}

/** All that a cell reads in any step, but its clocks. */
export function dataInputs({ inputs, memory }: Cell): Bit[] {
  const written = memory?.writes.flatMap(({ enable, address, data }) => [
    enable,
    ...address,
    ...data,
  ]);
  return inputs.flat().concat(written ?? []);
}

export function allInputs(cell: Cell): Bit[] {
  return dataInputs(cell).concat(edgesOf(cell).map(({ bit }) => bit));
}

export function driversOf(
  netlist: Netlist,
  bits: Iterable<Bit>,
  found = new Set<Cell>(),
): Set<Cell> {
  for (const bit of bits) {
    const cell = netlist.cellOf(bit);
    if (cell) found.add(cell);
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
  const { kind, inputs, output, source } = cell;
  if (!/^(and|or|xor|not|ite)$/.test(kind) || output.length === 1) return [cell];
  return output.map((bit, at) => {
    const own = inputs.map((bits) => (bits.length === 1 ? bits : bits.slice(at, at + 1)));
    const isWired = kind === "ite" && own[1]?.[0] === own[2]?.[0];
    return netlist.addCell(isWired ? "buffer" : kind, isWired ? own.slice(2) : own, [bit], {
      source,
    });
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
    cell = netlist.cellOf(bit);
  }
  const loop = [...walk].slice([...walk].findIndex(([each]) => each === cell));
  const named = netlist.publicBits();
  const bits = loop.flatMap(([, bit]) => named.get(netlist.net(bit)) ?? []);
  const through = bits
    .slice(0, 8)
    .map((bit) => netlist.nameOfBit(bit))
    .join(", ");
  const [place] = loop.flatMap(([each]) => each.source ?? []);
  return new DesignError(
    `There is a combinational loop${through && ` through ${through}`}.`,
    place,
  );
}
