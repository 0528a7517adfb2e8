/**
 * A block of Python in an .sby file, read and never run: assignments, `if` and `output`. All of a
 * block is parsed first, so what is refused does not depend on the task.
 */
import { refusal, type Line } from "./lines.js";
import { isTrue, Parser, tokensOf, type Expression, type Variables } from "./python-expression.js";

type Action = (variables: Variables, output: Line[]) => void;

interface Statement {
  place: Line;
  indent: string;
  parser: Parser;
}

const MAX_INDENT = 200;

/** The lines that the block puts out for a task. */
export function expandPython(block: readonly Line[], task: string, tags: Set<string>): Line[] {
  // Reversed, so that the next statement is popped.
  const pending = joinStatements(block).reverse();
  const action = readSuite(pending, "");
  const output: Line[] = [];
  const variables: Variables = new Map();
  action(variables.set("task", task).set("tags", [...tags]), output);
  return output;
}

/** A statement goes on over a backslash and inside parentheses. */
function joinStatements(block: readonly Line[]): Statement[] {
  const statements: Statement[] = [];
  let open: { place: Line; tokens: string[]; depth: number } | undefined;
  for (const line of block) {
    open ??= { place: line, tokens: [], depth: 0 };
    for (const token of tokensOf(line.text)) {
      open.tokens.push(token);
      open.depth += Number(token === "(") - Number(token === ")");
    }
    if (open.tokens.at(-1) === "\\") open.tokens.pop();
    else if (open.depth <= 0) {
      const { place, tokens } = open;
      const indent = place.text.slice(0, place.text.length - place.text.trimStart().length);
      if (tokens.length > 0) statements.push({ place, indent, parser: new Parser(tokens, place) });
      open = undefined;
    }
  }
  if (open) throw refusal(open.place, "This statement has no end.");
  return statements;
}

function inTurn(actions: readonly Action[]): Action {
  return (variables, output) => {
    for (const action of actions) action(variables, output);
  };
}

function readSuite(pending: Statement[], indent: string): Action {
  const actions: Action[] = [];
  for (let next = pending.at(-1); next?.indent.startsWith(indent); next = pending.at(-1)) {
    if (next.indent !== indent) throw refusal(next.place, "This line is wrongly indented.");
    pending.pop();
    actions.push(next.parser.accept("if") ? readBranches(next, pending) : readSimple(next));
  }
  return inTurn(actions);
}

function readBranches(first: Statement, pending: Statement[]): Action {
  const branches: [Expression, Action][] = [[first.parser.expression(), readBody(first, pending)]];
  for (let next = pending.at(-1); next?.indent === first.indent; next = pending.at(-1)) {
    const isLast = next.parser.accept("else");
    if (!isLast && !next.parser.accept("elif")) break;
    pending.pop();
    branches.push([isLast ? () => true : next.parser.expression(), readBody(next, pending)]);
    if (isLast) break;
  }
  return (variables, output) =>
    branches.find(([condition]) => isTrue(condition(variables)))?.[1](variables, output);
}

function readBody(head: Statement, pending: Statement[]): Action {
  head.parser.expect(":");
  if (!head.parser.isDone) return readSimple(head);
  const indent = pending.at(-1)?.indent ?? "";
  if (indent === head.indent || !indent.startsWith(head.indent) || indent.length > MAX_INDENT)
    throw refusal(head.place, "The lines after this one are wrongly indented.");
  return readSuite(pending, indent);
}

function readSimple(statement: Statement): Action {
  const { parser } = statement;
  const actions: Action[] = [];
  while (!parser.isDone) {
    if (!parser.accept("pass")) actions.push(readAction(statement));
    if (!parser.accept(";")) break;
  }
  if (!parser.isDone) throw parser.unsupported();
  return inTurn(actions);
}

function readAction({ parser, place }: Statement): Action {
  if (parser.accept("output", "(")) {
    const argument = parser.expression();
    parser.expect(")");
    return (variables, output) => {
      const value = argument(variables);
      if (typeof value !== "string") throw refusal(place, "output() takes a string.");
      for (const text of value.split("\n")) output.push({ ...place, text });
    };
  }
  const name = parser.name();
  const isSum = parser.accept("+=");
  if (!isSum && !parser.accept("=")) throw parser.unsupported(`this use of "${name}"`);
  const value = isSum
    ? parser.sum(parser.variable(name), parser.expression())
    : parser.expression();
  return (variables) => variables.set(name, value(variables));
}
