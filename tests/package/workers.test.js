/** Several workers on one check, and workers that misbehave. */
import assert from "node:assert/strict";
import { availableParallelism, totalmem } from "node:os";
import { test } from "node:test";
import { check } from "kstep";
import { counter, randomCircuit, shortestTraces } from "./circuits.js";
import { kstepError, MIXED, PAPER, readModel, verdictsOf } from "./support.js";

const workerAt = (name) => new URL(`workers/${name}.js`, import.meta.url);

test("one worker repeats exactly, and the calling thread does the same", async () => {
  const run = async (model, workers) => {
    const { properties, warnings, stats } = await check(model, {
      workers,
      seed: 7,
      maxQueries: 3000,
    });
    return { properties, warnings, queries: stats.queries, engines: stats.engines };
  };
  for (const model of [
    readModel("designs/fifo_bug.aig"),
    readModel("designs/uart_tx.aig"),
    counter(),
  ]) {
    const first = await run(model, 1);
    assert.deepEqual(await run(model, 1), first);
    assert.deepEqual(await run(model, 0), first);
  }
});

test("by default an easy model starts one worker", async () => {
  const counts = [];
  // The others join after a time, so a busy machine may have them in some runs.
  for (let run = 0; run < 20; run++) counts.push((await check(readModel(PAPER))).stats.workers);
  assert.equal(Math.min(...counts), 1);
});

const small = availableParallelism() < 2 || totalmem() < 2 ** 32;
test("by default a hard model gets more", { skip: small && "the machine suits one" }, async () => {
  assert.ok((await check(counter(), { timeoutMs: 1500 })).stats.workers > 1);
});

for (const dying of ["0", "1", "12", "02"]) {
  test(`the death of worker ${[...dying].join(" and ")} of three costs no verdict`, async () => {
    process.env.DYING_WORKERS = dying;
    const options = { workers: 3, workerUrl: workerAt("dying"), timeoutMs: 4000 };
    const result = await check(counter(), options);
    assert.deepEqual(verdictsOf(result), ["unknown", "safe", "unsafe"]);
    assert.match(result.warnings.find(({ code }) => code === "worker-failed").message, /status 9/);
  });
}

test("the death of every worker rejects, and the next call works", async () => {
  const options = { workers: 3, workerUrl: workerAt("dying") };
  process.env.DYING_WORKERS = "012";
  await assert.rejects(check(readModel(MIXED), options), kstepError("internal", /status 9/));
  process.env.DYING_WORKERS = "";
  assert.equal((await check(readModel(MIXED), options)).verdict, "unsafe");
});

test("a worker that overruns in a proof's check is ended, and no verdict is given", async () => {
  const options = { workers: 1, workerUrl: workerAt("stuck"), timeoutMs: 2000 };
  const [{ verdict, reason }] = (await check(readModel(PAPER), options)).properties;
  assert.deepEqual([verdict, reason], ["unknown", "unchecked"]);
});

test("a lasso and a liveness proof are handed over before a step that overruns", async () => {
  for (const [justice, verdict] of [
    ["3", "unsafe"],
    ["4", "safe"],
  ]) {
    // The counter of 40 bits keeps the worker busy, and no other verdict makes it report.
    const model = `1 sort bitvec 1\n2 sort bitvec 40\n3 input 1\n4 zero 1\n5 zero 2\n6 state 2
      7 init 2 6 5\n8 inc 2 6\n9 ite 2 3 6 8\n10 next 2 6 9\n11 redand 1 6\n12 bad 11
      13 justice 1 ${justice}\n`;
    const controller = new AbortController();
    const { properties } = await check(model, {
      workers: 1,
      workerUrl: workerAt("timeless"),
      timeoutMs: 30_000,
      stop: controller.signal,
      onProgress: ({ decided }) => decided && controller.abort(),
    });
    assert.deepEqual(
      properties.map((each) => each.verdict),
      ["unknown", verdict],
    );
  }
});

test("false lemmas change no verdict and no shortest trace", async () => {
  const options = { workers: 3, workerUrl: workerAt("deceived"), shortest: true };
  const lengths = ({ properties, warnings }) => {
    assert.deepEqual(
      warnings.filter(({ code }) => code === "worker-failed"),
      [],
    );
    return properties.map(({ verdict, trace }) =>
      verdict === "safe" ? Infinity : trace.steps.length,
    );
  };
  for (const engine of ["auto", "ic3"]) {
    assert.deepEqual(lengths(await check(counter(7), { ...options, engine })), [128, Infinity, 2]);
    for (let seed = 0; seed < 100; seed++) {
      const circuit = randomCircuit(seed);
      const result = await check(circuit.toString(), { ...options, engine });
      assert.deepEqual(lengths(result), shortestTraces(circuit), `seed ${seed}`);
    }
  }
});

test("workers that contradict each other give an error, and no verdict", async () => {
  const proof = { properties: [2], gates: [], clauses: [], depth: 1, exceptInitial: false };
  const failure = (property, length, shortest) => ({
    type: "trace",
    trace: { steps: Array(length).fill("^"), matters: Array(length).fill("^") },
    failures: [{ property, length, shortest, isFinal: true }],
    engine: "bmc",
  });
  // b0 stays open, b1 is safe, and b2 fails in step 1.
  for (const [lie, message] of [
    [
      { type: "proof", number: 0, assumedProofs: [], proof, decides: ["b2"] },
      /b2 both holds and fails/,
    ],
    [failure("b1", 2, false), /b1 both holds and fails/],
    [{ type: "safe-depth", properties: ["b2"], depth: 2 }, /b2 fails in a step that was found/],
    [failure("b2", 3, true), /b2 fails in a step that was found safe/],
  ]) {
    process.env.LIES = JSON.stringify([lie]);
    await assert.rejects(
      check(counter(), { workers: 1, workerUrl: workerAt("lying"), maxDepth: 20 }),
      kstepError("internal", message),
    );
  }
});
