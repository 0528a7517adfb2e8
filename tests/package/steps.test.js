import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { check, inspect, steps } from "kstep";
import { counter } from "./circuits.js";
import { collect, kstepError, PAPER, readModel, runScript } from "./support.js";

for (const engine of [undefined, "ic3"]) {
  test(`the steps of ${engine ?? "the paper"} are named, end in the result, and repeat`, async () => {
    const model = readModel(PAPER);
    const events = await collect(steps(model, { engine }));
    const { kind, result } = events.pop();
    assert.deepEqual([kind, result.verdict], ["result", "safe"]);
    assert.equal(result.properties[0].engine, engine ?? "paper");
    assert.equal(events.at(-1).kind, "fixed-point");
    const names = (await inspect(model)).signals.map(({ name }) => name);
    const used = events.flatMap((event) => (event.kind === "clause" ? event.names : []));
    assert.ok(used.length > 0 && used.every((name) => names.includes(name.replace(/^!/, ""))));
    assert.deepEqual((await collect(steps(model, { engine, workers: 0 }))).slice(0, -1), events);
  });
}

test("the run and its time limit wait for the reader", async () => {
  let reports = 0;
  const run = steps(counter(), { properties: [0], timeoutMs: 1000, onProgress: () => reports++ });
  await run.next();
  const before = reports;
  await sleep(1200);
  assert.equal(reports, before);
  const rest = await collect(run);
  assert.ok(reports > before + 1);
  assert.equal(rest.at(-1).result.properties[0].reason, "timeout");
});

test("readers that rest hold up no check", async () => {
  const runs = Array.from({ length: 4 }, () => steps(counter()));
  await Promise.all(runs.map((run) => run.next()));
  assert.equal((await check(readModel(PAPER))).verdict, "safe");
  for (const run of runs) assert.equal((await run.return()).done, true);
});

test("leaving the loop frees the worker, and an abandoned run lets Node exit", () => {
  const { status, stdout } = runScript(`
    import { steps } from "kstep";
    let started = 0;
    process.on("worker", () => started++);
    const model = ${JSON.stringify(counter())};
    for (let run = 0; run < 20; run++) for await (const step of steps(model)) break;
    await steps(model).next();
    console.log(started);`);
  assert.equal(status, 0);
  // A worker that is slow to close on a busy machine is replaced.
  assert.ok(Number(stdout) < 10, stdout);
});

test("an abort reaches a reader that rests", async () => {
  const controller = new AbortController();
  const run = steps(counter(), { signal: controller.signal });
  await run.next();
  controller.abort(new Error("enough"));
  await assert.rejects(run.next(), /enough/);
});

test("errors reject the first step", async () => {
  await assert.rejects(steps("no model\n").next(), kstepError("not-aiger"));
  await assert.rejects(
    steps(counter(), { engine: "bmc" }).next(),
    kstepError("bad-option", /engine/),
  );
  await assert.rejects(
    steps(counter(), { workers: 2 }).next(),
    kstepError("bad-option", /workers/),
  );
});
