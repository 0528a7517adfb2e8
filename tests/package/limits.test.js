/** Reaching a limit gives `unknown`, and keeps what was found. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "kstep";
import { counter, memoryHog } from "./circuits.js";
import { kstepError, PAPER, readModel, verdictsOf } from "./support.js";

for (const workers of [0, 1, 3]) {
  test(`timeoutMs on ${workers} workers keeps the easy verdicts and the safe depth`, async () => {
    const result = await check(counter(), { workers, timeoutMs: 2000 });
    assert.deepEqual(verdictsOf(result), ["unknown", "safe", "unsafe"]);
    assert.equal(result.verdict, "unsafe");
    assert.equal(result.properties[0].reason, "timeout");
    assert.ok(result.properties[0].safeDepth > 0);
  });

  test(`maxQueries holds for ${workers} workers together`, async () => {
    const result = await check(counter(), { workers, maxQueries: 500, properties: [0] });
    assert.equal(result.properties[0].reason, "max-queries");
    assert.ok(result.stats.queries > 0 && result.stats.queries <= 500, `${result.stats.queries}`);
  });

  test(`maxDepth on ${workers} workers is searched in full`, async () => {
    const { verdict, properties } = await check(counter(), {
      workers,
      maxDepth: 10,
      properties: [0],
    });
    assert.equal(verdict, "unknown");
    assert.deepEqual([properties[0].reason, properties[0].safeDepth], ["max-depth", 10]);
  });

  test(`maxMemoryMb holds for ${workers} workers together, and the next call works`, async () => {
    const { properties, stats } = await check(memoryHog(), {
      workers,
      engine: "bmc",
      maxMemoryMb: 64,
    });
    assert.equal(properties[0].reason, "memory");
    assert.ok(properties[0].safeDepth > 0);
    assert.ok(stats.peakMemoryMb > 32 && stats.peakMemoryMb <= 80, `${stats.peakMemoryMb} MB`);
    assert.equal((await check(readModel(PAPER), { workers })).verdict, "safe");
  });

  test(`a trap on ${workers} workers does not spoil the next call`, async () => {
    const tooLarge = memoryHog(50_000);
    await assert.rejects(
      check(tooLarge, { workers, maxMemoryMb: 4 }),
      kstepError("too-large", /memory/),
    );
    assert.equal((await check(readModel(PAPER), { workers })).verdict, "safe");
  });
}

test("no time at all still lists the properties", async () => {
  const { properties } = await check(readModel(PAPER), { timeoutMs: 0 });
  assert.deepEqual(
    properties.map(({ reason, safeDepth }) => [reason, safeDepth]),
    [["timeout", 0]],
  );
});

test("limits too large for a timer or a 32-bit memory are no limits", async () => {
  for (const limit of [2 ** 40, Infinity]) {
    const options = { timeoutMs: limit, maxMemoryMb: limit, maxQueries: limit };
    assert.equal((await check(counter(8), options)).properties[0].verdict, "unsafe");
  }
});
