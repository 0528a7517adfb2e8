/** Runs statements. */
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";
import { isUndefined } from "../netlist/words.js";
import { addressOf, contains, describeKind, walk } from "../slang/ast.js";
import type { Expression, Of, Statement } from "../slang/ast.js";
import { declareVariable, returnValue } from "./calls.js";
import { checkImmediate } from "./checks.js";
import { checkConcurrent } from "./concurrent.js";
import { conditionOf, isInside, timingError } from "./expressions.js";
import { executeLoop } from "./loops.js";
import { matches } from "./operators.js";
import { inScope, type Run } from "./run.js";

/** A `case` on more bits is not tested for covering all their values. */
const MAX_COVERED_BITS = 12;

const mayDisable = contains(({ kind }) => kind === "Disable");
const namesParameter = contains((node) => "symbol" in node && "constant" in node);

interface Choice {
  when: Bit;
  statement: Statement | undefined;
}

export function execute(run: Run, statement: Statement): void {
  const { design, flow } = run;
  const outer = design.mark;
  design.moveTo(design.markOf(statement) ?? outer);
  switch (statement.kind) {
    case "Empty":
      break;
    case "List":
      for (const each of statement.list) if (!flow.isLeft) run.execute(each);
      break;
    case "Block": {
      if (statement.blockKind !== "Sequential") throw design.unsupported("fork");
      const body = () => inScope(run, () => run.execute(statement.body));
      if (statement.block && mayDisable(statement.body))
        flow.enclose([addressOf(statement.block)], body);
      else body();
      break;
    }
    case "ExpressionStatement":
      run.value(statement.expr);
      break;
    case "VariableDeclaration":
      declareVariable(run, statement.symbol);
      break;
    case "Conditional":
      choose(run, statement.conditions, () => [
        { when: conditionOf(run, statement.conditions), statement: statement.ifTrue },
        { when: ONE, statement: statement.ifFalse },
      ]);
      break;
    case "Case":
      choose(run, [statement.expr, statement.items.map(({ expressions }) => expressions)], () =>
        itemsOf(run, statement),
      );
      break;
    case "ForLoop":
    case "RepeatLoop":
    case "WhileLoop":
    case "DoWhileLoop":
    case "ForeverLoop":
    case "ForeachLoop":
      executeLoop(run, statement);
      break;
    case "Break":
    case "Continue":
      flow.jump(statement.kind === "Break" ? "break" : "continue");
      break;
    case "Return":
      returnValue(run, statement.expr);
      break;
    case "Disable":
      if (!("symbol" in statement.target && flow.jump(addressOf(statement.target.symbol))))
        throw design.unsupported("disable of a block from outside it");
      break;
    case "ImmediateAssertion":
      checkImmediate(run, statement);
      break;
    case "ConcurrentAssertion":
      if (run.hasChecks) checkConcurrent(run, statement);
      break;
    case "Timed":
      throw timingError(run);
    default:
      throw design.unsupported(`a statement of the kind "${describeKind(statement)}"`);
  }
  design.moveTo(outer);
}

/** Runs the first statement whose condition holds. `tests` is the syntax of the conditions. */
function choose(run: Run, tests: unknown, evaluate: () => Choice[]): void {
  const { design } = run;
  let choices: Choice[] = [];
  run.guards.push(run.access.watch(() => (choices = evaluate())));
  const entered = new Set<Statement>();
  run.flow.branch(
    choices.map(({ when, statement }) => ({
      when,
      run() {
        if (statement === undefined) return;
        entered.add(statement);
        run.execute(statement);
      },
    })),
  );
  run.guards.pop();
  for (const { statement } of choices) {
    if (
      !run.hasChecks ||
      statement === undefined ||
      entered.has(statement) ||
      !hasProperty(statement) ||
      namesParameter(tests)
    )
      continue;
    walk(statement, (node) => {
      const mark = "attributes" in node ? design.markOf(node) : undefined;
      if (mark) design.unreachable.add(mark);
      return true;
    });
  }
}

const hasProperty = contains(({ kind }) => kind.endsWith("Assertion"));

/** `unique`, `priority`, `full_case` and `parallel_case` change nothing of what a `case` does. */
function itemsOf(
  run: Run,
  { expr, condition, items, defaultCase }: Of<Statement, "Case">,
): Choice[] {
  const { logic } = run.design;
  const subject = run.value(expr);
  const patterns: Bit[][] = [];
  const matchOf = (item: Expression) => {
    if (condition === "Inside") return isInside(run, subject, expr, item);
    const pattern = run.value(item);
    const match = matches(logic, subject, pattern, condition);
    const isPlain = (bit: Bit) =>
      bit <= ONE || (isUndefined(bit) && matches(logic, [ZERO], [bit], condition) === ONE);
    if (match !== ZERO && pattern.every(isPlain)) patterns.push(pattern);
    return match;
  };
  const choices = items.map(({ expressions, stmt }) => ({
    when: logic.or(...expressions.map(matchOf)),
    statement: stmt,
  }));
  // Where the items cover every value, the last needs no test, and no variable a latch.
  const last = choices.findLast(({ when }) => when !== ZERO);
  if (last && defaultCase === undefined && coversAll(subject, patterns)) last.when = ONE;
  return [...choices, { when: ONE, statement: defaultCase }];
}

function coversAll(subject: Bit[], patterns: Bit[][]): boolean {
  const open = subject.flatMap((bit, at) => (bit > ONE ? at : []));
  if (open.length > MAX_COVERED_BITS || subject.some(isUndefined)) return false;
  const isCovered = (rank: number, left: Bit[][]): boolean => {
    const at = open[rank];
    if (at === undefined || left.length === 0) return left.length > 0;
    return [ZERO, ONE].every((other) =>
      isCovered(
        rank + 1,
        left.filter((pattern) => pattern[at] !== other),
      ),
    );
  };
  return isCovered(0, patterns);
}
