/** A bus's bits as a number. */

export const RADIXES = [
  ["hex", "Hexadecimal"],
  ["unsigned", "Unsigned"],
  ["signed", "Signed"],
  ["binary", "Binary"],
] as const;

export type Radix = (typeof RADIXES)[number][0];

/** `bits` has the highest bit first, and an `x` for each that the model lacks. */
export function formatValue(bits: string, radix: Radix): string {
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
