/** A Boolean of the random tests is 0, 1, a name, or an operator followed by its operands. */

export function evaluate(expression, read) {
  if (typeof expression === "number") return expression;
  if (typeof expression === "string") return read(expression);
  const [left, right] = expression.slice(1).map((operand) => evaluate(operand, read));
  return { "!": 1 - left, "&&": left & right, "^": left ^ right }[expression[0]];
}

export function namesIn(expression) {
  if (Array.isArray(expression)) return expression.slice(1).flatMap(namesIn);
  return typeof expression === "string" ? [expression] : [];
}

/** The local variables that a sequence assigns. */
export function assignedIn(node) {
  const own = (node.assignments ?? []).map(([name]) => name);
  return [...own, ...[node.left, node.right, node.body].filter(Boolean).flatMap(assignedIn)];
}
