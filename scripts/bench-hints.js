/**
 * How much `hints` saves: on AIGER files checked a second time, and on three designs after an edit.
 * Usage: node scripts/bench-hints.js [MODEL]...
 */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { check } from "kstep";
import { loadSynthesizer } from "./yosys.js";

const SEEDS = [0, 1, 2];

/** Each edit adds a register, which renumbers the latches, and changes logic that the proof is about. */
const EDITS = [
  {
    design: "fifo",
    edit: "writes pause for a cycle after a reset",
    from: "wire write = push &&",
    to: `logic waking = 1;
         always_ff @(posedge clk) waking <= rst;
         wire write = push && !waking &&`,
  },
  {
    design: "credits",
    edit: "a full buffer drains itself a cycle later",
    from: "wire take = drain &&",
    to: `logic was_full = 0;
         always_ff @(posedge clk) was_full <= buffered == CAPACITY;
         wire take = (drain || was_full) &&`,
  },
  {
    design: "arbiter",
    edit: "client 1 sits out the round after a grant",
    from: "grant <= turn & request;",
    to: `if (turn[2]) resting <= grant[1];
         grant <= turn & request & ~(resting << 1);`,
    declare: "logic resting = 0;",
  },
];

/** @typedef {{ model: Uint8Array, map?: Uint8Array[] }} Subject */

/**
 * The run with the median time, as the caller sees it.
 * @param {Subject} subject
 * @param {string} [hints]
 */
async function measure({ model, map }, hints) {
  const runs = [];
  for (const seed of SEEDS) {
    const start = performance.now();
    const result = await check(model, { map, hints, seed, workers: 1 });
    runs.push({ result, ms: performance.now() - start });
  }
  const median = runs.sort((left, right) => left.ms - right.ms)[runs.length >> 1];
  assert.ok(median);
  return median;
}

/**
 * @param {string} label
 * @param {Subject} before
 * @param {Subject} after
 */
async function compare(label, before, after) {
  const earlier = await check(before.model, { map: before.map, workers: 1 });
  const cold = await measure(after);
  const hinted = await measure(after, JSON.stringify(earlier));
  const [expected, found] = [cold, hinted].map(({ result }) =>
    result.properties.map(({ verdict }) => verdict),
  );
  assert.deepEqual(found, expected, `${label}: the hints changed a verdict`);
  const cells = [
    label,
    cold.result.verdict,
    ...[cold, hinted].flatMap(({ ms, result }) => [ms.toFixed(0), result.stats.queries]),
    `${(cold.ms / hinted.ms).toFixed(1)}×`,
  ];
  console.log(`| ${cells.join(" | ")} |`);
}

console.log(
  "| Model and edit | Verdict | Without hints, ms | Queries | With hints, ms | Queries | Gain |",
);
console.log("|---|---|--:|--:|--:|--:|--:|");

for (const path of process.argv.slice(2)) {
  const subject = { model: readFileSync(path) };
  await compare(`\`${basename(path)}\`, unchanged`, subject, subject);
}

const synthesize = await loadSynthesizer();
for (const { design, edit, from, to, declare = "" } of EDITS) {
  const source = readFileSync(new URL(`hint-designs/${design}.sv`, import.meta.url), "utf8");
  assert.ok(source.includes(from), `${design}.sv no longer has the text to edit`);
  const edited = source.replace(from, to).replace(");\n", `);\n${declare}\n`);
  const before = await synthesize(source);
  const after = await synthesize(edited);
  await compare(
    `\`${design}\`: ${edit}`,
    { model: before.model, map: [before.aim, before.ywa] },
    { model: after.model, map: [after.aim, after.ywa] },
  );
}
