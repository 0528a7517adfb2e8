/** A check that is ended early loses nothing that it has found. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { check, steps, verify } from "kstep";
import { counter } from "./circuits.js";
import { COMMAND, temporaryFolder, verdictsOf } from "./support.js";

/** Stops `counter()` once its two easy properties are decided, and the hard one is under way. */
function checkAndStop(options) {
  const controller = new AbortController();
  let decided = 0;
  const onProgress = (progress) => {
    if (progress.decided) decided++;
    if (decided === 2 && progress.depth > 10) controller.abort();
  };
  return check(counter(), { ...options, stop: controller.signal, onProgress });
}

for (const workers of [0, 1, 3]) {
  test(`stop on ${workers} workers keeps the verdicts and the safe depth`, async () => {
    const result = await checkAndStop({ workers });
    assert.deepEqual(verdictsOf(result), ["unknown", "safe", "unsafe"]);
    assert.equal(result.properties[0].reason, "stopped");
    assert.ok(result.properties[0].safeDepth > 0);
  });

  test(`a stop that came first still lists the properties, on ${workers} workers`, async () => {
    const { properties } = await check(counter(), { workers, stop: AbortSignal.abort() });
    assert.deepEqual([properties.length, properties[0].reason], [3, "stopped"]);
  });
}

test("stop keeps IC3's lemmas, as a limit does", async () => {
  const options = { workers: 0, engine: "ic3" };
  for (const result of [
    checkAndStop(options),
    check(counter(), { ...options, maxQueries: 3000 }),
  ]) {
    assert.ok((await result).properties[0].lemmas.length > 0);
  }
});

test("stop ends steps with a result", async () => {
  const controller = new AbortController();
  let last;
  for await (last of steps(counter(), { properties: [0], stop: controller.signal })) {
    controller.abort();
  }
  assert.equal(last.result.properties[0].reason, "stopped");
});

const noSignals = process.platform === "win32" && "Windows cannot send Ctrl-C to a child";
test(
  "verdicts are printed as found, and Ctrl-C writes them",
  { skip: noSignals },
  async (context) => {
    const cwd = temporaryFolder(context);
    writeFileSync(join(cwd, "model"), counter());
    const args = [COMMAND, "model", "--witness", "w", "--certificate", "c", "--timeout", "100"];
    const child = spawn(process.execPath, args, { cwd });
    const closed = once(child, "close");
    const lines = [];
    for await (const line of createInterface(child.stdout)) {
      if (lines.push(line) === 2) child.kill("SIGINT");
    }
    assert.deepEqual(await closed, [130, null]);
    assert.match(lines.slice(0, 2).sort().join("\n"), /^b1: safe.*\nb2: unsafe/);
    assert.match(lines[2], /^b0: unknown, the check was stopped/);
    assert.match(lines[3], /^unsafe: 1 safe, 1 unsafe, 1 unknown/);
    assert.deepEqual(readdirSync(cwd).sort(), ["c.b1", "model", "w.b2"]);
    for (const file of ["c.b1", "w.b2"]) {
      const evidence = readFileSync(join(cwd, file));
      assert.equal((await verify(counter(), evidence, { property: file.slice(2) })).valid, true);
    }
  },
);
