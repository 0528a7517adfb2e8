/** Loading, queueing, aborting and letting go. */
import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { check, inspect } from "kstep";
import { serve } from "../../scripts/serve.js";
import { counter } from "./circuits.js";
import { kstepError, PAPER, readModel, runScript, temporaryFolder } from "./support.js";

const WIDTH = Math.max(2, availableParallelism());
const paper = readModel(PAPER);
const wasmUrl = new URL(import.meta.resolve("kstep/kstep.wasm"));

test("calls share one worker and one module, and an idle pool ends its worker", () => {
  const { stdout, stderr } = runScript(`
    import { once } from "node:events";
    import { check } from "kstep";
    const workers = [];
    process.on("worker", (worker) => workers.push(worker));
    let compilations = 0;
    const { compile } = WebAssembly;
    WebAssembly.compile = (bytes) => (compilations++, compile(bytes));
    for (let run = 0; run < 50; run++) await check(${JSON.stringify(paper.toString())}, { workers: 1 });
    const stayAlive = setInterval(() => {}, 1000);
    await once(workers.at(-1), "exit");
    clearInterval(stayAlive);
    console.log(JSON.stringify({ compilations, workers: workers.length }));`);
  assert.equal(stderr, "");
  const { compilations, workers } = JSON.parse(stdout);
  assert.equal(compilations, 1);
  // A worker that is slow to close on a busy machine is replaced.
  assert.ok(workers < 10, `${workers} workers`);
});

test("nothing keeps Node running after a call, however it ended", () => {
  const { status, stdout } = runScript(`
    import { check } from "kstep";
    const model = ${JSON.stringify(counter())};
    const options = { workers: 2, timeoutMs: 1e9 };
    await Promise.allSettled([
      check(model, { ...options, properties: [1] }),
      check(model, { ...options, signal: AbortSignal.timeout(300) }),
      check(model, { ...options, onProgress({ decided }) { if (decided) throw new Error(); } }),
      check(model, { ...options, wasm: new Uint8Array(1) }),
    ]);
    const ended = performance.now();
    process.on("exit", () => console.log(performance.now() - ended < 4000));`);
  assert.deepEqual([status, stdout], [0, "true\n"]);
});

test("calls wait in the order they came, and their time starts in their turn", async () => {
  const controllers = Array.from({ length: WIDTH }, () => new AbortController());
  const blockers = controllers.map(({ signal }) =>
    check(counter(), { workers: 1, signal }).catch(() => {}),
  );
  const started = [];
  const waiting = [0, 1, 2, 3].map((number) =>
    check(paper, {
      timeoutMs: 1000,
      onProgress: ({ phase }) => phase === "reading" && started.push(number),
    }),
  );
  await assert.rejects(check(paper, { signal: AbortSignal.timeout(1200) }), {
    name: "TimeoutError",
  });
  assert.equal((await inspect(paper)).properties.length, 1, "inspect does not wait for checks");
  assert.deepEqual(started, []);
  controllers[0].abort();
  for (const { verdict } of await Promise.all(waiting)) assert.equal(verdict, "safe");
  assert.deepEqual([...new Set(started)], [0, 1, 2, 3]);
  for (const controller of controllers) controller.abort();
  await Promise.all(blockers);
});

for (const workers of [0, 1, 3]) {
  test(`an abort on ${workers} workers rejects with its reason, and ends the progress`, async () => {
    const reason = { because: "the user typed" };
    const isReason = (error) => error === reason;
    await assert.rejects(check(paper, { workers, signal: AbortSignal.abort(reason) }), isReason);
    const controller = new AbortController();
    let reportsAfter = 0;
    const onProgress = ({ decided }) => {
      if (controller.signal.aborted) reportsAfter++;
      if (decided) controller.abort(reason);
    };
    await assert.rejects(
      check(counter(), { workers, signal: controller.signal, onProgress }),
      isReason,
    );
    assert.equal((await check(paper, { workers })).verdict, "safe");
    assert.equal(reportsAfter, 0);
  });

  test(`a callback that throws on ${workers} workers rejects its call and leaks nothing`, async () => {
    const { signal } = new AbortController();
    // More calls than may run at once, so that a place that was not given back would block.
    for (let run = 0; run <= WIDTH; run++) {
      const onProgress = ({ decided }) => {
        if (decided || run === 0) throw new Error("from the callback");
      };
      await assert.rejects(check(counter(), { workers, signal, onProgress }), /from the callback/);
    }
    assert.deepEqual(getEventListeners(signal, "abort"), []);
  });
}

test("the wasm may be a URL, a path, bytes or a module", async () => {
  const bytes = readFileSync(wasmUrl);
  const sources = [
    wasmUrl,
    wasmUrl.href,
    fileURLToPath(wasmUrl),
    bytes,
    await WebAssembly.compile(bytes),
  ];
  for (const wasm of sources) assert.equal((await check(paper, { wasm })).verdict, "safe");
});

test("a failed load of the wasm names its cause, and a later call tries again", async (context) => {
  const folder = temporaryFolder(context);
  const server = await serve(folder);
  context.after(() => server.close());
  const wasm = `${server.url}kstep.wasm`;
  await assert.rejects(check(paper, { wasm }), kstepError("load-failed", /kstep\.wasm.*404/));
  writeFileSync(join(folder, "kstep.wasm"), "<!doctype html>");
  await assert.rejects(check(paper, { wasm }), kstepError("load-failed", /magic/));
  writeFileSync(join(folder, "kstep.wasm"), "\0asm\x01\0\0\0");
  await assert.rejects(check(paper, { wasm }), kstepError("load-failed", /not kstep\.wasm/));
  copyFileSync(wasmUrl, join(folder, "kstep.wasm"));
  assert.equal((await check(paper, { wasm })).verdict, "safe");
});

test("a failed start of a worker names its cause, and a later call tries again", async (context) => {
  const workerUrl = join(temporaryFolder(context), "worker.js");
  await assert.rejects(
    check(paper, { workerUrl }),
    kstepError("load-failed", /Cannot find module/),
  );
  const script = readFileSync(new URL(import.meta.resolve("kstep/worker.js")), "utf8");
  const { version } = JSON.parse(readFileSync(new URL(import.meta.resolve("kstep/package.json"))));
  writeFileSync(workerUrl, script.replace(`"${version}"`, '"0.0.0"'));
  await assert.rejects(
    check(paper, { workerUrl }),
    kstepError("load-failed", /not the worker of kstep/),
  );
  writeFileSync(workerUrl, script);
  assert.equal((await check(paper, { workerUrl })).verdict, "safe");
});
