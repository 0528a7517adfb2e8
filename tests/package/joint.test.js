/** Properties that are proved together, each of which keeps its own verdict. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { check, packResult, toCertificate, verify } from "kstep";
import { counter, mutual, randomCircuit, ring, shortestTraces } from "./circuits.js";
import { kstepError, verdictsOf } from "./support.js";

/** The values of the bad states in each step of a path. */
const badValues = ({ signals }, { steps }) =>
  steps.map((row) => [...row].filter((_, column) => signals[column].kind === "bad").join(""));

test("properties that are inductive only together are proved together", async () => {
  const alone = await check(mutual(), {
    engine: "induction",
    maxDepth: 2,
    tuning: { joint: false },
  });
  assert.deepEqual(verdictsOf(alone), ["unknown", "unknown"]);
  for (const engine of ["auto", "induction", "ic3"]) {
    const { properties } = await check(mutual(), { workers: 1, engine });
    for (const { proof } of properties) assert.deepEqual(proof?.properties, [0, 1], engine);
  }
});

test("one that is asked for alone gains from the others, which get no verdict", async () => {
  const { properties } = await check(mutual(), { workers: 1, properties: [1] });
  assert.deepEqual(
    properties.map(({ index, verdict, proof }) => [index, verdict, proof.properties]),
    [[1, "safe", [0, 1]]],
  );
});

test("a property that holds only while another does fails after it", async () => {
  for (const engine of ["auto", "induction", "ic3", "bmc"]) {
    for (const workers of [1, 3]) {
      const { properties } = await check(ring(4, 4), { engine, workers, shortest: true });
      const lengths = properties.map(({ trace }) => trace?.steps.length);
      assert.deepEqual(lengths, [17, 18, 19, 20], engine);
    }
  }
});

test("a certificate covers the whole model, or any one property", async () => {
  for (const model of [mutual(), ring(300)]) {
    const result = await check(model, { workers: 1 });
    const indices = result.properties.map(({ index }) => index);
    for (const stored of [result, JSON.parse(JSON.stringify(result))]) {
      const whole = await verify(model, await toCertificate(model, stored));
      assert.deepEqual([whole.valid, whole.properties], [true, indices]);
      const one = await toCertificate(model, stored, { property: 1 });
      assert.equal((await verify(model, one, { property: 1 })).valid, true);
    }
  }
});

test("on random circuits, one certificate covers proofs that were found apart", async () => {
  let covered = 0;
  for (let seed = 0; seed < 500; seed++) {
    const circuit = randomCircuit(seed);
    if (circuit.bads.length < 2 || shortestTraces(circuit).some(Number.isFinite)) continue;
    const model = circuit.toString();
    const result = await check(model, { workers: 2, tuning: { joint: seed % 2 === 0 } });
    const { reason } = await verify(model, await toCertificate(model, result));
    assert.equal(reason, undefined, `seed ${seed}`);
    covered++;
  }
  assert.ok(covered > 30, `${covered}`);
});

test("a model with a failure has no certificate as a whole", async () => {
  const model = "aag 1 1 0 0 0 3\n2\n0\n2\n0\n";
  const result = await check(model);
  await assert.rejects(toCertificate(model, result), kstepError("bad-option", /Name a property/));
  const one = await toCertificate(model, result, { property: 2 });
  assert.equal((await verify(model, one)).valid, false);
});

test("a path that defeats induction respects all properties, and names those it breaks", async () => {
  const result = await check(ring(4, 40), { engine: "induction", workers: 1, maxDepth: 3 });
  for (const { verdict, inductionPath } of result.properties) {
    assert.deepEqual([verdict, inductionPath.fromReset], ["unknown", false]);
    assert.deepEqual(inductionPath.breaks, [0]);
    assert.deepEqual(badValues(result, inductionPath), ["0000", "0000", "0000", "1000"]);
  }
});

test("it respects what is proved, and not what has failed", async () => {
  const result = await check(counter(), { engine: "induction", workers: 1, maxDepth: 4 });
  assert.deepEqual(verdictsOf(result), ["unknown", "safe", "unsafe"]);
  const [{ inductionPath }] = result.properties;
  assert.deepEqual(inductionPath.breaks, [0]);
  assert.deepEqual(badValues(result, inductionPath).slice(1), ["001", "001", "001", "101"]);
});

test("checkDepth gives the same depths, and counts the work of their check", async () => {
  for (const engine of ["auto", "bmc", "ic3", "induction"]) {
    const options = { engine, workers: 1, properties: [0], maxDepth: 30, tuning: { joint: false } };
    const checks = async (model, more) => {
      const { properties, stats } = await check(model, { ...options, ...more });
      const [{ safeDepth, trace }] = properties;
      const work = stats.engines.find((each) => each.engine === "evidence")?.work ?? 0;
      return { depth: trace ? trace.shortest && trace.steps.length : safeDepth, work };
    };
    for (const [model, shortest, depth] of [
      [counter(), false, 30],
      [counter(4), true, 16],
    ]) {
      const plain = await checks(model, { shortest });
      const checked = await checks(model, { shortest, checkDepth: true });
      assert.deepEqual([plain.depth, checked.depth], [depth, depth], engine);
      // Without the option, the only check is the replay of a trace.
      assert.ok(checked.work > plain.work && (shortest || plain.work === 0), engine);
    }
  }
});

test("joint proofs, and those by induction, carry over as hints", async () => {
  const deep = { engine: "induction", properties: [0], tuning: { joint: false, simplify: false } };
  for (const [model, options, depth] of [
    [mutual(), {}, 1],
    [ring(300), {}, 1],
    [ring(6), deep, 6],
  ]) {
    const cold = await check(model, { ...options, workers: 1 });
    assert.equal(cold.properties[0].proof.depth, depth);
    for (const hints of [cold, JSON.stringify(packResult(cold)), JSON.stringify(cold)]) {
      const { properties } = await check(model, { ...options, workers: 1, hints });
      assert.ok(properties.every(({ engine }) => engine === "hints"));
    }
  }
});

test("hints from a model in which the properties held prove none that now fails", async () => {
  const hints = await check(ring(4));
  assert.deepEqual(verdictsOf(await check(ring(4, 4), { hints })), Array(4).fill("unsafe"));
});
