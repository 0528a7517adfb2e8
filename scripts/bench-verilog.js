/** From an edit to its verdicts once Yosys is loaded, and a memory of 64 kbit. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkVerilog } from "kstep/verilog";
import { root } from "./programs.js";

const RUNS = 7;

const read = (/** @type {string} */ path) => readFileSync(join(root, path), "utf8");

/**
 * @param {string} title
 * @param {string} verdict
 * @param {string} source
 * @param {import("kstep").Hints} [hints]
 */
async function time(title, verdict, source, hints, runs = RUNS) {
  const times = [];
  let result;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    result = await checkVerilog({ "design.sv": source }, { hints });
    times.push(Math.round(performance.now() - start));
    assert.equal(result.verdict, verdict);
  }
  times.sort((left, right) => left - right);
  console.log(`${title}: median ${times[runs >> 1]} ms, slowest ${times.at(-1)} ms of ${runs}`);
  return result;
}

const fifo = read("tests/models/designs/fifo.sv");
const first = await time("fifo.sv, with loading Yosys", "safe", fifo, undefined, 1);
const broken = await time(
  "edited to fifo_bug.sv",
  "unsafe",
  read("tests/models/designs/fifo_bug.sv"),
  first,
);
await time("edited back", "safe", fifo, broken);

const memory = read("www/verilog/examples/memory.sv");
await time("64 kbit, proved", "safe", memory);
await time(
  "64 kbit, with a bug",
  "unsafe",
  memory.replace("words[waddr] <=", "words[waddr | 1] <="),
);
