/** Operators on values. slang has already given their operands the widths and signs of clause 11. */
import { divide, less, multiply, power, shift, subtract } from "../netlist/arithmetic.js";
import type { Logic } from "../netlist/logic.js";
import { FLOATING, ONE, ZERO, type Bit } from "../netlist/netlist.js";
import { fill, isUndefined, resize } from "../netlist/words.js";

export interface Operand {
  bits: Bit[];
  isSigned: boolean;
}

/** The low bits of what these give depend only on the low bits of their operands. */
export const MODULAR = /^(Add|Subtract|Multiply|Binary(And|Or|Xn?or)|Plus|Minus|BitwiseNot)$/;

export function applyUnary(logic: Logic, operator: string, bits: Bit[]): Bit[] | undefined {
  switch (operator) {
    case "Plus":
      return bits;
    case "Minus":
      return subtract(logic, fill(ZERO, bits.length), bits);
    case "BitwiseNot":
      return logic.invert(bits);
    case "BitwiseAnd":
      return [logic.all(bits)];
    case "BitwiseNand":
      return [logic.not(logic.all(bits))];
    case "BitwiseOr":
      return [logic.any(bits)];
    case "BitwiseNor":
    case "LogicalNot":
      return [logic.not(logic.any(bits))];
    case "BitwiseXor":
      return [logic.parity(bits)];
    case "BitwiseXnor":
      return [logic.not(logic.parity(bits))];
    default:
      return undefined;
  }
}

export function applyBinary(
  logic: Logic,
  operator: string,
  left: Operand,
  right: Operand,
): Bit[] | undefined {
  const [a, b] = [left.bits, right.bits];
  const isSigned = left.isSigned && right.isSigned;
  const compared = (bit: Bit, isNegated: boolean) => [isNegated ? logic.not(bit) : bit];
  switch (operator) {
    case "Add":
      return logic.add(a, b);
    case "Subtract":
      return subtract(logic, a, b);
    case "Multiply":
      return multiply(logic, a, b);
    case "Divide":
    case "Mod":
      return divide(logic, operator === "Mod" ? "rem" : "div", [a, b], isSigned);
    case "Power":
      return power(logic, [a, b], left.isSigned, right.isSigned);
    case "BinaryAnd":
      return logic.bitwise("and", a, b);
    case "BinaryOr":
      return logic.bitwise("or", a, b);
    case "BinaryXor":
      return logic.bitwise("xor", a, b);
    case "BinaryXnor":
      return logic.invert(logic.bitwise("xor", a, b));
    case "LogicalEquivalence":
      return compared(logic.xor(logic.any(a), logic.any(b)), true);
    case "Equality":
    case "Inequality":
      return compared(logic.equal(...levelled(a, b)), operator === "Inequality");
    case "CaseEquality":
    case "CaseInequality":
      return compared(matches(logic, a, b, "Normal"), operator === "CaseInequality");
    case "WildcardEquality":
    case "WildcardInequality":
      return compared(matches(logic, a, b, "Inside"), operator === "WildcardInequality");
    case "LessThan":
    case "GreaterThanEqual":
      return compared(less(logic, a, b, isSigned), operator !== "LessThan");
    case "GreaterThan":
    case "LessThanEqual":
      return compared(less(logic, b, a, isSigned), operator !== "GreaterThan");
    case "LogicalShiftLeft":
    case "ArithmeticShiftLeft":
      return shift(logic, a, b, "sll");
    case "LogicalShiftRight":
      return shift(logic, a, b, "srl");
    case "ArithmeticShiftRight":
      return shift(logic, a, b, left.isSigned ? "sra" : "srl");
    default:
      return undefined;
  }
}

/** Only strings differ in width. */
function levelled(left: Bit[], right: Bit[]): [Bit[], Bit[]] {
  const width = Math.max(left.length, right.length);
  return [resize(left, width), resize(right, width)];
}

/** As a `case`, `casez`, `casex` or `inside` compares a value with an item. */
export function matches(
  logic: Logic,
  subject: Bit[],
  item: Bit[],
  how: "Normal" | "WildcardJustZ" | "WildcardXOrZ" | "Inside",
): Bit {
  const [left, right]: [Bit[], Bit[]] = [[], []];
  let isAlike = ONE;
  const [wide, pattern] = levelled(subject, item);
  for (const [at, one] of wide.entries()) {
    const other = pattern[at] ?? ZERO;
    if (how === "Inside" ? isUndefined(other) : [one, other].some((bit) => isWildcard(bit, how)))
      continue;
    if (how === "Inside" || !(isUndefined(one) || isUndefined(other))) {
      left.push(one);
      right.push(other);
    } else
      isAlike = logic.and(
        isAlike,
        isUndefined(one) ? holds(logic, other, one) : holds(logic, one, other),
      );
  }
  return logic.and(isAlike, logic.equal(left, right));
}

function isWildcard(bit: Bit, how: string): boolean {
  return how === "WildcardXOrZ" ? isUndefined(bit) : how === "WildcardJustZ" && bit === FLOATING;
}

/** Whether a simulator would have this x or z in the bit. */
function holds(logic: Logic, bit: Bit, value: Bit): Bit {
  if (bit <= FLOATING) return bit === value ? ONE : ZERO;
  const floats = logic.bit("floating", [[bit]]);
  return value === FLOATING ? floats : logic.and(logic.bit("unknown", [[bit]]), logic.not(floats));
}
