/** States and registers. Under several clocks a register changes in the step that has its edge. */
import { ONE, UNKNOWN, type Cell } from "../netlist/netlist.js";
import type { Node } from "./btor2.js";
import type { Clocks } from "./clocks.js";
import type { Values } from "./values.js";

export function register(values: Values, cell: Cell, clocks: Clocks): Node {
  const { out } = values;
  const { kind, inputs, edges = [], output, wire } = cell;
  const [data = [], kept] = inputs;
  const stem = wire?.variable.name ?? cell.name ?? kind;
  const isLate = kind === "register" && clocks.isLate(edges);
  const { held, feed } = declareState(
    values,
    cell,
    isLate ? values.ownName(stem) : values.nameFor(output, wire, stem),
  );
  let value = held;
  if (isLate) {
    const sampled = values.delay(`${stem}$sampled`, held.width, 0, () => values.read(data));
    value = out.ite(clocks.tick(values, edges), sampled, held);
  }
  const holds = isLate || kind === "constant" || clocks.isStopped(edges);
  values.later(() => feed(holds ? values.read(kept ?? output) : values.read(data)));
  return value;
}

function declareState({ out, netlist }: Values, { output, initial = [] }: Cell, whole: string) {
  const nets = output.map((_, at) => netlist.net(initial[at] ?? UNKNOWN));
  const states: { state: Node; from: number }[] = [];
  const make = (name: string, from: number, width: number): Node => {
    const digits = nets
      .slice(from, from + width)
      .filter((net) => net <= ONE)
      .reverse()
      .join("");
    // BTOR2 gives a state an initial value as a whole, or none.
    if (digits !== "" && digits.length < width)
      return out.concat(
        Array.from({ length: width }, (_, at) => make(`${name}[${at}]`, from + at, 1)),
      );
    const state = out.state(width, name, digits === "" ? undefined : out.bits(digits));
    states.push({ state, from });
    return state;
  };
  return {
    held: make(whole, 0, output.length),
    feed: (value: Node) => {
      for (const { state, from } of states) out.next(state, out.slice(value, from, state.width));
    },
  };
}
