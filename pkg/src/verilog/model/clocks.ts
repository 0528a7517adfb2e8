/** Chooses the clock model, and says when a clocked cell acts under it. */
import { ONE, type Bit, type Cell, type Edge, type Netlist } from "../netlist/netlist.js";
import { dataInputs, driversOf, edgesOf, fanIn } from "../netlist/order.js";
import type { Clocking } from "../types.js";
import type { Node } from "./btor2.js";
import type { Values } from "./values.js";

export class Clocks {
  readonly clocking: Clocking;
  /** The distinct edges of the design's clocks. */
  readonly edges: Edge[];
  readonly #netlist: Netlist;
  readonly #globalNets: Set<Bit>;

  constructor(netlist: Netlist, live: Set<Cell>, wanted: Clocking["model"] | undefined) {
    this.#netlist = netlist;
    this.#globalNets = new Set(netlist.globalClocks.map((bit) => netlist.net(bit)));
    const keyOf = ({ bit, rising }: Edge) => 2 * netlist.net(bit) + Number(rising);
    const resets = new Set(netlist.resets.map(keyOf));
    const edges = new Map<number, Edge>();
    for (const cell of live) {
      const own = edgesOf(cell).filter((edge) => !this.isGlobal([edge]) && !this.isStopped([edge]));
      // A block of properties with the edge of a reset in its list is still on the one clock.
      const clocks = own.filter(
        (edge) => (cell.wire ?? cell.memory) !== undefined || !resets.has(keyOf(edge)),
      );
      for (const edge of clocks.length > 0 ? clocks : own) edges.set(keyOf(edge), edge);
    }
    this.edges = [...edges.values()];
    const nets = new Set(this.edges.map(({ bit }) => netlist.net(bit)));
    const named = netlist.publicBits();
    const clocks = [...nets].map((net) => netlist.nameOfBit(named.get(net)));
    const asked = wanted === "multiple" ? "the option clocking says so" : undefined;
    const reason = wanted === "single" ? undefined : (this.#objection(nets, live) ?? asked);
    this.clocking =
      reason === undefined ? { model: "single", clocks } : { model: "multiple", clocks, reason };
  }

  #objection(nets: Set<Bit>, live: Set<Cell>): string | undefined {
    const netlist = this.#netlist;
    const [edge] = this.edges;
    if (edge === undefined) return undefined;
    if (nets.size > 1) return "the design has several clocks";
    if (this.edges.length > 1) return "both edges of the clock are used";
    if (!this.isInput(edge)) return "the clock is not an input";
    if ([...live].some((cell) => this.isGlobal(edgesOf(cell))))
      return "the global clock is used beside the design's";
    const checked = netlist.properties.flatMap(({ bit, enabled }) => [bit, enabled]);
    const stateful = [...live].filter(({ kind }) => /^(state|register|read)$/.test(kind));
    const readers = fanIn(netlist, driversOf(netlist, checked, new Set(stateful)), dataInputs);
    const isClock = (bit: Bit) => nets.has(netlist.net(bit));
    return checked.some(isClock) || [...readers].some((cell) => dataInputs(cell).some(isClock))
      ? "the clock's level is read, as by a latch or a gate"
      : undefined;
  }

  isInput({ bit }: Edge): boolean {
    return /^(input|buffer)$/.test(this.#netlist.cellOf(bit)?.kind ?? "");
  }

  isGlobal(edges: readonly Edge[]): boolean {
    return edges.some(({ bit }) => this.#globalNets.has(this.#netlist.net(bit)));
  }

  /** Whether these edges never come, as their clock is a constant. */
  isStopped(edges: readonly Edge[]): boolean {
    return edges.length > 0 && edges.every(({ bit }) => this.#netlist.net(bit) <= ONE);
  }

  /** Whether a block on these edges acts on the values of the step before, and shows that at once. */
  isLate(edges: readonly Edge[]): boolean {
    return this.clocking.model === "multiple" && !this.isGlobal(edges);
  }

  /** Under several clocks: one of the edges lies between the step before and this one. */
  tick(values: Values, edges: readonly Edge[]): Node {
    const { out, netlist } = values;
    if (this.isStopped(edges)) return out.bits("0");
    if (!this.isLate(edges)) return out.bits("1");
    return edges.reduce((ticked, { bit, rising }) => {
      const level = () => (rising ? values.read([bit]) : out.not(values.read([bit])));
      // It starts as active, so that there is no edge before the first step.
      const before = values.delay("clock", 1, 1, level, `clock ${netlist.net(bit)} ${rising}`);
      return out.or(ticked, out.and(level(), out.not(before)));
    }, out.bits("0"));
  }
}
