/** System functions and tasks, and the methods of enums and arrays. */
import { countOnes, countToTwo, less, multiply } from "../netlist/arithmetic.js";
import { ONE, UNKNOWN, ZERO, type Bit } from "../netlist/netlist.js";
import { fill, fromBigInt, fromNumber, isKnown, resize } from "../netlist/words.js";
import type { Expression, Of } from "../slang/ast.js";
import { matches } from "./operators.js";
import { readMemory, textOf } from "./readmem.js";
import { numberOf, withImplicit, type Run } from "./run.js";
import { isSampledFunction, sampledValue } from "./sampled.js";

type Call = Of<Expression, "Call">;

/** These print or record, and change nothing in the design. */
const PASSIVE =
  /^\$(f?(display|write|strobe|monitor)[bho]?|monitor(on|off)|f(close|flush)|dump\w*|writemem[bh]|info|warning|printtimescale|timeformat|stacktrace)$/;
const FAILS = /^\$(error|fatal|finish|stop)$/;

export function isMessage(name: string): boolean {
  return PASSIVE.test(name) || FAILS.test(name);
}

/** `$anyconst` and `$anyseq` take the width of their context. Nothing for any other expression. */
export function anyValue(run: Run, expression: Expression, width: number): Bit[] | undefined {
  const { design } = run;
  if (expression.kind === "MinTypMax") return anyValue(run, expression.selected, width);
  if (expression.kind === "Conversion" && design.typeOf(expression).width === 1)
    return anyValue(run, expression.operand, width);
  if (expression.kind !== "Call" || !/^\$any(const|seq)$/.test(expression.subroutine))
    return undefined;
  if (run.kind === "initial" && !run.hasChecks) return fill(UNKNOWN, width);
  const name = expression.subroutine.slice(1);
  return design.netlist.addCell(name === "anyconst" ? "constant" : "input", [], width, { name })
    .output;
}

export function callSystem(run: Run, call: Call): Bit[] {
  const { design } = run;
  const { logic } = design;
  const name = call.subroutine;
  const { width } = design.typeOf(call);
  const [first, ...others] = call.arguments ?? [];
  if (PASSIVE.test(name)) return [];
  if (FAILS.test(name)) return report(run, call);
  if (isSampledFunction(name)) return sampledValue(run, call);
  const free = anyValue(run, call, width);
  if (free) return free;
  if (name === "$initstate") return [logic.firstStep()];
  if (name === "$random" || name === "$urandom") return fill(UNKNOWN, width);
  if (name === "$test$plusargs" || name === "$value$plusargs") return fill(ZERO, width);
  if (name.startsWith("$readmem")) return readMemory(run, call);
  if (name === "$kstep_global_clock") return globalClock(run);
  if (first === undefined || call.iterExpr) throw design.unsupported(name);

  switch (name) {
    case "$signed":
    case "$unsigned":
      return run.value(first);
    case "$countones":
      return resize(countOnes(logic, run.value(first)), width);
    case "$countbits": {
      const wanted = others.map((each) => run.value(each).slice(0, 1));
      const counts = (bit: Bit) =>
        logic.or(...wanted.map((each) => matches(logic, [bit], each, "Normal")));
      return resize(countOnes(logic, run.value(first).map(counts)), width);
    }
    case "$onehot":
    case "$onehot0": {
      const { one, two } = countToTwo(logic, run.value(first));
      return [logic.and(name === "$onehot" ? one : ONE, logic.not(two))];
    }
    case "$isunknown": {
      const bits = run.value(first);
      if (!design.typeOf(first).isFourState || isKnown(bits)) return [ZERO];
      return [logic.any(logic.cell("unknown", [bits], bits.length))];
    }
    case "$clog2": {
      const bits = run.value(first);
      const isPast = bits.map((_, at) =>
        less(logic, fromBigInt(1n << BigInt(at), bits.length), bits, false),
      );
      return resize(countOnes(logic, isPast), width);
    }
    case "$cast":
      return others[0] ? cast(run, first, others[0], width) : [];
    case "next":
    case "prev":
      return neighbour(
        run,
        first,
        (name === "next" ? 1 : -1) * (others[0] ? (numberOf(run, others[0]) ?? NaN) : 1),
      );
    case "sum":
    case "product":
    case "and":
    case "or":
    case "xor": {
      const bits = run.value(first);
      const words = Array.from({ length: bits.length / width }, (_, at) =>
        bits.slice(at * width, (at + 1) * width),
      );
      return words.reduce((left, right) => {
        if (name === "sum") return logic.add(left, right);
        return name === "product" ? multiply(logic, left, right) : logic.bitwise(name, left, right);
      });
    }
    default:
      throw design.unsupported(name.startsWith("$") ? name : `the method ${name}`);
  }
}

function globalClock({ design }: Run): Bit[] {
  const bits = design.logic.cell("input", [], 1, { name: "global_clock" });
  design.netlist.globalClocks.push(...bits);
  return bits;
}

/** One that always runs at the start is the design's own check of its parameters. */
function report(run: Run, { subroutine: name, arguments: given = [] }: Call): Bit[] {
  const { design } = run;
  if (run.kind === "initial" && run.flow.condition === ONE) {
    const text = given.find(({ kind }) => kind === "StringLiteral");
    throw design.error(
      `The design calls ${name} as it starts${text ? `: ${textOf(run, text) ?? ""}` : "."}`,
    );
  }
  if (name === "$error" || name === "$fatal")
    design.warn(
      "not-checked",
      `not checked: ${name} is no assertion. To prove that it is never called, write assert (0) there`,
    );
  return [];
}

function membersOf({ design }: Run, expression: Expression): Bit[][] | undefined {
  const type = design.typeOf(expression);
  return type.members?.map(([, value]) => design.constant(value, type) ?? []);
}

function neighbour(run: Run, subject: Expression, distance: number): Bit[] {
  const { logic } = run.design;
  const [bits, members] = [run.value(subject), membersOf(run, subject)];
  if (members === undefined || Number.isNaN(distance))
    throw run.design.unsupported("this call of next or prev");
  return members.reduceRight(
    (rest, member, at) =>
      logic.mux(
        logic.equal(bits, member),
        members.at((at + distance) % members.length) ?? rest,
        rest,
      ),
    fill(run.design.typeOf(subject).isFourState ? UNKNOWN : ZERO, bits.length),
  );
}

/** It leaves an enum as it is if the value is none of its members. */
function cast(run: Run, target: Expression, source: Expression, width: number): Bit[] {
  const { design } = run;
  const { logic } = design;
  const [to, from] = [design.typeOf(target), design.typeOf(source)];
  const bits = resize(run.value(source), Math.max(to.width, from.width), from.isSigned);
  const fitsMember = membersOf(run, target)?.map((member) =>
    logic.equal(bits, resize(member, bits.length, to.isSigned)),
  );
  const fits = fitsMember ? logic.or(...fitsMember) : ONE;
  run.flow.branch([
    {
      when: fits,
      run: () =>
        void withImplicit(
          run,
          () => bits.slice(0, to.width),
          () => run.value(target),
        ),
    },
  ]);
  return logic.mux(fits, fromNumber(1, width), fromNumber(0, width));
}
