/** A netlist as BTOR2, with every property and every wire that the designer named. */
import { DesignError } from "../design-error.js";
import type { Logic } from "../netlist/logic.js";
import { bitsOf, ZERO, type Bit, type Cell, type Netlist, type Wire } from "../netlist/netlist.js";
import { allInputs, driversOf, edgesOf, fanIn, sortCells } from "../netlist/order.js";
import { isUndefined } from "../netlist/words.js";
import type { Clocking, Variable, VerilogWarning } from "../types.js";
import { Btor2, type Node } from "./btor2.js";
import { translateChecks, type Check } from "./checks.js";
import { Clocks } from "./clocks.js";
import { Memories } from "./memories.js";
import { register } from "./registers.js";
import { assumeReset, suggestReset, type Reset } from "./reset.js";
import { Values } from "./values.js";
import { warnOfStoppedClocks, warnOfUndriven } from "./warnings.js";

/** A wire whose values start or drive a run. */
export interface Terminal {
  role: "input" | "register";
  path: string[];
  width: number;
}

export interface Translation {
  /** BTOR2 without any property, and the first id after it. */
  logic: string;
  /** The lines that name wires and outputs, to follow `logic`. */
  wires: string;
  nextId: number;
  checks: Check[];
  clocking: Clocking;
  /** Under one clock that is an input: its name in the model, and its edge. */
  clock: { name: string; rising: boolean } | undefined;
  terminals: Terminal[];
  variables: Variable[];
  resetHint: string | undefined;
}

export interface Settings {
  undriven: Set<Bit>;
  clocking: Clocking["model"] | undefined;
  reset: Reset | undefined;
}

export function translate(
  logic: Logic,
  settings: Settings,
): Translation & { warnings: VerilogWarning[] } {
  const { netlist } = logic;
  const shown = netlist.wires.filter(
    ({ isHidden, direction }) => !isHidden || direction !== undefined,
  );
  const liveCells = () => {
    const checked = netlist.properties.flatMap(bitsOf);
    const bits = [...shown.flatMap((wire) => wire.bits), ...checked, settings.reset?.bit ?? ZERO];
    return fanIn(netlist, driversOf(netlist, bits), allInputs);
  };
  let live = liveCells();
  requireOneDriver(netlist, live);
  const clocks = new Clocks(netlist, live, settings.clocking);
  const warnings = [
    ...warnOfUndriven(netlist, live, settings.undriven),
    ...warnOfStoppedClocks(netlist, live, clocks),
  ];
  if (settings.reset) {
    assumeReset(logic, settings.reset, clocks);
    live = liveCells();
  }

  const values = new Values(netlist);
  const memories = new Memories(values, clocks);
  for (const cell of sortCells(netlist, live, (each) => readWithinStep(each, clocks)))
    values.set(cell.output, evaluate(values, cell, clocks, memories));
  const { checks, trails } = translateChecks(values, clocks);
  values.finish();

  const views = shown
    .filter((wire) => !values.declared.has(wire))
    .map((wire) => ({ wire, node: values.read(wire.bits) }));
  const wires = new Btor2(values.out.nextId);
  for (const { wire, node } of views)
    wires.add(
      wire.direction === undefined ? `uext ${node.sort} ${node.id} 0` : `output ${node.id}`,
      wire.variable.name,
    );
  for (const [name, { sort, id }] of trails) wires.add(`uext ${sort} ${id} 0`, name);
  return {
    logic: values.out.text,
    wires: wires.text,
    nextId: wires.nextId,
    checks,
    clocking: clocks.clocking,
    clock: onlyClock(netlist, clocks),
    terminals: terminalsOf(shown, live),
    variables: [...shown, ...new Set([...live].flatMap(({ memory }) => memory ?? []))].flatMap(
      ({ variable }) => variable ?? [],
    ),
    resetHint: settings.reset ? undefined : suggestReset(netlist, live),
    warnings,
  };
}

function requireOneDriver(netlist: Netlist, live: Set<Cell>): void {
  const conflict = [...live].find(({ kind }) => kind === "conflict");
  if (conflict)
    throw new DesignError(
      `${netlist.nameOfBit(conflict.inputs[0]?.[0])} has more than one driver.`,
      conflict.source,
    );
}

function readWithinStep(cell: Cell, clocks: Clocks): Bit[] {
  const { kind, inputs, edges = [] } = cell;
  const levels = edgesOf(cell).flatMap((edge) => (clocks.isLate([edge]) ? edge.bit : []));
  if (kind === "sampled") return clocks.isLate(edges) ? [] : inputs.flat();
  return kind === "state" || kind === "register" ? levels : [...levels, ...inputs.flat()];
}

function evaluate(values: Values, cell: Cell, clocks: Clocks, memories: Memories): Node {
  const { out } = values;
  const { kind, inputs, output, wire, name = "x", edges = [] } = cell;
  const [first = []] = inputs;
  const operand = (at: number) => values.read(inputs[at] ?? []);
  if (cell.memory) return memories.read(cell.memory, first);
  if (kind === "input" || (kind === "buffer" && first.every(isUndefined)))
    return out.input(output.length, values.nameFor(output, wire, name));
  switch (kind) {
    case "buffer":
      return operand(0);
    case "constant":
    case "state":
    case "register":
      return register(values, cell, clocks);
    case "tick":
      return clocks.tick(values, edges);
    case "sampled":
      return clocks.isLate(edges)
        ? values.delay("sampled", output.length, 0, () => operand(0), `sampled ${first.join()}`)
        : operand(0);
    case "ite":
      return out.ite(operand(0), operand(1), operand(2));
    case "not":
      return out.not(operand(0));
    case "and":
    case "or":
      return out[kind](operand(0), operand(1));
    default:
      return out.apply(kind, operand(0), ...inputs.slice(1).map((bits) => values.read(bits)));
  }
}

function onlyClock(
  netlist: Netlist,
  { clocking, edges: [edge, other] }: Clocks,
): Translation["clock"] {
  const wire = edge && netlist.cellOf(edge.bit)?.wire;
  if (clocking.model !== "single" || other !== undefined || !wire) return undefined;
  const position = wire.bits.length > 1 ? `[${netlist.indexOf(edge.bit)}]` : "";
  return { name: wire.variable.name + position, rising: edge.rising };
}

function terminalsOf(shown: Wire[], live: Set<Cell>): Terminal[] {
  const roles = new Map<Wire | undefined, Terminal["role"]>();
  for (const { kind, wire } of live)
    if (kind !== "buffer") roles.set(wire, kind === "input" ? "input" : "register");
  return shown.flatMap((wire) => {
    const role = roles.get(wire);
    return role ? { role, path: wire.variable.path, width: wire.bits.length } : [];
  });
}
