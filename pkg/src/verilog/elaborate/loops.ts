/** Loops are unrolled, until their condition is false whatever the inputs are. */
import { less } from "../netlist/arithmetic.js";
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";
import { fromNumber, resize } from "../netlist/words.js";
import { contains, type Of, type Statement } from "../slang/ast.js";
import { indicesOf, parseRange } from "../slang/types.js";
import { bind, fixedPlace, inScope, type Run } from "./run.js";

const MAX_ROUNDS = 2 ** 20;
/** Each round that may be the last adds logic for all that the loop writes. */
const MAX_OPEN_ROUNDS = 4096;

const mayBreak = contains(({ kind }) => kind === "Break");
const mayContinue = contains(({ kind }) => kind === "Continue");

export type Loop = Of<
  Statement,
  "ForLoop" | "RepeatLoop" | "WhileLoop" | "DoWhileLoop" | "ForeverLoop" | "ForeachLoop"
>;

export function executeLoop(run: Run, loop: Loop): void {
  const { design } = run;
  const pass = () => {
    if (mayContinue(loop.body)) run.flow.enclose(["continue"], () => run.execute(loop.body));
    else run.execute(loop.body);
  };
  switch (loop.kind) {
    case "ForLoop": {
      const { initializers, stopExpr, steps } = loop;
      for (const each of initializers) run.value(each);
      unroll(
        run,
        loop,
        () => (stopExpr ? run.truth(stopExpr) : ONE),
        () => {
          pass();
          if (!run.flow.isLeft) for (const each of steps) run.value(each);
        },
      );
      return;
    }
    case "RepeatLoop": {
      const bits = run.value(loop.count);
      const count = resize(bits, Math.max(33, bits.length + 1), design.typeOf(loop.count).isSigned);
      unroll(
        run,
        loop,
        (round) => less(design.logic, fromNumber(round, count.length), count, true),
        pass,
      );
      return;
    }
    case "WhileLoop":
    case "DoWhileLoop": {
      unroll(
        run,
        loop,
        (round) => (round === 0 && loop.kind === "DoWhileLoop" ? ONE : run.truth(loop.cond)),
        pass,
      );
      return;
    }
    case "ForeverLoop": {
      unroll(run, loop, () => ONE, pass);
      return;
    }
    case "ForeachLoop": {
      const dimensions = loop.loopDims.flatMap(({ range, var: counter }) =>
        counter ? { address: counter.addr, indices: indicesOf(parseRange(range)).reverse() } : [],
      );
      const rounds = dimensions.reduce((product, { indices }) => product * indices.length, 1);
      unroll(
        run,
        loop,
        (round) => (round < rounds ? ONE : ZERO),
        (round) =>
          inScope(run, () => {
            let rest = round;
            for (const { address, indices } of dimensions.toReversed()) {
              bind(
                run,
                address,
                fixedPlace(run, fromNumber(indices[rest % indices.length] ?? 0, 32)),
              );
              rest = Math.floor(rest / indices.length);
            }
            pass();
          }),
      );
      return;
    }
  }
}

function unroll(
  run: Run,
  loop: Loop,
  goesOn: (round: number) => Bit,
  body: (round: number) => void,
): void {
  const { design, flow } = run;
  const { mark } = design;
  let [round, openRounds] = [0, 0];
  let condition = goesOn(round);
  const advance = () => {
    body(round++);
    design.moveTo(mark);
    if (round > MAX_ROUNDS || openRounds > MAX_OPEN_ROUNDS) {
      throw design.error(
        openRounds > 0
          ? `This loop may go on for more than ${MAX_OPEN_ROUNDS} rounds. Give it a constant bound.`
          : `This loop goes on for more than the limit of ${MAX_ROUNDS} rounds.`,
      );
    }
    condition = flow.isLeft ? ZERO : goesOn(round);
  };
  // Rounds that are sure to run need no record of what they write.
  while (condition === ONE && !mayBreak(loop.body)) advance();
  if (condition === ZERO) return;
  flow.enclose(["break"], () => {
    while (condition !== ZERO) {
      const before = flow.condition;
      flow.branch([{ when: design.logic.not(condition), run: () => void flow.jump("break") }]);
      advance();
      if (flow.condition !== before) openRounds++;
    }
  });
}
