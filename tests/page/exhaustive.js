/** Tries every state and input of an ASCII AIGER model. It shares nothing with the page. */

/** @param {string} text */
function parse(text) {
  const [header = "", ...lines] = text.split("\n");
  const counts = header.split(" ").slice(2).map(Number);
  const take = (/** @type {number} */ section) =>
    lines.splice(0, counts[section] ?? 0).map((line) => line.split(" ").map(Number));
  const [inputs, latches, outputs, bads, constraints, gates] = [0, 1, 2, 4, 5, 3].map(take);
  return { inputs, latches, bads: bads.length > 0 ? bads : outputs, constraints, gates };
}

/**
 * A state is named by its latches' values, the first on the left.
 * @param {string} text
 * @param {number} property
 */
export function explore(text, property) {
  const { inputs, latches, bads, constraints, gates } = parse(text);
  const wordsOf = ({ length }) =>
    Array.from({ length: 2 ** length }, (_, word) => (2 ** length + word).toString(2).slice(1));

  const moves = wordsOf(latches).flatMap((from) =>
    wordsOf(inputs).flatMap((choice) => {
      const values = new Map([[0, 0]]);
      [...latches, ...inputs].forEach(([own], at) => values.set(own, Number((from + choice)[at])));
      const read = (literal) => values.get(literal & ~1) ^ (literal & 1);
      for (const [own, left, right] of gates) values.set(own, read(left) & read(right));
      if (!constraints.every(([literal]) => read(literal))) return [];
      return {
        from,
        to: latches.map(([, next]) => read(next)).join(""),
        bad: read(bads[property][0]) === 1,
        first: latches.every(([own, , reset = 0]) => read(own) === read(reset)),
      };
    }),
  );
  const sources = (chosen) => new Set(chosen.map(({ from }) => from));
  const allowed = sources(moves);
  const onward = moves.filter(({ to }) => allowed.has(to));

  /** The fewest steps to each reachable state. */
  const distance = new Map([...sources(moves.filter(({ first }) => first))].map((one) => [one, 0]));
  let taken = onward.filter(({ first }) => first);
  for (let steps = 1; steps <= allowed.size + 1; steps++) {
    const reached = new Set(taken.map(({ to }) => to));
    for (const state of reached) if (!distance.has(state)) distance.set(state, steps);
    taken = onward.filter(({ from }) => reached.has(from));
  }

  const bad = sources(moves.filter((move) => move.bad));
  return {
    states: wordsOf(latches),
    allowed,
    distance,
    bad,
    good: new Set([...allowed].filter((state) => !bad.has(state))),
    transitions: new Set(onward.map(({ from, to }) => `${from} ${to}`)),
    meets: (/** @type {string} */ state, /** @type {number[]} */ clause) =>
      clause.some(
        (literal) =>
          literal === 1 ||
          Number(state[latches.findIndex(([own]) => own === (literal & ~1))]) !== literal % 2,
      ),
  };
}
