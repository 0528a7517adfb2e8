/**
 * `node scripts/bench-scaling.js GENERATOR [SHAPE...]`: the time from source to verdicts for each
 * shape of design, at one size and at ten times that, once Yosys is loaded. The generator is called
 * with a shape and a size, and prints a design whose assertions all hold.
 */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { checkVerilog } from "kstep/verilog";

const SIZES = { assertions: 1000, "else-if": 200, onehot: 64, enabled: 100, "memory-fill": 1024 };
const RUNS = Number(process.env.RUNS ?? 3);

const [generator = "", ...chosen] = process.argv.slice(2);

/**
 * The least of several runs, in milliseconds: in all, and until the design was read.
 * @param {string} shape
 * @param {number} size
 */
async function time(shape, size) {
  const source = execFileSync(generator, [shape, String(size)], { maxBuffer: Infinity });
  let best = { total: Infinity, reading: 0 };
  for (let run = 0; run < RUNS; run++) {
    let reading = 0;
    const { verdict, stats } = await checkVerilog(
      { "design.sv": source },
      {
        workers: 1,
        onProgress: ({ outline, elapsedMs }) => void (outline && (reading = elapsedMs)),
      },
    );
    assert.equal(verdict, "safe");
    if (stats.elapsedMs < best.total)
      best = { total: Math.round(stats.elapsedMs), reading: Math.round(reading) };
  }
  return best;
}

await time("else-if", 20);
for (const [shape, size] of Object.entries(SIZES)) {
  if (chosen.length > 0 && !chosen.includes(shape)) continue;
  const [small, large] = [await time(shape, size), await time(shape, 10 * size)];
  const figures = [small, large].map(({ total, reading }) => `${total} ms (reading ${reading})`);
  console.log(
    `${shape} ${size}: ${figures.join(", then ")}: ${(large.total / small.total).toFixed(1)} times`,
  );
}
