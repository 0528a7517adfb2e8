/** Seeded random circuits against explicit-state search. CIRCUITS=10000 makes a longer hunt. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "kstep";
import { randomCircuit, shortestTraces } from "./circuits.js";

const CIRCUITS = Number(process.env.CIRCUITS ?? 300);

const CONFIGURATIONS = [
  { workers: 0 },
  { workers: 1 },
  { workers: 3 },
  { workers: 3, shortest: true },
  { workers: 2, checkDepth: true, maxDepth: 6 },
  { workers: 3, engine: "ic3", tuning: { simplify: false } },
  { workers: 3, engine: "paper" },
  { workers: 3, engine: "bmc", maxDepth: 6 },
  { workers: 3, engine: "induction", maxDepth: 6 },
];

for (const [number, options] of CONFIGURATIONS.entries()) {
  test(`random circuits with ${JSON.stringify(options)}`, async () => {
    const seen = new Set();
    // A check on several workers takes ten times as long, most of it in starting them.
    const count = options.workers > 1 ? CIRCUITS / 3 : CIRCUITS;
    for (let seed = number * CIRCUITS; seed < number * CIRCUITS + count; seed++) {
      const circuit = randomCircuit(seed);
      const context = `seed ${seed}:\n${circuit}`;
      const { properties, warnings } = await check(circuit.toString(), { ...options, seed }).catch(
        (error) => assert.fail(`${error.message}, ${context}`),
      );
      assert.deepEqual(
        warnings.filter(({ code }) => code === "worker-failed"),
        [],
        context,
      );
      for (const [at, shortest] of shortestTraces(circuit).entries()) {
        assertAgrees(properties[at], shortest, options, `b${at} of ${context}`);
        seen.add(properties[at].verdict);
      }
    }
    assert.ok(seen.has("unsafe") && seen.size > 1, "the circuits are too alike");
  });
}

function assertAgrees({ verdict, trace, reason, safeDepth }, shortest, options, context) {
  if (verdict === "unknown") {
    assert.deepEqual([reason, safeDepth], ["max-depth", options.maxDepth], context);
    assert.ok(safeDepth < shortest, context);
    return;
  }
  assert.equal(verdict, shortest === Infinity ? "safe" : "unsafe", context);
  if (trace?.shortest || (trace && options.shortest))
    assert.equal(trace.steps.length, shortest, context);
}
