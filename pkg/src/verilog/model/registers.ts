/** Flip-flops and latches, with the meaning that Yosys's `async2sync` and `clk2fflogic` give. */
import { constantBits, nameOf, parameter, port, type Bit, type Cell } from "../netlist/netlist.js";
import type { Node } from "./btor2.js";
import { edgesOf, hasTicked } from "./clocks.js";
import type { Values } from "./values.js";

export function isRegister({ type }: Cell): boolean {
  return /^\$(a?dff|aldff|dffsr|ff|dlatch)$/.test(type);
}

/** What reaches the output within a step. */
export function asynchronousInputs(cell: Cell): Bit[] {
  const names = cell.type === "$dlatch" ? ["EN", "D"] : ["ARST", "ALOAD", "AD", "SET", "CLR"];
  return names.flatMap((name) => port(cell, name));
}

/** `stem` names a register that the designer did not, such as that of a `$past`. */
export function register(values: Values, cell: Cell, oneClock: boolean, stem: string): Node {
  const { out } = values;
  const edges = oneClock ? [] : edgesOf(cell);
  const data = () => override(values, cell, values.read(port(cell, "D")));
  const isPlain = edges.length === 0 && asynchronousInputs(cell).length === 0;
  const { held, feed } = declareState(values, cell.output, isPlain, stem);

  let value = held;
  if (edges.length > 0) {
    const sampled = values.delay(`${stem}$sampled`, held.width, 0, data);
    value = out.ite(hasTicked(values, edges), sampled, held);
  }
  const result = override(values, cell, value);
  values.later(() => feed(edges.length > 0 || cell.type === "$dlatch" ? result : data()));
  return result;
}

function override(values: Values, cell: Cell, value: Node): Node {
  const { out } = values;
  const active = (name: string) => {
    const level = values.read(port(cell, name));
    return parameter(cell, `${name}_POLARITY`) === 1 ? level : out.not(level);
  };
  switch (cell.type) {
    case "$adff":
      return out.ite(
        active("ARST"),
        values.read(constantBits(cell.parameters.get("ARST_VALUE") ?? "")),
        value,
      );
    case "$aldff":
      return out.ite(active("ALOAD"), values.read(port(cell, "AD")), value);
    case "$dlatch":
      return out.ite(active("EN"), values.read(port(cell, "D")), value);
    case "$dffsr":
      return out.and(out.or(value, active("SET")), out.not(active("CLR")));
    default:
      return value;
  }
}

/** A state that is a whole wire, with nothing between them, takes the wire's name. */
function declareState(values: Values, bits: Bit[], isPlain: boolean, stem: string) {
  const { out, netlist } = values;
  const initial = bits.map((bit) => netlist.initial.get(netlist.net(bit)));
  const states: { state: Node; from: number }[] = [];
  const make = (name: string, from: number, width: number): Node => {
    const digits = initial
      .slice(from, from + width)
      .reverse()
      .join("");
    // BTOR2 gives a state an initial value as a whole, or none.
    if (digits !== "" && digits.length < width) {
      return out.concat(
        Array.from({ length: width }, (_, at) => make(`${name}[${at}]`, from + at, 1)),
      );
    }
    const state = out.state(width, name, digits === "" ? undefined : out.bits(digits));
    states.push({ state, from });
    return state;
  };
  const wire = netlist.ownerOf(bits[0]);
  const isWhole =
    wire?.isPublic &&
    wire.bits.length === bits.length &&
    wire.bits.every((bit, at) => bit === bits[at]);
  if (isWhole && isPlain) values.declared.add(wire);
  return {
    held:
      isWhole && isPlain ? values.named(wire, make) : make(values.ownName(stem), 0, bits.length),
    feed: (value: Node) => {
      for (const { state, from } of states) out.next(state, out.slice(value, from, state.width));
    },
  };
}

/** After the wire that it drives, or else after the one whose past it holds. */
export function stemOf(values: Values, cell: Cell, publicBits: Map<Bit, Bit>): string {
  const { netlist } = values;
  const own = netlist.ownerOf(cell.output[0]);
  if (own?.isPublic) return nameOf(own);
  const [data = 0] = port(cell, "D");
  const source = netlist.ownerOf(publicBits.get(netlist.net(data)));
  return `past$${source ? nameOf(source) : cell.instance.join(".")}`;
}
