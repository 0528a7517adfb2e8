/** Circuits made for the tests, and an explicit-state search that shares nothing with kstep. */

/** Declare all inputs and latches before the first gate. */
class Circuit {
  inputs = [];
  latches = [];
  gates = [];
  bads = [];
  constraints = [];
  #variables = 0;

  #fresh() {
    return 2 * ++this.#variables;
  }

  input() {
    this.inputs.push(this.#fresh());
    return this.inputs.at(-1);
  }

  latch() {
    this.latches.push({ literal: this.#fresh(), next: 0, reset: 0 });
    return this.latches.at(-1);
  }

  and(left, right) {
    this.gates.push([this.#fresh(), left, right]);
    return this.gates.at(-1)[0];
  }

  xor(left, right) {
    return this.and(this.and(left, right) ^ 1, this.and(left ^ 1, right ^ 1) ^ 1);
  }

  choose(condition, then, otherwise) {
    return this.and(this.and(condition, then) ^ 1, this.and(condition ^ 1, otherwise) ^ 1) ^ 1;
  }

  /** Makes the latches count up in each step where `enable` holds. */
  count(latches, enable) {
    let carry = enable;
    for (const latch of latches) {
      latch.next = this.xor(latch.literal, carry);
      carry = this.and(latch.literal, carry);
    }
  }

  all(latches) {
    return latches.reduce((all, { literal }) => this.and(all, literal), 1);
  }

  toString() {
    const { inputs, latches, gates, bads, constraints } = this;
    const counts = [inputs, latches, [], gates, bads, constraints].map(({ length }) => length);
    return [
      `aag ${this.#variables} ${counts.join(" ")}`,
      ...inputs,
      ...latches.map(({ literal, next, reset }) => `${literal} ${next} ${reset}`),
      ...bads,
      ...constraints,
      ...gates.map((gate) => gate.join(" ")),
      "",
    ].join("\n");
  }
}

const times = (count, make) => Array.from({ length: count }, make);

/**
 * b0 fails once a counter is full, which with 48 bits no engine ever finds or rules out. b1 is
 * safe, and b2 fails in step 1.
 */
export function counter(bits = 48) {
  const circuit = new Circuit();
  const enable = circuit.input();
  const latches = times(bits, () => circuit.latch());
  const [stuck, started] = [circuit.latch(), circuit.latch()];
  circuit.count(latches, enable);
  stuck.next = circuit.and(stuck.literal, enable);
  started.next = 1;
  circuit.bads.push(circuit.all(latches), stuck.literal, started.literal);
  return circuit.toString();
}

/**
 * Two queues, whose pointers and counts change places. Each property says that one queue's count
 * is the difference of its pointers. They are inductive together, and neither is alone.
 */
export function mutual(bits = 8) {
  const circuit = new Circuit();
  const [swap, push] = times(2, () => circuit.input());
  const queues = times(2, () => times(3, () => times(bits, () => circuit.latch())));
  const literals = (word) => word.map(({ literal }) => literal);
  const [[written, , count], other] = queues;
  circuit.count(written, push);
  circuit.count(count, push);
  for (const latch of [...queues[0][1], ...other.flat()]) latch.next = latch.literal;
  const all = queues.flat(2);
  all.forEach((latch, at) => {
    latch.next = circuit.choose(swap, all.at(at - 3 * bits).literal, latch.next);
  });
  // Any start will do in which the read pointer is the write pointer.
  for (const [written, read] of queues) {
    written.forEach((latch, at) => (latch.reset = read[at].reset = latch.literal));
  }
  circuit.bads = queues.map((queue) => {
    const [written, read, count] = queue.map(literals);
    let [carry, agrees] = [0, 1];
    read.forEach((bit, at) => {
      const differ = circuit.xor(bit, count[at]);
      agrees = circuit.and(agrees, circuit.xor(circuit.xor(differ, carry), written[at]) ^ 1);
      carry = circuit.choose(differ, carry, bit);
    });
    return agrees ^ 1;
  });
  return circuit.toString();
}

/**
 * A ring of latches that start at 0, each of them a bad state. With `leakBits`, a counter of that
 * width puts a 1 in once it is full.
 */
export function ring(size, leakBits) {
  const circuit = new Circuit();
  const keep = circuit.input();
  const latches = times(size, () => circuit.latch());
  const clock = times(leakBits ?? 0, () => circuit.latch());
  circuit.count(clock, 1);
  latches.forEach((latch, at) => (latch.next = circuit.and(latches.at(at - 1).literal, keep)));
  if (leakBits) latches[0].next = circuit.choose(circuit.all(clock), 1, latches[0].next);
  circuit.bads = latches.map(({ literal }) => literal);
  return circuit.toString();
}

/** Each latch copies an input of its own, and is a bad state. */
export function ownFailures(count) {
  const circuit = new Circuit();
  for (const input of times(count, () => circuit.input())) {
    circuit.bads.push(Object.assign(circuit.latch(), { next: input }).literal);
  }
  return circuit.toString();
}

/** Each step of its unrolling is large and easy, so BMC fills any memory within seconds. */
export function memoryHog(width = 4000) {
  const circuit = new Circuit();
  const inputs = times(width, () => circuit.input());
  const mixed = times(width, () => circuit.latch());
  const [never, alsoNever] = [circuit.latch(), circuit.latch()];
  mixed.forEach((latch, at) => {
    latch.next = circuit.xor(mixed.at(at - 1).literal, circuit.and(latch.literal ^ 1, inputs[at]));
  });
  // Both become one function of the mixed latches, and its inverse: never true together.
  never.next = circuit.all(mixed);
  alsoNever.next = circuit.and(mixed[0].literal ^ 1, inputs[0]);
  circuit.bads.push(circuit.and(never.literal, alsoNever.literal));
  return circuit.toString();
}

/** With constraints, several properties and every kind of reset. */
export function randomCircuit(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const circuit = new Circuit();
  const inputs = times(below(4), () => circuit.input());
  const latches = times(1 + below(7), () => circuit.latch());
  const literals = [0, ...inputs, ...latches.map(({ literal }) => literal)];
  const pick = (from) => from[below(from.length)] ^ below(2);
  for (let gates = below(25); gates > 0; gates--) {
    const [left, right] = [pick(literals), pick(literals)];
    literals.push(below(3) === 0 ? circuit.xor(left, right) : circuit.and(left, right));
  }
  for (const latch of latches) {
    const earlier = literals.filter((literal) => literal < latch.literal);
    latch.reset = [0, 0, 0, 1, latch.literal, pick(earlier)][below(6)];
    latch.next = pick(literals);
  }
  // Random logic alone seldom needs more than a few steps to fail.
  if (below(2) === 0) circuit.count(latches.slice(0, 4), pick(literals));
  const stateLiterals = latches.map(({ literal }) => literal);
  const cube = () =>
    times(below(5), () => pick(stateLiterals)).reduce(
      (all, one) => circuit.and(all, one),
      pick(literals),
    );
  circuit.bads = times(1 + below(4), cube);
  circuit.constraints = times(below(3), () => circuit.and(pick(literals), pick(literals)) ^ 1);
  return circuit;
}

/** For each property, the number of steps in a shortest trace, or Infinity if it is safe. */
export function shortestTraces({ inputs, latches, gates, bads, constraints }) {
  const shortest = bads.map(() => Infinity);
  const values = [0];
  const read = (literal) => values[literal >> 1] ^ (literal & 1);
  const seen = new Set();
  let frontier = times(2 ** latches.length, (_, state) => state);
  for (let steps = 1; frontier.length > 0; steps++) {
    const successors = [];
    for (const state of frontier) {
      for (let choice = 0; choice < 2 ** inputs.length; choice++) {
        inputs.forEach((literal, bit) => (values[literal >> 1] = (choice >> bit) & 1));
        latches.forEach(({ literal }, bit) => (values[literal >> 1] = (state >> bit) & 1));
        for (const [gate, left, right] of gates) values[gate >> 1] = read(left) & read(right);
        if (steps === 1 && latches.some(({ literal, reset }) => read(literal) !== read(reset)))
          continue;
        if (!constraints.every(read)) continue;
        bads.forEach((bad, at) => {
          if (read(bad)) shortest[at] = Math.min(shortest[at], steps);
        });
        const successor = latches.reduce((bits, { next }, bit) => bits | (read(next) << bit), 0);
        if (!seen.has(successor)) successors.push(successor);
        seen.add(successor);
      }
    }
    frontier = successors;
  }
  return shortest;
}
