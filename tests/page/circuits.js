/** Generated models for the page's tests and measurements. */

/**
 * A 1 shifts through `length` latches, and the property fails when it arrives.
 * @param {number} length
 * @param {number} [toggles] How many more latches toggle beside them.
 * @param {number} [properties] How many of the last stages are bad states.
 */
export function shiftRegister(length, toggles = 0, properties = 1) {
  const literal = (/** @type {number} */ index) => 2 * (index + 1);
  const total = length + toggles;
  const latches = Array.from({ length: total }, (_, index) => {
    if (index >= length) return `${literal(index)} ${literal(index) + 1}`;
    return `${literal(index)} ${index === 0 ? 1 : literal(index - 1)}`;
  });
  const names = latches.map(
    (_, index) => `l${index} ${index < length ? "stage" : "toggle"}_${index}`,
  );
  const bad = Array.from({ length: properties }, (_, index) => literal(length - 1 - index));
  return [`aag ${total} 0 ${total} 0 0 ${properties}`, ...latches, ...bad, ...names, ""].join("\n");
}

/**
 * A 60-bit counter, which is `full` later than anyone can wait, and `odd` at once.
 * @param {("odd" | "full")[]} [properties]
 */
export function endlessCounter(properties = ["full"]) {
  const bits = 60;
  /** @type {string[]} */
  const gates = [];
  const and = (/** @type {number} */ left, /** @type {number} */ right) => {
    const output = 2 * (bits + gates.length + 1);
    gates.push(`${output} ${left} ${right}`);
    return output;
  };
  let carry = 1;
  const latches = Array.from({ length: bits }, (_, index) => {
    const bit = 2 * (index + 1);
    const neither = and(bit ^ 1, carry ^ 1);
    carry = and(bit, carry);
    return `${bit} ${and(neither ^ 1, carry ^ 1)}`;
  });
  const header = `aag ${bits + gates.length} 0 ${bits} 0 ${gates.length} ${properties.length}`;
  const bad = properties.map((name) => (name === "odd" ? 2 : carry));
  const names = properties.map((name, index) => `b${index} ${name}`);
  return [header, ...latches, ...bad, ...gates, ...names, ""].join("\n");
}

export const SAFE = "aag 1 0 1 0 0 1\n2 2\n2\n";
export const UNSAFE = "aag 1 0 1 0 0 1\n2 3\n2\n";

/**
 * Each property `p0`, `p1`, … has a latch of its own, which rises in step 1 or never.
 * @param {number} count
 * @param {(index: number) => boolean} fails
 */
export function manyProperties(count, fails) {
  const each = (/** @type {(index: number, literal: number) => string | number} */ line) =>
    Array.from({ length: count }, (_, index) => line(index, 2 * (index + 1)));
  return [
    `aag ${count} 0 ${count} 0 0 ${count}`,
    ...each((index, literal) => `${literal} ${fails(index) ? 1 : literal}`),
    ...each((_, literal) => literal),
    ...each((index) => `b${index} p${index}`),
    "",
  ].join("\n");
}

/**
 * A 0 shifts through latches without names. To prove that the last stays 0 takes a clause for each.
 * @param {number} length
 */
export function stuckChain(length) {
  const latches = Array.from({ length }, (_, index) => `${2 * index + 2} ${2 * index || 2}`);
  return [`aag ${length} 0 ${length} 0 0 1`, ...latches, 2 * length, ""].join("\n");
}
