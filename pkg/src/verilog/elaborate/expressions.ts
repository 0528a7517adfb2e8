/** The value of an expression, as bits of the netlist. */
import { less, subtract } from "../netlist/arithmetic.js";
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";
import { fill, fromNumber, isUndefined, resize } from "../netlist/words.js";
import {
  contains,
  describeKind,
  isUserCall,
  type Expression,
  type Guard,
  type Of,
} from "../slang/ast.js";
import { callSubroutine } from "./calls.js";
import { applyBinary, applyUnary, matches, MODULAR } from "./operators.js";
import { evaluatePattern, streamOrder } from "./patterns.js";
import { withImplicit, type Run } from "./run.js";
import { anyValue, callSystem } from "./system.js";

const hasEffects = contains(
  (node) =>
    isUserCall(node) ||
    node.kind === "Assignment" ||
    (node.kind === "UnaryOp" && node.op.endsWith("crement")),
);

export function evaluate(run: Run, expression: Expression): Bit[] {
  const { design } = run;
  const { logic } = design;
  const type = design.typeOf(expression);
  design.netlist.requireRoom(type.width);
  const constant =
    expression.constant === undefined ? undefined : design.constant(expression.constant, type);
  if (constant) return constant;
  const isValue =
    type.width > 0 || /^(Call|Streaming|Assignment|Replication|NamedValue)$/.test(expression.kind);
  if (!isValue || (type.width === 0 && expression.constant !== undefined))
    throw design.unsupported(`a value of the type ${type.text} here`);

  switch (expression.kind) {
    case "NamedValue":
    case "HierarchicalValue":
    case "ElementSelect":
    case "RangeSelect":
    case "MemberAccess": {
      const place = run.place(expression);
      return place.read(0, place.width);
    }
    case "Concatenation":
      // A replication by 0 has no type, and adds nothing.
      return expression.operands
        .map((operand) => (operand.type === "void" ? [] : run.value(operand)))
        .reverse()
        .flat();
    case "Replication": {
      const bits = run.value(expression.concat);
      return Array.from({ length: type.width }, (_, at) => bits[at % bits.length] ?? ZERO);
    }
    case "Conversion":
      return convert(run, expression, type.width);
    case "UnaryOp":
    case "BinaryOp":
      return operate(run, expression, type.width);
    case "ConditionalOp":
      return choose(run, expression, (arm) => run.value(arm));
    case "Inside": {
      const subject = run.value(expression.left);
      return [
        logic.or(
          ...expression.rangeList.map((item) => isInside(run, subject, expression.left, item)),
        ),
      ];
    }
    case "Assignment":
      return assign(run, expression);
    case "LValueReference":
    case "EmptyArgument":
      if (run.implicit) return run.implicit();
      break;
    case "Call":
      return isUserCall(expression) ? callSubroutine(run, expression) : callSystem(run, expression);
    case "Streaming": {
      const bits = streamsOf(run, expression).flatMap((operand) => run.value(operand));
      return streamOrder(bits.length, expression.sliceSize).map((from) => bits[from] ?? ZERO);
    }
    case "SimpleAssignmentPattern":
    case "ReplicatedAssignmentPattern":
    case "StructuredAssignmentPattern":
      return evaluatePattern(run, expression);
    case "MinTypMax":
      return run.value(expression.selected);
    default:
  }
  throw design.unsupported(`an expression of the kind "${describeKind(expression)}"`);
}

/** Only the lowest bits of a value, without the logic for the others where it can do without. */
function lowBits(run: Run, expression: Expression, width: number): Bit[] {
  if (expression.constant === undefined && width < run.design.typeOf(expression).width) {
    if (expression.kind === "Conversion") return convert(run, expression, width);
    if (expression.kind === "MinTypMax") return lowBits(run, expression.selected, width);
    if (expression.kind === "ConditionalOp")
      return choose(run, expression, (arm) => lowBits(run, arm, width));
    if (
      (expression.kind === "BinaryOp" || expression.kind === "UnaryOp") &&
      MODULAR.test(expression.op)
    )
      return operate(run, expression, width);
  }
  return run.value(expression).slice(0, width);
}

/**
 * An operand that an unsigned expression widens is extended with zeros, whatever its own sign. An
 * assignment widens in a signed type first, and the source pass has marked the operand of a cast.
 */
function convert(run: Run, conversion: Of<Expression, "Conversion">, width: number): Bit[] {
  const { design } = run;
  const { operand } = conversion;
  const [from, to] = [design.typeOf(operand), design.typeOf(conversion)];
  const free = anyValue(run, operand, width);
  if (free) return free;
  if (to.width > from.width && (to.isSigned || operand.kind === "MinTypMax"))
    requireClearSign(run, operand);
  let bits;
  if (operand.kind === "Streaming") {
    const stream = run.value(operand);
    bits = fill(ZERO, Math.max(0, to.width - stream.length)).concat(stream);
  } else bits = lowBits(run, operand, width);
  const resized = resize(
    bits,
    width,
    from.isSigned && (to.isSigned || operand.kind === "MinTypMax"),
  );
  return to.isFourState ? resized : resized.map((bit) => (isUndefined(bit) ? ZERO : bit));
}

function operate(
  run: Run,
  expression: Of<Expression, "UnaryOp" | "BinaryOp">,
  width: number,
): Bit[] {
  const { design } = run;
  const { logic } = design;
  const { op } = expression;
  const valueOf = (operand: Expression) =>
    MODULAR.test(op) ? lowBits(run, operand, width) : run.value(operand);
  let bits;
  if (expression.kind === "UnaryOp") {
    if (op.endsWith("crement")) return step(run, expression);
    bits = applyUnary(logic, op, valueOf(expression.operand));
  } else if (/^Logical(And|Or|Implication)$/.test(op)) {
    const left = run.truth(expression.left);
    const goesOn = op === "LogicalOr" ? logic.not(left) : left;
    const [right = ZERO] =
      onlyIf(run, goesOn, expression.right, (operand) => [run.truth(operand)]) ?? [];
    if (op === "LogicalAnd") return [logic.and(left, right)];
    return [logic.or(op === "LogicalOr" ? left : logic.not(left), right)];
  } else {
    if (/^(Less|Greater|Div|Mod|Power|ArithmeticShiftRight)/.test(op))
      for (const operand of [expression.left, expression.right]) requireClearSign(run, operand);
    const operandOf = (operand: Expression) => ({
      bits: valueOf(operand),
      isSigned: design.typeOf(operand).isSigned,
    });
    bits = applyBinary(logic, op, operandOf(expression.left), operandOf(expression.right));
  }
  if (bits === undefined) throw design.unsupported(`the operator "${describeKind({ kind: op })}"`);
  return bits;
}

/** slang takes a packed array of a signed typedef as signed, which by clause 7.4.1 it is not. */
function requireClearSign({ design }: Run, operand: Expression): void {
  const { isSigned, element } = design.typeOf(operand);
  if (isSigned && element?.kind === "array")
    throw design.error(
      "Tools differ on the sign of a packed array of signed words. Write $signed or $unsigned around it.",
    );
}

/** Evaluates an operand that a short circuit may pass over, with its effects. */
function onlyIf(run: Run, when: Bit, operand: Expression, valueOf: (operand: Expression) => Bit[]) {
  if (when === ZERO) return undefined;
  if (!hasEffects(operand)) return valueOf(operand);
  let bits: Bit[] | undefined;
  run.flow.branch([{ when, run: () => void (bits = valueOf(operand)) }]);
  return bits;
}

export function conditionOf(run: Run, guards: Guard[]): Bit {
  if (guards.some(({ pattern }) => pattern)) throw run.design.unsupported("pattern matching");
  return run.design.logic.and(...guards.map(({ expr }) => run.truth(expr)));
}

function choose(
  run: Run,
  expression: Of<Expression, "ConditionalOp">,
  valueOf: (arm: Expression) => Bit[],
): Bit[] {
  const { logic } = run.design;
  const select = conditionOf(run, expression.conditions);
  const then = onlyIf(run, select, expression.left, valueOf);
  const otherwise = onlyIf(run, logic.not(select), expression.right, valueOf);
  return then && otherwise ? logic.mux(select, then, otherwise) : (then ?? otherwise ?? []);
}

/** Whether a value is in one item of a set: a value with wildcards, a range, or an array. */
export function isInside(run: Run, bits: Bit[], subject: Expression, item: Expression): Bit {
  const { design } = run;
  const { logic } = design;
  const { isSigned } = design.typeOf(subject);
  if (item.kind === "ValueRange") {
    if (item.rangeKind !== "Simple") throw design.unsupported("a range with a tolerance");
    const isOpen = (bound: Expression): boolean =>
      bound.kind === "Conversion" ? isOpen(bound.operand) : bound.kind === "UnboundedLiteral";
    const isBelow = isOpen(item.left) ? ZERO : less(logic, bits, run.value(item.left), isSigned);
    const isAbove = isOpen(item.right) ? ZERO : less(logic, run.value(item.right), bits, isSigned);
    return logic.not(logic.or(isBelow, isAbove));
  }
  let word = design.typeOf(item);
  if (word.isPacked) return matches(logic, bits, run.value(item), "Inside");
  while (!word.isPacked && word.element) word = word.element;
  const all = run.value(item);
  const words = Array.from({ length: all.length / word.width }, (_, at) =>
    all.slice(at * word.width, (at + 1) * word.width),
  );
  return logic.or(
    ...words.map((each) => matches(logic, bits, resize(each, bits.length, isSigned), "Inside")),
  );
}

function step(run: Run, { op, operand }: Of<Expression, "UnaryOp">): Bit[] {
  const { logic } = run.design;
  const place = run.place(operand);
  const [before, one] = [place.read(0, place.width), fromNumber(1, place.width)];
  const after = op.endsWith("increment") ? logic.add(before, one) : subtract(logic, before, one);
  place.write(0, after, ONE, false);
  return op.startsWith("Pre") ? after : before;
}

function assign(
  run: Run,
  { left, right, isNonBlocking, timingControl }: Of<Expression, "Assignment">,
): Bit[] {
  // The `#1` of `q <= #1 d` only keeps a waveform readable.
  if (timingControl && !(isNonBlocking && timingControl.kind === "Delay")) throw timingError(run);
  if (left.kind === "Streaming") return unpack(run, left, run.value(right), isNonBlocking);
  const place = run.place(left);
  const valueOf = (source: Expression): Bit[] => {
    if (run.kind !== "combinational") return run.value(source);
    if (source.kind === "ConditionalOp" && source.constant === undefined)
      return choose(run, source, valueOf);
    // In `q = enable ? d : q`, the right side is what a latch holds.
    const isOwn = source.kind === left.kind && JSON.stringify(source) === JSON.stringify(left);
    return (isOwn ? place.kept?.(0, place.width, isNonBlocking) : undefined) ?? run.value(source);
  };
  // An output's connection keeps the value that its caller has set.
  const bits = isConnection(right)
    ? run.value(right)
    : withImplicit(
        run,
        () => place.read(0, place.width),
        () => valueOf(right),
      );
  place.write(0, bits, ONE, isNonBlocking);
  return bits;
}

function isConnection(right: Expression): boolean {
  return right.kind === "Conversion" ? isConnection(right.operand) : right.kind === "EmptyArgument";
}

export function timingError({ design }: Run): Error {
  return design.error(
    "kstep cannot model a delay or a wait inside a block. If this is a testbench, name the design as the top module, and put assumptions in the place of the stimulus.",
  );
}

/** From the lowest bits up. */
function streamsOf({ design }: Run, { streams = [] }: Of<Expression, "Streaming">): Expression[] {
  if (streams.some(({ withExpr }) => withExpr)) throw design.unsupported("`with` in a stream");
  return streams.map(({ operand }) => operand).reverse();
}

function unpack(
  run: Run,
  stream: Of<Expression, "Streaming">,
  value: Bit[],
  isNonBlocking: boolean,
): Bit[] {
  const place = run.place({
    kind: "Concatenation",
    type: "void",
    operands: streamsOf(run, stream).reverse(),
  });
  const [given, bits] = [value.slice(value.length - place.width), fill(ZERO, place.width)];
  for (const [at, to] of streamOrder(place.width, stream.sliceSize).entries())
    bits[to] = given[at] ?? ZERO;
  place.write(0, bits, ONE, isNonBlocking);
  return value;
}
