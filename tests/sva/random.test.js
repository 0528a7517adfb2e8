/** `SVA_PROPERTIES=100000 node tests/sva/random.test.js` is the long run. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { compare } from "./compare.js";
import { generator } from "./generate.js";

const FIRST_SEED = Number(process.env.SVA_SEED ?? 0);
const PROPERTIES = Number(process.env.SVA_PROPERTIES ?? 2000);
const LASSOS = 3;

for (const role of ["assert", "assume", "cover"]) {
  test(`monitors agree with Annex F on random properties: ${role}`, (context) => {
    const counts = {};
    for (let seed = FIRST_SEED; seed < FIRST_SEED + PROPERTIES; seed++) {
      const { statement, lasso } = generator(seed);
      for (const outcome of compare(statement(), role, Array.from({ length: LASSOS }, lasso)))
        counts[outcome] = (counts[outcome] ?? 0) + 1;
    }
    for (const [outcome, count] of Object.entries(counts))
      context.diagnostic(`${count} ${outcome}`);
    const { finite, endless = 0, none } = counts;
    const least = role === "cover" ? Math.min(finite, none) : Math.min(finite, endless, none);
    assert.ok(least > 0.01 * LASSOS * PROPERTIES, "all outcomes occur");
    const share = (finite + endless + none) / (LASSOS * PROPERTIES);
    assert.ok(share > (role === "cover" ? 0.7 : 0.9), "few are refused");
  });
}
