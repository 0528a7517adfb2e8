/** A bus's name and its bits, as they are written. */
import type { Bus } from "kstep";

/** A bus, with what its declaration says where there is one. */
export interface Row extends Bus {
  left?: number | undefined;
  right?: number | undefined;
  /** The names of an enum's members, by their bits. */
  labels?: Readonly<Record<string, string>> | undefined;
}

export function nameOf({ name, width, offset, labels, ...declared }: Row): string {
  const { left = offset + width - 1, right = offset } = declared;
  return width > 1 && !labels ? `${name}[${left}:${right}]` : name;
}

export const RADIXES = [
  ["hex", "Hexadecimal"],
  ["unsigned", "Unsigned"],
  ["signed", "Signed"],
  ["binary", "Binary"],
] as const;

export type Radix = (typeof RADIXES)[number][0];

/** `bits` has the highest bit first, and an `x` for each that the model lacks. */
export function formatValue({ labels }: Row, bits: string, radix: Radix): string {
  const label = labels?.[bits];
  if (label !== undefined && radix !== "binary") return label;
  if (radix === "binary" || bits.length === 1) return bits;
  if (radix === "hex") {
    const padded = bits.padStart(Math.ceil(bits.length / 4) * 4, "0");
    return padded.replace(/.{4}/g, (digit) =>
      digit.includes("x") ? "x" : parseInt(digit, 2).toString(16).toUpperCase(),
    );
  }
  if (bits.includes("x")) return "x";
  const value = BigInt(`0b${bits}`);
  return String(radix === "signed" ? BigInt.asIntN(bits.length, value) : value);
}
