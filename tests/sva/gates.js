/** A circuit with the methods of `Logic` that monitors use, and all of its runs on one word. */

export class Gates {
  /** A bit is twice the index of its node, plus one if it is negated. */
  nodes = [{ kind: "zero" }];

  constructor(zero, one) {
    if (zero !== 0 || one !== 1) throw new Error("The constants have changed.");
  }

  add(node) {
    return 2 * (this.nodes.push(node) - 1);
  }

  input(name) {
    return this.add({ kind: "input", name });
  }

  free() {
    return [this.add({ kind: "pick" })];
  }

  state(_, [initial]) {
    const node = { kind: "state", initial };
    return { value: [this.add(node)], feed: ([next]) => (node.next = next) };
  }

  not(bit) {
    return bit ^ 1;
  }

  and(...bits) {
    return bits.reduce((left, right) => {
      if (left === 0 || right === 0) return 0;
      return left === 1 || right === 1 ? left * right : this.add({ kind: "and", left, right });
    }, 1);
  }

  or(...bits) {
    return this.not(this.and(...bits.map(this.not)));
  }

  mux(select, [then], [otherwise]) {
    return [this.or(this.and(select, then), this.and(this.not(select), otherwise))];
  }
}

const MAX_GATE_VISITS = 500_000;

export class TooManyRuns extends Error {}

/**
 * The graph of all runs that keep `constraint`, in the order of their lengths. A vertex has its
 * `step`, the edge `via` which it is first reached, and `edges` with the values of `watched`.
 */
export function runsOf({ nodes }, word, watched, constraint = 1) {
  const cone = new Set([...watched, constraint].map((bit) => bit >> 1));
  for (const index of cone) {
    const { left, right, next } = nodes[index];
    for (const bit of [left, right, next]) if (bit !== undefined) cone.add(bit >> 1);
  }
  const order = [...cone].sort((a, b) => a - b);
  const registers = order.filter((index) => nodes[index].kind === "state");
  const outputs = [constraint, ...registers.map((index) => nodes[index].next), ...watched];

  // A value above 1 is unknown, and names a pick on which it depends.
  const values = new Int32Array(nodes.length);
  const read = (bit) => (values[bit >> 1] > 1 ? values[bit >> 1] : values[bit >> 1] ^ (bit & 1));
  const gates = order.filter((index) => nodes[index].kind === "and");
  const [lefts, rights] = ["left", "right"].map((side) => gates.map((index) => nodes[index][side]));
  let work = 0;
  function outcomes(found) {
    if ((work += gates.length) > MAX_GATE_VISITS) throw new TooManyRuns();
    for (let at = 0; at < gates.length; at++) {
      const left = read(lefts[at]);
      const right = read(rights[at]);
      values[gates[at]] = left === 0 || right === 0 ? 0 : Math.max(left, right);
    }
    if (read(constraint) === 0) return found;
    const open = outputs.find((bit) => read(bit) > 1);
    if (open === undefined) {
      found.push(outputs.slice(1).map(read));
      return found;
    }
    const unknown = read(open);
    for (const choice of [0, 1]) {
      values[unknown - 2] = choice;
      outcomes(found);
    }
    values[unknown - 2] = unknown;
    return found;
  }

  const sources = order.filter((index) => /input|pick/.test(nodes[index].kind));
  const vertices = new Map();
  const vertexOf = (step, state, via) => {
    const key = `${word.fold(step)} ${state.join("")}`;
    if (!vertices.has(key)) vertices.set(key, { step, state, via, edges: [] });
    return vertices.get(key);
  };
  vertexOf(
    0,
    registers.map((index) => nodes[index].initial),
  );
  for (const from of vertices.values()) {
    for (const index of sources) {
      const { kind, name } = nodes[index];
      values[index] = kind === "pick" ? index + 2 : word.at(from.step)[name];
    }
    registers.forEach((index, at) => (values[index] = from.state[at]));
    for (const results of outcomes([])) {
      const edge = { from, values: results.slice(registers.length) };
      edge.to = vertexOf(from.step + 1, results.slice(0, registers.length), edge);
      from.edges.push(edge);
    }
  }
  return [...vertices.values()];
}

/** An edge whose last watched bit is set, and which a run can take again and again. */
export function recurringEdge(vertices) {
  let kept = new Set(vertices);
  for (;;) {
    const marked = [...kept].flatMap(({ edges }) =>
      edges.filter(({ values, to }) => values.at(-1) === 1 && kept.has(to)),
    );
    const sources = new Map([...kept].map((vertex) => [vertex, []]));
    for (const { edges } of kept) for (const { from, to } of edges) sources.get(to)?.push(from);
    const reaching = new Set(marked.map(({ from }) => from));
    for (const vertex of reaching) for (const from of sources.get(vertex)) reaching.add(from);
    if (reaching.size === kept.size) return marked[0];
    kept = reaching;
  }
}

/** The most steps that any run takes, up to a limit. */
export function longestRun(vertices, limit) {
  let front = new Set(vertices.slice(0, 1));
  for (let steps = 0; steps < limit; steps++) {
    front = new Set([...front].flatMap(({ edges }) => edges.map(({ to }) => to)));
    if (front.size === 0) return steps;
  }
  return limit;
}
