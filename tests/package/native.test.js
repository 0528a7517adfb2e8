/** A run must repeat between the wasm and the native build, whose words differ in width. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { check } from "kstep";
import { targetFolder } from "../../scripts/programs.js";
import { modelPath, readModel } from "./support.js";

const NATIVE = join(targetFolder, "debug/examples/native");
const skip = !existsSync(NATIVE) && "`cargo test` has not built the native example";

for (const [engine, model] of [
  ["auto", "designs/fifo.aig"],
  ["ic3", "designs/fifo.aig"],
  ["paper", "designs/arbiter.aig"],
]) {
  test(`${engine} asks as many queries natively as in wasm`, { skip }, async () => {
    const flags = ["--engine", engine, "--seed", "7"];
    const { stdout } = spawnSync(NATIVE, [modelPath(model), ...flags], { encoding: "utf8" });
    const { stats } = await check(readModel(model), { engine, seed: 7, workers: 1 });
    assert.equal(Number(/(\d+) queries/.exec(stdout)[1]), stats.queries);
  });
}
