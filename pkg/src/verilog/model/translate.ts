/** A netlist as BTOR2, with every property and every wire that the designer named. */
import { DesignError } from "../design-error.js";
import { assignDrivers } from "../netlist/drivers.js";
import { lineOf, nameOf, port } from "../netlist/netlist.js";
import type { Bit, Cell, Netlist, Wire } from "../netlist/netlist.js";
import { allInputs, driversOf, fanIn, sortCells } from "../netlist/order.js";
import type { Clocking, VerilogWarning } from "../types.js";
import { Btor2, type Node } from "./btor2.js";
import { translateChecks, type Check } from "./checks.js";
import { chooseClocking, edgesOf } from "./clocks.js";
import { Memories } from "./memories.js";
import { operate } from "./operators.js";
import { asynchronousInputs, isRegister, register, stemOf } from "./registers.js";
import { Values } from "./values.js";
import { warnOfAddresses, warnOfComparisons, warnOfUndriven } from "./warnings.js";

/** A wire whose values start or drive a run. */
export interface Terminal {
  role: "input" | "register";
  path: string[];
  width: number;
  offset: number;
}

export interface Translation {
  /** BTOR2 without any property, and the first id after it. */
  logic: string;
  /** The lines that name wires and outputs, to follow `logic`. */
  wires: string;
  nextId: number;
  checks: Check[];
  clocking: Clocking;
  /** Under one clock that is an input: its name, and its edge. */
  clock: { name: string; rising: boolean } | undefined;
  terminals: Terminal[];
}

/** Cells without an output that say nothing about behaviour, or that their memory accounts for. */
const PASSIVE = /^\$(check|print|scopeinfo|spec\w+|memwr_v2|meminit_v2)$/;

export function translate(netlist: Netlist): Translation & { warnings: VerilogWarning[] } {
  const stranger = netlist.cells.find(
    ({ type, output }) => output.length === 0 && !PASSIVE.test(type),
  );
  if (stranger) throw new DesignError(`kstep does not support ${stranger.type}.`, lineOf(stranger));
  const undriven = assignDrivers(netlist);
  const shown = netlist.wires.filter(
    ({ isPublic, isCounter, direction, bits }) =>
      isPublic && bits.length > 0 && (!isCounter || direction !== undefined),
  );
  const checkCells = netlist.cells.filter(({ type }) => type === "$check");
  const roots = driversOf(
    netlist,
    shown.flatMap(({ bits }) => bits),
    new Set(checkCells),
  );
  const live = fanIn(netlist, roots, allInputs);
  const { clocking, edge } = chooseClocking(netlist, live);
  const oneClock = clocking.model === "single";
  const warnings = [
    ...warnOfUndriven(netlist, live, undriven),
    ...warnOfComparisons(netlist, live),
    ...warnOfAddresses(netlist, live),
  ];

  const values = new Values(netlist);
  const evaluate = evaluator(values, oneClock);
  const cells = [...live].filter(({ type }) => type !== "$check");
  for (const cell of sortCells(netlist, cells, (each) => readWithinStep(each, oneClock))) {
    values.set(cell.output, values.out.resize(evaluate(cell), cell.output.length));
  }
  const checks = translateChecks(values, checkCells, oneClock);
  values.finish();

  const views: [Wire, Node, string][] = [];
  for (const wire of shown.filter((each) => !values.declared.has(each))) {
    values.named(wire, (name, from, width) => {
      const node = values.read(wire.bits.slice(from, from + width));
      views.push([wire, node, name]);
      return node;
    });
  }
  const wires = new Btor2(values.out.nextId);
  for (const [{ direction }, { id, sort }, name] of views) {
    wires.add(direction === undefined ? `uext ${sort} ${id} 0` : `output ${id}`, name);
  }
  return {
    logic: values.out.text,
    wires: wires.text,
    nextId: wires.nextId,
    checks,
    clocking,
    clock: edge && { name: clocking.clocks[0] ?? "", rising: edge.rising },
    terminals: shown.flatMap((wire) => terminalsOf(netlist, wire)),
    warnings,
  };
}

function readWithinStep(cell: Cell, oneClock: boolean): Bit[] {
  const isRead = cell.type.startsWith("$memrd");
  if (!isRead && !isRegister(cell)) return allInputs(cell);
  const clocks = oneClock ? [] : edgesOf(cell).map(({ bit }) => bit);
  return [...clocks, ...(isRead ? port(cell, "ADDR") : asynchronousInputs(cell))];
}

function evaluator(values: Values, oneClock: boolean): (cell: Cell) => Node {
  const { out, netlist } = values;
  const memories = new Memories(values, oneClock);
  const publicBits = netlist.publicBits();
  /** Names an input or a constant after the wire that it drives, if that is all it drives. */
  const source = ({ output }: Cell, make: (name: string, width: number) => Node): Node => {
    const nets = output.map((bit) => netlist.net(bit));
    const own = netlist.ownerOf(output[0]);
    const wire = own?.isPublic ? own : netlist.ownerOf(publicBits.get(nets[0] ?? 0));
    if (
      wire?.bits.length !== nets.length ||
      wire.bits.some((bit, at) => netlist.net(bit) !== nets[at])
    ) {
      return make(values.ownName(wire ? nameOf(wire) : "x"), nets.length);
    }
    values.declared.add(wire);
    return values.named(wire, (name, _, width) => make(name, width));
  };
  return (cell) => {
    if (cell.memory) return memories.read(cell, cell.memory);
    if (isRegister(cell)) return register(values, cell, oneClock, stemOf(values, cell, publicBits));
    switch (cell.type) {
      case "$input":
      case "$anyseq":
      case "$free":
        return source(cell, (name, width) => out.input(width, name));
      case "$anyconst":
        return source(cell, (name, width) => {
          const state = out.state(width, name);
          out.next(state, state);
          return state;
        });
      case "$initstate":
        return values.isFirstStep();
      default:
        return operate(values, cell);
    }
  };
}

function terminalsOf(netlist: Netlist, { path, bits, offset, direction }: Wire): Terminal[] {
  const drivers = bits.map((bit) => netlist.driverOf(bit));
  const isOwn = drivers.some(
    (driver, at) =>
      driver && isRegister(driver.cell) && driver.cell.output[driver.index] === bits[at],
  );
  const comesFrom = (type: string) => drivers.every((driver) => driver?.cell.type === type);
  const shape = { path, width: bits.length, offset };
  if (direction === "input" || comesFrom("$anyseq")) return [{ role: "input", ...shape }];
  return isOwn || comesFrom("$anyconst") ? [{ role: "register", ...shape }] : [];
}
