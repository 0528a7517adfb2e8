/** A seeded source of choices. */
export function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (items) => items[below(items.length)];
  const bits = (width) => {
    let value = 0n;
    for (let at = 0; at < width; at += 16) value = (value << 16n) | BigInt(below(65536));
    return BigInt.asUintN(width, value);
  };
  /** Often one of the values at which operators go wrong. */
  const value = (width) =>
    BigInt.asUintN(
      width,
      below(3) > 0 ? bits(width) : pick([0n, 1n, 2n, -1n, 1n << BigInt(width - 1)]),
    );
  return { below, pick, bits, value };
}
