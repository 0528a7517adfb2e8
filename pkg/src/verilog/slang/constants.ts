/** Constants, from the form in which slang prints them. */
import { FLOATING, ONE, UNKNOWN, ZERO, type Bit } from "../netlist/netlist.js";
import { fromBigInt } from "../netlist/words.js";
import { indicesOf, type Type } from "./types.js";

const NUMBER = /^(-?)(?:(\d+)'s?([bodh]))?([\da-fxz]+)$/i;
const DIGIT_WIDTHS: Record<string, number> = { b: 1, o: 3, h: 4 };

/** Nothing for a value that has no bits, such as a real number. */
export function parseConstant(text: string, type: Type): Bit[] | undefined {
  if (type.kind === "other") return undefined;
  if (type.kind === "string") return bitsOfText(text.slice(1, -1));
  if (type.isPacked) return parseNumber(text, type.width);
  const numbers = text.match(/-?\d[\w']*/g) ?? [];
  const widths = wordWidths(type);
  if (numbers.length !== widths.length || text.includes('"')) return undefined;
  const words = numbers.map((number, at) => parseNumber(number, widths[at] ?? 0) ?? []);
  const bits = words.reverse().flat();
  return bits.length === type.width ? bits : undefined;
}

/** Of its packed parts, from the left. */
function wordWidths(type: Type): number[] {
  if (type.isPacked) return [type.width];
  const inner = type.element && wordWidths(type.element);
  return inner
    ? indicesOf(type).flatMap(() => inner)
    : (type.fields ?? []).flatMap((field) => wordWidths(field.type));
}

function parseNumber(text: string, width: number): Bit[] | undefined {
  const [, sign, , base = "d", digits] = NUMBER.exec(text) ?? [];
  if (digits === undefined) return undefined;
  if (!/[xz]/i.test(digits)) {
    const value = BigInt((base === "d" ? "" : `0${base.replace("h", "x")}`) + digits);
    return fromBigInt(sign ? -value : value, width);
  }
  const bits = parseDigits(digits, DIGIT_WIDTHS[base] ?? 1);
  const highest = bits.at(-1) ?? ZERO;
  return Array.from({ length: width }, (_, at) => bits[at] ?? (highest > ONE ? highest : ZERO));
}

/** Binary, octal or hexadecimal digits, of which some may be x or z. */
export function parseDigits(digits: string, digitWidth: number): Bit[] {
  return Array.from(digits.toLowerCase())
    .reverse()
    .flatMap((digit) => {
      if (digit !== "x" && digit !== "z")
        return fromBigInt(BigInt(parseInt(digit, 16)), digitWidth);
      return new Array<Bit>(digitWidth).fill(digit === "x" ? UNKNOWN : FLOATING);
    });
}

function bitsOfText(text: string): Bit[] {
  const bytes = Array.from(new TextEncoder().encode(text || "\0")).reverse();
  return bytes.flatMap((byte) => fromBigInt(BigInt(byte), 8));
}
