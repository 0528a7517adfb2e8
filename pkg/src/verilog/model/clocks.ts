/** Chooses the clock model, and says when a clocked cell acts under it. */
import { parameter, port, type Bit, type Cell, type Netlist } from "../netlist/netlist.js";
import { fanIn } from "../netlist/order.js";
import type { Clocking } from "../types.js";
import type { Node } from "./btor2.js";
import type { Values } from "./values.js";

export interface Edge {
  bit: Bit;
  rising: boolean;
}

const CLOCK_PORTS = ["CLK", "TRG"];
const STATEFUL = /^\$(a?dff|aldff|dffsr|ff|dlatch|memwr_v2|check)$/;

/** The edges on which a cell acts. */
export function edgesOf(cell: Cell): Edge[] {
  if (cell.type.startsWith("$memrd")) return (cell.memory?.writes ?? []).flatMap(edgesOf);
  return CLOCK_PORTS.flatMap((name) => {
    const polarities = cell.parameters.get(`${name}_POLARITY`) ?? "";
    return port(cell, name).map((bit, at) => ({ bit, rising: polarities.at(-1 - at) === "1" }));
  });
}

export interface ClockChoice {
  clocking: Clocking;
  /** Under one clock, its edge. */
  edge: Edge | undefined;
}

export function chooseClocking(netlist: Netlist, live: Set<Cell>): ClockChoice {
  const cells = [...live, ...new Set([...live].flatMap((cell) => cell.memory?.writes ?? []))];
  const keyOf = ({ bit, rising }: Edge) => 2 * netlist.net(bit) + Number(rising);
  const resets = new Set(
    cells.flatMap((cell) =>
      ["ARST", "ALOAD"].flatMap((name) =>
        port(cell, name).map((bit) =>
          keyOf({ bit, rising: parameter(cell, `${name}_POLARITY`) === 1 }),
        ),
      ),
    ),
  );
  const edges = new Map<number, Edge>();
  for (const cell of cells) {
    const own = edgesOf(cell);
    // A property in a block with an asynchronous reset is still on that block's clock.
    const clocks = own.filter((edge) => cell.type !== "$check" || !resets.has(keyOf(edge)));
    for (const edge of clocks.length > 0 ? clocks : own) edges.set(keyOf(edge), edge);
  }
  const nets = new Set([...edges.values()].map(({ bit }) => netlist.net(bit)));
  const named = netlist.publicBits();
  const clocks = [...nets].map((net) => netlist.nameOfBit(named.get(net)));
  const [edge] = edges.values();

  const objection = (): string | undefined => {
    if (edge === undefined) return undefined;
    if (nets.size > 1) return "the design has several clocks";
    if (edges.size > 1) return "both edges of the clock are used";
    if (!/^\$(input|free|anyseq)$/.test(netlist.driverOf(edge.bit)?.cell.type ?? ""))
      return "the clock is not an input";
    if (cells.some(({ type }) => type === "$ff"))
      return "the global clock is used beside the design's";
    const data = ({ inputs }: Cell) =>
      [...inputs].flatMap(([name, bits]) => (CLOCK_PORTS.includes(name) ? [] : bits));
    const readers = fanIn(
      netlist,
      cells.filter(({ type }) => STATEFUL.test(type)),
      data,
    );
    const readsClock = (cell: Cell) => data(cell).some((bit) => nets.has(netlist.net(bit)));
    return [...readers].some(readsClock)
      ? "the clock's level is read, as by a latch or a gate"
      : undefined;
  };
  const reason = objection();
  return reason === undefined
    ? { clocking: { model: "single", clocks }, edge }
    : { clocking: { model: "multiple", clocks, reason }, edge: undefined };
}

/** Under several clocks: one of the edges lies between the step before and this one. */
export function hasTicked(values: Values, edges: readonly Edge[]): Node {
  const { out, netlist } = values;
  return edges.reduce((ticked, { bit, rising }) => {
    const level = () => (rising ? values.read([bit]) : out.not(values.read([bit])));
    // It starts as active, so that there is no edge before the first step.
    const before = values.delay("clock", 1, 1, level, `clock ${netlist.net(bit)} ${rising}`);
    return out.or(ticked, out.and(level(), out.not(before)));
  }, out.bits("0"));
}
