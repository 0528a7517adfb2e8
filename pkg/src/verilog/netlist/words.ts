/** Rows of bits, lowest first, where no cell is needed. */
import { FLOATING, ONE, ZERO, type Bit } from "./netlist.js";

export function fill(bit: Bit, width: number): Bit[] {
  return new Array<Bit>(width).fill(bit);
}

export function resize(bits: Bit[], width: number, isSigned = false): Bit[] {
  if (width <= bits.length) return width === bits.length ? bits : bits.slice(0, width);
  return bits.concat(fill(isSigned ? (bits.at(-1) ?? ZERO) : ZERO, width - bits.length));
}

/** An x or a z. */
export function isUndefined(bit: Bit): boolean {
  return bit > ONE && bit <= FLOATING;
}

/** Whether all are 0 or 1. */
export function isKnown(bits: readonly Bit[]): boolean {
  return bits.every((bit) => bit <= ONE);
}

export function toBigInt(bits: readonly Bit[], isSigned = false): bigint | undefined {
  if (!isKnown(bits)) return undefined;
  const value =
    bits.length <= 52
      ? BigInt(bits.reduceRight((sum, bit) => 2 * sum + bit, 0))
      : BigInt(`0b${bits.toReversed().join("")}`);
  return isSigned ? BigInt.asIntN(bits.length, value) : value;
}

export function fromBigInt(value: bigint, width: number): Bit[] {
  const digits = BigInt.asUintN(width, value).toString(2);
  const bits = fill(ZERO, width);
  for (let at = 0; at < Math.min(width, digits.length); at++)
    if (digits[digits.length - 1 - at] === "1") bits[at] = ONE;
  return bits;
}

export function fromNumber(value: number, width: number): Bit[] {
  return fromBigInt(BigInt(value), width);
}

/** The least and the greatest value that its constant bits and a repeated sign allow. */
export function boundsOf(bits: readonly Bit[], isSigned: boolean): [bigint, bigint] {
  let width = bits.length;
  while (isSigned && width > 1 && bits[width - 1] === bits[width - 2]) width--;
  const extreme = (free: Bit) =>
    bits.slice(0, width).map((bit, at) => {
      if (bit <= ONE) return bit;
      return isSigned && at === width - 1 ? ONE - free : free;
    });
  return [toBigInt(extreme(ZERO), isSigned) ?? 0n, toBigInt(extreme(ONE), isSigned) ?? 0n];
}

/** How many bits tell this many values apart. */
export function bitsFor(count: number): number {
  return Math.max(1, Math.ceil(Math.log2(count)));
}
