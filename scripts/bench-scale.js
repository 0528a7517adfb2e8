/** How time and memory grow with the gates and the properties: `node scripts/bench-scale.js`. */
import { check } from "kstep";

/**
 * A chain of gates, each of which negates the one before, that ends in a latch. No cheap pass can
 * shorten it. It fails in step 1.
 * @param {number} gates
 */
function chain(gates) {
  const INPUTS = 64;
  const latch = 2 * (INPUTS + 1);
  const lines = [`aag ${INPUTS + 1 + gates} ${INPUTS} 1 0 ${gates} 1`];
  for (let input = 1; input <= INPUTS; input++) lines.push(`${2 * input}`);
  lines.push(`${latch} ${latch + 2 * gates}`, `${latch}`);
  for (let gate = 1; gate <= gates; gate++) {
    const own = latch + 2 * gate;
    lines.push(`${own} ${own - 1} ${2 * (1 + (gate % INPUTS))}`);
  }
  return lines.join("\n");
}

/**
 * Pairs of latches that swap a token. Each property says that a pair never holds two.
 * @param {number} count
 */
function pairs(count) {
  const each = Array.from({ length: count }, (_, pair) => pair);
  return [
    `aag ${3 * count} 0 ${2 * count} 0 ${count} ${count}`,
    ...each.map((pair) => `${4 * pair + 2} ${4 * pair + 4} 1\n${4 * pair + 4} ${4 * pair + 2} 0`),
    ...each.map((pair) => `${4 * count + 2 * pair + 2}`),
    ...each.map((pair) => `${4 * count + 2 * pair + 2} ${4 * pair + 2} ${4 * pair + 4}`),
  ].join("\n");
}

/**
 * Prints the quickest of three checks.
 * @param {string} name
 * @param {string} model
 * @param {import("kstep").CheckOptions} [options]
 */
async function measure(name, model, options = {}) {
  const bytes = new TextEncoder().encode(model);
  const once = () => check(bytes, { workers: 1, ...options });
  const results = [await once(), await once(), await once()];
  const { verdict, stats } = results.reduce((best, other) =>
    other.stats.elapsedMs < best.stats.elapsedMs ? other : best,
  );
  const { elapsedMs, peakMemoryMb } = stats;
  console.log(`| ${name} | ${verdict} | ${elapsedMs.toFixed(0)} | ${peakMemoryMb.toFixed(0)} |`);
}

await check(pairs(1000), { workers: 1 });
console.log("| Model | Verdict | Milliseconds | Peak MB |\n|---|---|---|---|");
await measure("100 easy properties", pairs(100));
await measure("1,000 easy properties", pairs(1000));
for (const gates of [100_000, 1_000_000]) {
  const [name, model] = [`A chain of ${gates.toLocaleString("en")} gates`, chain(gates)];
  await measure(`${name}, only read and encoded`, model, { maxDepth: 0, engine: "bmc" });
  await measure(name, model);
  await measure(`${name}, by BMC`, model, { engine: "bmc" });
}
