/** A random statement as SystemVerilog, and as the tree that slang makes of that. */

function booleanText(test) {
  if (!Array.isArray(test)) return typeof test === "number" ? `1'b${test}` : test;
  const [operator, left, right] = [test[0], ...test.slice(1).map(booleanText)];
  return operator === "!" ? `(!${left})` : `(${left} ${operator} ${right})`;
}

const clockText = (clock) => `@(posedge clk${clock === 1 ? "" : ` iff ${clock}`})`;

const assignmentText = ([name, value]) => `${name} = ${booleanText(value)}`;

function text(node) {
  const { op, min, max } = node;
  const [left, right, body] = [node.left, node.right, node.body].map((part) => part && text(part));
  const test = node.test === undefined ? undefined : booleanText(node.test);
  const range = `${min}:${max === Infinity ? "$" : max}`;
  if (op === "boolean") return test;
  if (op === "sequence") return text(node.sequence);
  if (node.sequence) return `${op}(${text(node.sequence)})`;
  if (node.antecedent) return `(${text(node.antecedent)} ${op} ${body})`;
  if (op === "@") return `(${clockText(node.clock)} ${body})`;
  if (op === "##") return `(${left ?? ""} ##${min === max ? min : `[${range}]`} ${right})`;
  if (op.startsWith("[")) return `(${test ?? body}${op}${range}])`;
  if (op === "assign") return `(${body}, ${node.assignments.map(assignmentText).join(", ")})`;
  if (op === "throughout") return `(${test} throughout ${body})`;
  if (op === "first_match") return `first_match(${body})`;
  if (op === "if") return `(if (${test}) ${left}${right ? ` else ${right}` : ""})`;
  if (op.endsWith("_on")) return `(${op} (${test}) ${body})`;
  if (op.endsWith("nexttime")) return `(${op} [${min}] ${body})`;
  if (body) return `(${op} ${min === undefined || range === "0:$" ? "" : `[${range}] `}${body})`;
  return `(${left} ${op} ${right})`;
}

/** A named property, and the statement of this label that uses it. */
export function toSource({ property, clock, disable, initializers, isInitial }, role, label) {
  const declared = ["v", "w"].map((name) => {
    const initializer = initializers.find(([each]) => each === name);
    return `logic ${initializer ? assignmentText(initializer) : name};`;
  });
  const disabling = disable === undefined ? "" : `disable iff (${booleanText(disable)}) `;
  return [
    `property ${label}_spec; ${declared.join(" ")}`,
    `${clockText(clock)} ${disabling}${text(property)}; endproperty`,
    `${isInitial ? "initial " : ""}${label}: ${role} property (${label}_spec);`,
  ].join(" ");
}

const BINARY = {
  "|->": "OverlappedImplication",
  "|=>": "NonOverlappedImplication",
  "#-#": "OverlappedFollowedBy",
  "#=#": "NonOverlappedFollowedBy",
};
const REPETITIONS = { "[*": "Consecutive", "[->": "GoTo", "[=": "Nonconsecutive" };

const operatorName = (op) =>
  op.replace("nexttime", "next_time").replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase());

/** Expressions, clocks and match items stay as the generator made them. */
function tree(node) {
  const { op, min } = node;
  const [left, right, expr] = [node.left, node.right, node.body].map((part) => part && tree(part));
  const condition = { kind: "Boolean", test: node.test };
  const simple = { kind: "Simple", expr: condition };
  const bounds = { min, max: node.max === Infinity ? "$" : node.max };
  if (op === "boolean") return simple;
  if (op === "sequence") return tree(node.sequence);
  if (node.sequence) return { kind: "StrongWeak", strength: op, expr: tree(node.sequence) };
  if (node.antecedent)
    return { kind: "Binary", op: BINARY[op], left: tree(node.antecedent), right: expr };
  if (op === "@") return { kind: "Clocking", clocking: node.clock, expr };
  if (op === "##") {
    const first = left ? [{ sequence: left, min: 0, max: 0 }] : [];
    return { kind: "SequenceConcat", elements: [...first, { sequence: right, ...bounds }] };
  }
  if (op.startsWith("[")) {
    const repetition = { kind: REPETITIONS[op], ...bounds };
    return expr
      ? { kind: "SequenceWithMatch", expr, repetition, matchItems: [] }
      : { ...simple, repetition };
  }
  if (op === "assign") return { kind: "SequenceWithMatch", expr, matchItems: node.assignments };
  if (op === "throughout") return { kind: "Binary", op: "Throughout", left: simple, right: expr };
  if (op === "first_match") return { kind: "FirstMatch", seq: expr, matchItems: [] };
  if (op === "if") return { kind: "Conditional", condition, if: left, else: right };
  if (op.endsWith("_on")) {
    const action = op.includes("accept") ? "accept" : "reject";
    return { kind: "Abort", condition, expr, action, isSync: op.startsWith("sync") };
  }
  if (expr) return { kind: "Unary", op: operatorName(op), expr, ...bounds };
  return { kind: "Binary", op: operatorName(op), left, right };
}

export function toTree({ property, clock, disable, initializers }) {
  const condition = { kind: "Boolean", test: disable };
  const expr =
    disable === undefined
      ? tree(property)
      : { kind: "DisableIff", condition, expr: tree(property) };
  const localVars = initializers.map((initializer) => ({ initializer }));
  const body = { kind: "Clocking", clocking: clock, expr };
  return { kind: "Simple", expr: { kind: "AssertionInstance", body, localVars } };
}
