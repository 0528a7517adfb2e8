/** The option `reset`, and a guess at its value. */
import type { Logic } from "../netlist/logic.js";
import { ONE, ZERO, type Bit, type Cell, type Netlist } from "../netlist/netlist.js";
import type { SourcePlace } from "../types.js";
import type { Clocks } from "./clocks.js";

export interface Reset {
  bit: Bit;
  text: string;
  source: SourcePlace | undefined;
}

const RESET_NAME = /(^|_)(a|s|n|sys|por|hw|h|p)?(rst|reset)_?([nb]i?|i|in|l)?($|_)/i;
const ACTIVE_LOW = /(^|_)n_?(rst|reset)|(rst|reset)_?(ni?|bi?|l)($|_)/i;

/**
 * Assumes the reset in step 0. Under several clocks a step is no cycle, so each clock that is an
 * input has its edge right after it, or a synchronous reset would have no effect.
 */
export function assumeReset(logic: Logic, { bit, text, source }: Reset, clocks: Clocks): void {
  const { netlist } = logic;
  const first = logic.firstStep();
  let holds = logic.or(logic.not(first), bit);
  if (clocks.clocking.model === "multiple") {
    const [second = ZERO] = logic.delay("second_step", [first], ZERO);
    const ticked = new Set<Bit>();
    for (const edge of clocks.edges.toSorted((a, b) => Number(b.rising) - Number(a.rising))) {
      if (!clocks.isInput(edge) || ticked.has(netlist.net(edge.bit))) continue;
      ticked.add(netlist.net(edge.bit));
      const isActive = edge.rising ? edge.bit : logic.not(edge.bit);
      holds = logic.and(
        holds,
        logic.not(logic.and(first, isActive)),
        logic.or(logic.not(second), isActive),
      );
    }
  }
  const place = source ?? { file: "", line: 1, column: 1 };
  const statement = { name: "$reset", source: place, text, reads: [] };
  netlist.properties.push({
    flavor: "assume",
    statement,
    bit: holds,
    enabled: first,
    isFalse: false,
    edges: [],
  });
}

/** An input that resets registers, or is named as if it did, where some register starts as anything. */
export function suggestReset(netlist: Netlist, live: Set<Cell>): string | undefined {
  const startsFree = ({ kind, wire, initial }: Cell) =>
    kind === "register" &&
    wire?.isHidden === false &&
    initial?.some((bit) => netlist.net(bit) > ONE);
  if (![...live].some(startsFree)) return undefined;
  const inputs = netlist.wires.filter(
    ({ direction, bits }) => direction === "input" && bits.length === 1,
  );
  const levels = new Map(netlist.resets.map(({ bit, rising }) => [netlist.net(bit), rising]));
  const terms = inputs.flatMap(({ bits: [bit = ZERO], variable: { name } }) => {
    const isHigh =
      levels.get(netlist.net(bit)) ?? (RESET_NAME.test(name) ? !ACTIVE_LOW.test(name) : undefined);
    return isHigh === undefined ? [] : `${isHigh ? "" : "!"}${name}`;
  });
  return terms.length > 0 ? terms.join(" && ") : undefined;
}
