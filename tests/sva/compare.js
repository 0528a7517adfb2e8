/** Compares the monitors of a random statement with the interpreter, on all runs of the monitors. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { interpret, Word } from "./annex-f.js";
import { namesIn } from "./expressions.js";
import { Gates, longestRun, recurringEdge, runsOf, TooManyRuns } from "./gates.js";
import { INPUTS } from "./generate.js";
import { toSource, toTree } from "./print.js";

/** The package does not export the monitors, so they are compiled here. */
const sva = await (async () => {
  const modules = [
    "lower-property",
    "monitor",
    "refusal",
    "sequence",
    "trail",
    "../netlist/netlist",
  ];
  const contents = modules.map((name) => `export * from "./${name}.ts";`).join("");
  const resolveDir = fileURLToPath(new URL("../../pkg/src/verilog/sva", import.meta.url));
  const options = { stdin: { contents, resolveDir }, bundle: true, format: "esm", write: false };
  const [{ text }] = buildSync(options).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
})();

/** The interpreter's horizons. It tries the next one before it reports a difference. */
const HORIZONS = [28, 90];
/** How far finite runs are followed where no failure ends them. */
const STEPS = 10;

function leavesOn(logic) {
  const inputs = Object.fromEntries(INPUTS.map((name) => [name, logic.input(name)]));
  const locals = { v: { name: "v", width: 1 }, w: { name: "w", width: 1 } };
  const build = (test, values) => {
    if (!Array.isArray(test)) return inputs[test] ?? values?.get(locals[test])?.[0] ?? test;
    const [left, right] = test.slice(1).map((operand) => build(operand, values));
    if (test[0] === "!") return logic.not(left);
    return test[0] === "&&" ? logic.and(left, right) : logic.mux(left, [right ^ 1], [right])[0];
  };
  const readsOf = (test) => namesIn(test).flatMap((name) => locals[name] ?? []);
  const atoms = new Map([["0", sva.FALSE]]);
  const testOf = (test) => {
    if (test === 1 || test[0] === "!") return sva.invert(testOf(test === 1 ? 0 : test[1]));
    const key = JSON.stringify(test);
    if (!atoms.has(key))
      atoms.set(key, { reads: readsOf(test), evaluate: (values) => build(test, values) });
    return { atom: atoms.get(key), isNegated: false };
  };
  const assignment = ([name, value]) => ({
    target: locals[name],
    reads: readsOf(value),
    evaluate: (values) => [build(value, values)],
  });
  const clocks = new Map(
    [1, "p", "q"].map((name) => [name, { name, tick: build(name), isGated: name !== 1 }]),
  );
  return {
    clock: (name) => clocks.get(name),
    test: ({ test }) => testOf(test),
    sampled: ({ test }) => build(test),
    declare() {},
    initializers: ({ localVars }) => localVars.map(({ initializer }) => assignment(initializer)),
    matchItems: (items) => items.map(assignment),
  };
}

function buildMonitor(statement, role) {
  const logic = new Gates(sva.ZERO, sva.ONE);
  const leaves = leavesOn(logic);
  const lowered = sva.lowerSpecification(toTree(statement), role, undefined, leaves, logic);
  const disabled = lowered.disable ? leaves.sampled(lowered.disable) : 0;
  const clock = sva.leadingClock(lowered.holds);
  const first = logic.state("first", [1]);
  first.feed([0]);
  const attempts = statement.isInitial
    ? { asked: first.value[0], aligned: undefined, disabled }
    : { asked: clock.tick, aligned: clock, disabled };
  const method = { assert: "failure", assume: "demand", cover: "success" }[role];
  return { logic, monitor: new sva.Monitor(logic, lowered, attempts)[method]() };
}

function startOf(search, lastEdge) {
  const rows = [];
  for (let edge = lastEdge; edge; edge = edge.from.via) rows.unshift(edge.values);
  return sva.traceBack(search.forks, search.end, rows.length - 1, (bit, step) => rows[step][bit]);
}

/** What the monitor says of a word, and a function that asserts the same of the interpreter. */
function judgeSearch({ logic, monitor }, word) {
  const isCover = "found" in monitor;
  const { finite, endless } = isCover ? { finite: monitor } : monitor;
  const edges = finite ? runsOf(logic, word, finite.word).flatMap((vertex) => vertex.edges) : [];
  const first = edges.find(({ values }) => values.at(-1) === 1);
  if (first) {
    const [{ step }, start] = [first.from, startOf(finite, first)];
    const confirm = (meaning, same) => {
      assert.ok(!meaning.isFound(same, step), `it is found before step ${step}`);
      assert.ok(meaning.isFoundFrom(start, same, step + 1), `not from ${start} in step ${step}`);
    };
    return { outcome: "finite", confirm };
  }
  if (isCover) {
    // A cover is not met by a clock that stops.
    const confirm = (meaning, same) => assert.ok(!meaning.isFound(same, 2 * STEPS), "it is met");
    return { outcome: "none", confirm };
  }
  // The only clock here that is not gated never stops.
  const canLinger = endless && !endless.needsStoppedClock;
  const recurs = Boolean(canLinger && recurringEdge(runsOf(logic, word, endless.word)));
  const confirm = (meaning, same) => {
    assert.equal(meaning.isFound(same), recurs, "on the endless run");
    if (recurs) assert.ok(!meaning.isFound(same, STEPS), "a finite run shows it");
  };
  return { outcome: recurs ? "endless" : "none", confirm };
}

function judgeAssumption({ logic, monitor }, word) {
  const fairness = monitor.needsStoppedClock ? 1 : monitor.fairness;
  const runs = runsOf(logic, word, [fairness], monitor.constraint);
  const steps = longestRun(runs, STEPS);
  const isMet = recurringEdge(runs) !== undefined;
  const confirm = (meaning, same) => {
    assert.equal(!meaning.isFound(same), isMet, "on the endless run");
    if (!isMet) assert.ok(!meaning.isFound(same, steps), `${steps} steps are allowed`);
    if (steps < STEPS) assert.ok(meaning.isFound(same, steps + 1), `step ${steps} is barred`);
  };
  return { outcome: isMet ? "none" : steps < STEPS ? "finite" : "endless", confirm };
}

/** Throws where they differ. Gives what became of each lasso, for the statistics. */
export function compare(statement, role, lassos) {
  let built;
  try {
    built = buildMonitor(statement, role);
  } catch (error) {
    if (error instanceof sva.Refusal)
      return [`refused: ${error.message.replace(/\b([vw]|\d+)\b/g, "_")}`];
    throw error;
  }
  const meaning = interpret(statement, role);
  return lassos.map(({ letters, loopStart }) => {
    const words = HORIZONS.map((horizon) => new Word(letters, loopStart, horizon));
    try {
      const { outcome, confirm } = (role === "assume" ? judgeAssumption : judgeSearch)(
        built,
        words[0],
      );
      try {
        confirm(meaning, words[0]);
      } catch {
        confirm(meaning, words[1]);
      }
      return outcome;
    } catch (error) {
      if (error instanceof TooManyRuns) return "too many runs";
      const rows = INPUTS.map(
        (name) => `${name} ${letters.map((letter) => letter[name]).join("")}`,
      );
      const place = `${toSource(statement, role, "x")}\n${rows.join(", ")}, loop from ${loopStart}`;
      throw new Error(`${error.message}\n${place}`, { cause: error });
    }
  });
}

export function isRefused(statement, role) {
  return compare(statement, role, []).length > 0;
}
