/** Runs BTOR2 step by step. It shares no code with kstep. */

/** `free(width)` gives a value for each input without one, and each state without an initial one. */
export function interpret(text, free) {
  const sorts = new Map();
  const [nodes, names, inits, nexts] = [new Map(), new Map(), new Map(), new Map()];
  for (const line of text.split("\n").filter(Boolean)) {
    const [id, operator, ...rest] = line.split(" ;")[0].split(" ");
    if (operator === "sort")
      sorts.set(
        id,
        rest[0] === "array" ? { ...sorts.get(rest[2]), isArray: true } : { width: Number(rest[1]) },
      );
    else if (operator === "init") inits.set(rest[1], rest[2]);
    else if (operator === "next") nexts.set(rest[1], rest[2]);
    else if (operator === "output") names.set(rest[1], rest[0]);
    else if (sorts.has(rest[0]) && !["bad", "constraint"].includes(operator)) {
      nodes.set(id, { operator, ...sorts.get(rest[0]), operands: rest.slice(1) });
      const name = rest[{ input: 1, state: 1, uext: 3 }[operator]];
      if (name) names.set(name, id);
    }
  }

  let states;
  /** Takes the inputs by name, and gives a function from a name to its bits. */
  return (inputs) => {
    const values = new Map();
    const valueOf = (id) => {
      if (!values.has(id)) {
        const node = nodes.get(id);
        const value = evaluate(id, node);
        values.set(id, node.isArray ? value : BigInt.asUintN(node.width, BigInt(value)));
      }
      return values.get(id);
    };
    const start = (id, { width, isArray }) => {
      const value = inits.has(id) ? valueOf(inits.get(id)) : undefined;
      if (!isArray || typeof value === "function") return value ?? free(width);
      const words = new Map();
      return (index) => words.get(index) ?? words.set(index, value ?? free(width)).get(index);
    };
    const evaluate = (id, node) => {
      const { operator, width, operands } = node;
      if (operator === "const") return BigInt(`0b${operands[0]}`);
      if (operator === "input") return inputs[operands[0]] ?? free(width);
      if (operator === "state") return states?.get(id) ?? start(id, node);
      const operand = (at) => valueOf(operands[at]);
      const widthOf = (at) => nodes.get(operands[at]).width;
      const signed = (at) => BigInt.asIntN(widthOf(at), operand(at));
      return apply(operator, { operand, signed, widthOf, width, operands });
    };
    for (const id of nodes.keys()) valueOf(id);
    states = new Map([...nexts].map(([state, next]) => [state, valueOf(next)]));
    return (name) =>
      values
        .get(names.get(name))
        .toString(2)
        .padStart(nodes.get(names.get(name)).width, "0");
  };
}

function apply(operator, { operand, signed, widthOf, width, operands }) {
  const a = operand(0);
  const amount = () => (operand(1) > width ? BigInt(width) : operand(1));
  const operators = {
    not: () => ~a,
    and: () => a & operand(1),
    or: () => a | operand(1),
    xor: () => a ^ operand(1),
    add: () => a + operand(1),
    sub: () => a - operand(1),
    mul: () => a * operand(1),
    // The model never uses what a division by zero gives.
    udiv: () => a / (operand(1) || 1n),
    urem: () => a % (operand(1) || 1n),
    sdiv: () => signed(0) / (signed(1) || 1n),
    srem: () => signed(0) % (signed(1) || 1n),
    sll: () => a << amount(),
    srl: () => a >> amount(),
    sra: () => signed(0) >> amount(),
    eq: () => a === operand(1),
    ult: () => a < operand(1),
    slt: () => signed(0) < signed(1),
    redand: () => signed(0) === -1n,
    redor: () => a !== 0n,
    redxor: () => a.toString(2).replaceAll("0", "").length % 2,
    ite: () => operand(a ? 1 : 2),
    slice: () => a >> BigInt(operands[2]),
    uext: () => a,
    sext: () => signed(0),
    concat: () => (a << BigInt(widthOf(1))) | operand(1),
    read: () => a(operand(1)),
    write() {
      const [index, word] = [operand(1), operand(2)];
      return (asked) => (asked === index ? word : a(asked));
    },
  };
  return operators[operator]();
}
