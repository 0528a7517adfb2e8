/** Arithmetic on words of one width. Where Verilog gives x, so does this. */
import type { Logic } from "./logic.js";
import { ONE, UNKNOWN, ZERO, type Bit } from "./netlist.js";
import {
  bitsFor,
  boundsOf,
  fill,
  fromBigInt,
  fromNumber,
  isUndefined,
  resize,
  toBigInt,
} from "./words.js";

export function subtract(logic: Logic, left: Bit[], right: Bit[]): Bit[] {
  const [one, other] = [toBigInt(left), toBigInt(right)];
  if (one !== undefined && other !== undefined) return fromBigInt(one - other, left.length);
  return other === 0n ? left : logic.cell("sub", [left, right], left.length);
}

export function multiply(logic: Logic, left: Bit[], right: Bit[]): Bit[] {
  const [one, other] = [toBigInt(left), toBigInt(right)];
  if (one !== undefined && other !== undefined) return fromBigInt(one * other, left.length);
  if (one !== undefined) return multiply(logic, right, left);
  const exponent = exponentOf(right);
  if (exponent !== undefined) return shiftBy(left, exponent, "sll");
  return logic.cell("mul", [left, right], left.length);
}

export function divide(
  logic: Logic,
  kind: "div" | "rem",
  [left, right]: [Bit[], Bit[]],
  isSigned: boolean,
): Bit[] {
  const width = left.length;
  const [one, other] = [toBigInt(left, isSigned), toBigInt(right, isSigned)];
  if (one !== undefined && other)
    return fromBigInt(kind === "div" ? one / other : one % other, width);
  const exponent = isSigned ? undefined : exponentOf(right);
  if (exponent !== undefined)
    return kind === "div" ? shiftBy(left, exponent, "srl") : resize(left.slice(0, exponent), width);
  const result = logic.cell(`${isSigned ? "s" : "u"}${kind}`, [left, right], width);
  return logic.mux(logic.any(right), result, fill(UNKNOWN, width));
}

/** Of a constant that is a power of two. */
function exponentOf(bits: Bit[]): number | undefined {
  const at = bits.indexOf(ONE);
  return at >= 0 && bits.every((bit, other) => other === at || bit === ZERO) ? at : undefined;
}

export function power(
  logic: Logic,
  [base, exponent]: [Bit[], Bit[]],
  isBaseSigned: boolean,
  isExponentSigned: boolean,
): Bit[] {
  const number = (value: number) => fromNumber(value, base.length);
  let [result, square] = [number(1), base];
  if (toBigInt(base) === 2n) result = shift(logic, result, exponent, "sll");
  else {
    for (const bit of exponent.slice(0, exponent.findLastIndex((each) => each !== ZERO) + 1)) {
      result = logic.mux(bit, multiply(logic, result, square), result);
      square = multiply(logic, square, square);
    }
  }
  const is = (value: number) => logic.equal(base, number(value));
  const isUnit = logic.or(is(1), isBaseSigned ? is(-1) : ZERO);
  const fraction = logic.mux(
    is(0),
    fill(UNKNOWN, base.length),
    logic.mux(isUnit, result, number(0)),
  );
  return logic.mux(isExponentSigned ? (exponent.at(-1) ?? ZERO) : ZERO, fraction, result);
}

type Shift = "sll" | "srl" | "sra";

/** The amount is unsigned, and of any width. */
export function shift(logic: Logic, bits: Bit[], amount: Bit[], kind: Shift): Bit[] {
  const width = bits.length;
  const constant = toBigInt(amount);
  if (constant !== undefined) return shiftBy(bits, Number(constant), kind);
  const shifted = logic.cell(kind, [bits, resize(amount, width)], width);
  return logic.mux(logic.any(amount.slice(width)), shiftBy(bits, width, kind), shifted);
}

function shiftBy(bits: Bit[], amount: number, kind: Shift): Bit[] {
  const filler = kind === "sra" ? (bits.at(-1) ?? ZERO) : ZERO;
  return bits.map((_, at) => bits[kind === "sll" ? at - amount : at + amount] ?? filler);
}

export function less(logic: Logic, left: Bit[], right: Bit[], isSigned: boolean): Bit {
  if (left.some(isUndefined) || right.some(isUndefined)) return UNKNOWN;
  const [[leftMin, leftMax], [rightMin, rightMax]] = [
    boundsOf(left, isSigned),
    boundsOf(right, isSigned),
  ];
  if (leftMax < rightMin) return ONE;
  if (leftMin >= rightMax) return ZERO;
  const width = left.findLastIndex((bit, at) => bit !== ZERO || right[at] !== ZERO) + 1;
  if (width === left.length) return logic.bit(isSigned ? "slt" : "ult", [left, right]);
  return logic.bit("ult", [left.slice(0, width), right.slice(0, width)]);
}

/** Whether the value is one of the numbers from `low` to `high`. */
export function isWithin(
  logic: Logic,
  bits: Bit[],
  isSigned: boolean,
  low: number,
  high: number,
): Bit {
  const [min, max] = boundsOf(bits, isSigned);
  if (max < low || min > high) return ZERO;
  const isLess = (left: Bit[], right: Bit[]) => less(logic, left, right, isSigned);
  const isBelow = min < low ? isLess(bits, fromNumber(low, bits.length)) : ZERO;
  const isAbove = max > high ? isLess(fromNumber(high, bits.length), bits) : ZERO;
  return logic.not(logic.or(isBelow, isAbove));
}

/** As a tree of adders, each as narrow as its sum allows. */
export function countOnes(logic: Logic, bits: Bit[]): Bit[] {
  if (bits.length <= 1) return resize(bits, 1);
  const width = bitsFor(bits.length + 1);
  const halves = [bits.slice(0, bits.length >> 1), bits.slice(bits.length >> 1)];
  const [low = [], high = []] = halves.map((half) => resize(countOnes(logic, half), width));
  return logic.add(low, high);
}

/** Whether at least one bit is 1, and whether at least two are. */
export function countToTwo(logic: Logic, bits: Bit[]): { one: Bit; two: Bit } {
  let [one, two] = [ZERO, ZERO];
  for (const bit of bits) [one, two] = [logic.or(one, bit), logic.or(two, logic.and(one, bit))];
  return { one, two };
}
