/** Under `kstep --watch`, the time from saving a design to the last line of its verdicts. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { root } from "./programs.js";

const RUNS = 7;
const PAUSE_MS = 1000;

const read = (/** @type {string} */ name) =>
  readFileSync(join(root, "tests", "models", "designs", name), "utf8");
const EDITS = [
  { title: "a bug is put in", verdict: "unsafe", text: read("fifo_bug.sv") },
  { title: "the bug is mended", verdict: "safe", text: read("fifo.sv") },
  { title: "a comment is added", verdict: "safe", text: `// Edited.\n${read("fifo.sv")}` },
].map((edit) => ({ ...edit, times: /** @type {number[]} */ ([]) }));

const folder = mkdtempSync(join(tmpdir(), "kstep-"));
const path = join(folder, "fifo.sv");
writeFileSync(path, read("fifo.sv"));
const command = join(root, "pkg", "dist", "cli.cjs");
const child = spawn(process.execPath, [command, path, "--watch"], {
  stdio: ["ignore", "pipe", "ignore"],
});
const lines = createInterface(child.stdout)[Symbol.asyncIterator]();

async function nextVerdict() {
  for (let line; !(line = await lines.next()).done;) {
    const verdict = /^(safe|unsafe|unknown): /.exec(line.value)?.[1];
    if (verdict) return verdict;
  }
  return undefined;
}

try {
  await nextVerdict();
  for (let run = 0; run < RUNS; run++) {
    for (const { verdict, text, times } of EDITS) {
      await sleep(PAUSE_MS);
      const start = performance.now();
      writeFileSync(path, text);
      assert.equal(await nextVerdict(), verdict);
      times.push(Math.round(performance.now() - start));
    }
  }
} finally {
  child.kill();
  rmSync(folder, { recursive: true });
}
for (const { title, times } of EDITS) {
  times.sort((left, right) => left - right);
  console.log(`${title}: median ${times[RUNS >> 1]} ms, slowest ${times.at(-1)} ms of ${RUNS}`);
}
