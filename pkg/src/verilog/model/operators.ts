/** Yosys's combinational cells. Where Verilog gives x, the result is free. */
import { DesignError } from "../design-error.js";
import {
  FLOATING,
  lineOf,
  parameter,
  port,
  UNKNOWN,
  type Bit,
  type Cell,
} from "../netlist/netlist.js";
import type { Node } from "./btor2.js";
import type { Values } from "./values.js";

const COMPARISONS: Record<string, string> = { lt: "lt", le: "lte", gt: "gt", ge: "gte" };

/** The result may be wider or narrower than the cell's output. */
export function operate(values: Values, cell: Cell): Node {
  const { out } = values;
  const type = cell.type.slice(1);
  if (type === "pmux") return select(values, cell);
  if (type === "resolve") return resolve(values, port(cell, "A"));

  const [a, b] = [values.read(port(cell, "A")), values.read(port(cell, "B"))];
  const isSigned = (name: string) =>
    !cell.inputs.has(name) || parameter(cell, `${name}_SIGNED`) === 1;
  const signed = isSigned("A") && isSigned("B");
  const width = cell.output.length;
  const both = (operator: string, size: number) =>
    out.apply(operator, out.resize(a, size, signed), out.resize(b, size, signed));
  const any = (node: Node) => (node.width === 1 ? node : out.apply("redor", node));
  const widest = Math.max(a.width, b.width);

  switch (type) {
    case "mux":
      return out.ite(values.read(port(cell, "S")), b, a);
    case "pos":
      return out.resize(a, width, signed);
    case "not":
    case "neg":
      return out.apply(type, out.resize(a, width, signed));
    case "and":
    case "or":
    case "xor":
    case "xnor":
    case "add":
    case "sub":
    case "mul":
      return both(type, width);
    case "div":
    case "mod": {
      const operator = (signed ? "s" : "u") + (type === "div" ? "div" : "rem");
      const result = out.resize(both(operator, Math.max(widest, width)), width);
      return out.ite(any(b), result, values.free(width));
    }
    case "pow":
      return power(
        values,
        out.resize(a, Math.max(a.width, width), isSigned("A")),
        b,
        isSigned("A"),
        isSigned("B"),
      );
    case "eq":
    case "eqx":
      return both("eq", widest);
    case "ne":
    case "nex":
      return both("neq", widest);
    case "lt":
    case "le":
    case "gt":
    case "ge":
      return both(`${signed ? "s" : "u"}${COMPARISONS[type] ?? ""}`, widest);
    case "reduce_and":
      return out.apply("redand", a);
    case "reduce_or":
    case "reduce_bool":
      return any(a);
    case "reduce_xor":
      return out.apply("redxor", a);
    case "reduce_xnor":
      return out.not(out.apply("redxor", a));
    case "logic_not":
      return out.not(any(a));
    case "logic_and":
      return out.and(any(a), any(b));
    case "logic_or":
      return out.or(any(a), any(b));
    case "shl":
    case "sshl":
    case "shr":
    case "sshr":
    case "shift":
    case "shiftx": {
      const size = Math.max(widest, width);
      if (type === "sshr" && isSigned("A"))
        return out.apply("sra", out.resize(a, size, true), out.resize(b, size));
      const mayGoLeft = type.startsWith("shift") && isSigned("B");
      const amount = out.resize(b, size, mayGoLeft);
      const shift = (node: Node) => {
        const wide = out.resize(node, size);
        const plain = out.apply(type.endsWith("l") ? "sll" : "srl", wide, amount);
        if (!mayGoLeft) return out.resize(plain, width);
        const left = out.apply("sll", wide, out.apply("neg", amount));
        return out.resize(out.ite(out.slice(b, b.width - 1, 1), left, plain), width);
      };
      if (type !== "shiftx") return shift(out.resize(a, Math.max(a.width, width), isSigned("A")));
      return out.blend(shift(out.number(-1, a.width)), shift(a), values.free(width));
    }
    default:
      throw new DesignError(`kstep does not support ${cell.type}.`, lineOf(cell));
  }
}

/** The items of a `case`. Yosys has made sure that no two match, unless it was told so. */
function select(values: Values, cell: Cell): Node {
  const { out } = values;
  const width = cell.output.length;
  let result = values.read(port(cell, "A"));
  let matched = out.bits("0");
  let overlap = matched;
  const mayOverlap = cell.attributes.has("parallel_case");
  for (const [at, bit] of port(cell, "S").entries()) {
    const matches = values.read([bit]);
    const item = values.read(port(cell, "B").slice(at * width, (at + 1) * width));
    if (mayOverlap) {
      overlap = out.or(overlap, out.and(out.and(matched, matches), out.apply("neq", item, result)));
      matched = out.or(matched, matches);
    }
    result = out.ite(matches, item, result);
  }
  return mayOverlap ? out.ite(overlap, values.free(width), result) : result;
}

function power(
  values: Values,
  base: Node,
  exponent: Node,
  isBaseSigned: boolean,
  mayBeNegative: boolean,
): Node {
  const { out } = values;
  const number = (value: number) => out.number(value, base.width);
  let [result, square] = [number(1), base];
  for (let at = 0; at < exponent.width; at++) {
    result = out.ite(out.slice(exponent, at, 1), out.apply("mul", result, square), result);
    square = out.apply("mul", square, square);
  }
  if (!mayBeNegative) return result;
  const is = (value: number) => out.apply("eq", base, number(value));
  const isUnit = isBaseSigned ? out.or(is(1), is(-1)) : is(1);
  const fraction = out.ite(is(0), values.free(base.width), out.ite(isUnit, result, number(0)));
  return out.ite(out.slice(exponent, exponent.width - 1, 1), fraction, result);
}

/** A tri-state net is free where nothing drives it, and where its drivers disagree. */
function resolve(values: Values, drivers: Bit[]): Node {
  const { out, netlist } = values;
  const drives = (bit: Bit = UNKNOWN): Node => {
    const driver = netlist.driverOf(bit);
    if (driver?.cell.type !== "$mux") return out.bits(bit === FLOATING ? "0" : "1");
    const { cell, index } = driver;
    return out.ite(
      values.read(port(cell, "S")),
      drives(port(cell, "B")[index]),
      drives(port(cell, "A")[index]),
    );
  };
  let [high, low] = [out.bits("0"), out.bits("0")];
  for (const bit of drivers) {
    const value = values.read([bit]);
    high = out.or(high, out.and(drives(bit), value));
    low = out.or(low, out.and(drives(bit), out.not(value)));
  }
  return out.ite(out.apply("xor", high, low), high, values.free(1));
}
