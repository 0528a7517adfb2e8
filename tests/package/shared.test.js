/** Evidence that properties share is kept once, and reads as if each had its own. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { check, packResult, toCertificate, toWitness, unpackResult, verify } from "kstep";
import { ownFailures, randomCircuit, ring } from "./circuits.js";
import { kstepError, runCommand, temporaryFolder } from "./support.js";

/** Both are large enough for their evidence to be spelled out only when it is read. */
const [FAILING, HOLDING] = [ownFailures(800), ring(300)];

const run = (model, options) => check(model, { workers: 1, ...options });
const throughJson = (value) => JSON.parse(JSON.stringify(value));

function freeze(value) {
  if (typeof value === "object") Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

for (const [name, copy] of Object.entries({
  "as it is": (result) => result,
  "after JSON.stringify": throughJson,
  "after structuredClone": structuredClone,
  "when frozen": freeze,
  "after packing": (result) => unpackResult(throughJson(packResult(result))),
})) {
  test(`a result gives its steps and clauses ${name}`, async () => {
    const failing = copy(await run(FAILING));
    for (const { index, trace } of failing.properties) {
      assert.equal(trace.steps.at(-1).length, failing.signals.length);
      assert.equal(trace.steps.at(-1)[2 * 800 + index], "1");
      assert.equal(trace.dontCare.at(-2)[index], "0");
    }
    assert.equal((await verify(FAILING, toWitness(failing, 799))).valid, true);
    const holding = copy(await run(HOLDING));
    const { clauses, properties } = holding.properties[299].proof;
    assert.ok(Array.isArray(clauses) && properties.length === 300);
    assert.equal((await verify(HOLDING, await toCertificate(HOLDING, holding))).valid, true);
  });
}

test("evidence that its owner has changed is used and stored as changed", async () => {
  const result = await run(FAILING);
  result.properties[0].trace.steps = result.properties[0].trace.steps.slice(0, 1);
  result.properties[1].trace.steps.length = 1;
  result.properties[2].trace.steps = ["0"];
  const { properties } = unpackResult(throughJson(packResult(result)));
  assert.deepEqual(
    properties.slice(0, 3).map(({ trace }) => trace.steps.length),
    [1, 1, 1],
  );
  assert.equal((await verify(FAILING, toWitness(result, 1))).valid, false);
  assert.equal((await verify(FAILING, toWitness(result, 3))).valid, true);
});

test("packing loses nothing", async () => {
  const cases = [[FAILING], [HOLDING], [ring(400, 40), { engine: "induction", maxDepth: 4 }]];
  for (let seed = 0; seed < 30; seed++) cases.push([randomCircuit(seed).toString()]);
  for (const [model, options] of cases) {
    const result = await run(model, options);
    const back = unpackResult(throughJson(packResult(result)));
    assert.deepEqual(throughJson(back), throughJson(result));
    assert.equal(unpackResult(result), result);
  }
});

test("a packed result grows with the number of properties, not with its square", async () => {
  for (const make of [ownFailures, ring]) {
    const size = async (count) => JSON.stringify(packResult(await run(make(count)))).length;
    // The square would give 16. How many traces simulation needs varies twofold with its seed.
    assert.ok((await size(4000)) < 8 * (await size(1000)), make.name);
  }
});

test("a packed result that is damaged, or of a later version, is refused", async () => {
  const [failing, holding] = [packResult(await run(FAILING)), packResult(await run(HOLDING))];
  for (const stored of [
    null,
    {},
    { ...failing, version: 3 },
    { ...failing, traces: [] },
    { ...failing, traces: failing.traces.map((trace) => ({ ...trace, steps: ["x"] })) },
    { ...failing, traces: failing.traces.map((trace) => ({ ...trace, steps: [] })) },
    { ...holding, proofs: [] },
  ]) {
    assert.throws(() => unpackResult(stored), kstepError("bad-option"));
    if (stored) await assert.rejects(run(FAILING, { hints: stored }), kstepError("bad-hints"));
  }
});

test("--json writes what JSON.stringify would, and --packed the compact form", async () => {
  for (const input of [FAILING, HOLDING]) {
    const print = (...flags) => {
      const args = ["-", "--workers", "1", "--json", ...flags];
      return JSON.parse(runCommand(args, { input, maxBuffer: Infinity }).stdout);
    };
    const { properties } = throughJson(await run(input));
    assert.deepEqual(print().properties, properties);
    const packed = print("--packed");
    assert.equal(packed.version, 2);
    assert.deepEqual(throughJson(unpackResult(packed)).properties, properties);
  }
});

test("--certificate writes one file for the whole model, and one for each property", async (context) => {
  const cwd = temporaryFolder(context);
  assert.equal(runCommand(["-", "--certificate", "c.aig"], { cwd, input: ring(2) }).status, 0);
  assert.deepEqual(readdirSync(cwd).sort(), ["c.aig", "c.b0.aig", "c.b1.aig"]);
  for (const [file, property] of [["c.aig"], ["c.b0.aig", 0], ["c.b1.aig", 1]]) {
    assert.equal((await verify(ring(2), readFileSync(join(cwd, file)), { property })).valid, true);
  }
});
