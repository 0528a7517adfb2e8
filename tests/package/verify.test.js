/** `verify` through the package. The core's tests have the cases of each format. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { toCertificate, verify } from "kstep";
import { kstepError } from "./support.js";

/** Bad if each of `holes + 1` pigeons has a hole of its own. True, but very hard, to be safe. */
function pigeons(holes) {
  const inputs = holes * (holes + 1);
  const sits = (pigeon, hole) => 2 * (1 + pigeon * holes + hole);
  const gates = [];
  const and = (left, right) => {
    const own = 2 * (inputs + gates.length + 1);
    gates.push(`${own} ${left} ${right}`);
    return own;
  };
  let bad = 1;
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    let homeless = 1;
    for (let hole = 0; hole < holes; hole++) {
      homeless = and(homeless, sits(pigeon, hole) + 1);
      for (let other = 0; other < pigeon; other++)
        bad = and(bad, and(sits(pigeon, hole), sits(other, hole)) + 1);
    }
    bad = and(bad, homeless + 1);
  }
  const literals = Array.from({ length: inputs }, (_, at) => 2 * at + 2);
  const header = `aag ${inputs + gates.length} ${inputs} 0 0 ${gates.length} 1`;
  return [header, ...literals, bad, ...gates, ""].join("\n");
}

for (const workers of [0, 1]) {
  test(`on ${workers} workers, a time limit or an abort gives no answer`, async () => {
    const [hard, easy] = [pigeons(16), pigeons(4)];
    for (const timeoutMs of [0, 200])
      await assert.rejects(verify(hard, hard, { workers, timeoutMs }), kstepError("timeout"));
    const signal = AbortSignal.timeout(200);
    await assert.rejects(verify(hard, hard, { workers, signal }), { name: "TimeoutError" });
    for (const timeoutMs of [600_000, 2 ** 31, Infinity]) {
      assert.deepEqual(await verify(easy, easy, { workers, timeoutMs }), {
        kind: "certificate",
        valid: true,
        properties: [0],
      });
    }
  });
}

test("the time limit is verify's alone, and is checked", async () => {
  await assert.rejects(verify("", "", { timeoutMs: -1 }), kstepError("bad-option", /timeoutMs/));
  await assert.rejects(
    toCertificate("", {}, { timeoutMs: 1 }),
    kstepError("bad-option", /timeoutMs/),
  );
});

test("a failing justice model is no certificate of itself", async () => {
  const model = "aag 1 0 1 0 0 0 0 1\n2 3\n1\n2\n";
  const { valid, properties, justice } = await verify(model, model);
  assert.deepEqual({ valid, properties, justice }, { valid: false, properties: [], justice: [0] });
});

test("every witness of a file is checked", async () => {
  const model = "aag 1 1 0 0 0 3\n2\n2\n3\n0\n";
  const file = (second) => `1\nb0\n\n1\n.\n0\nb2\n.\n1\nb1\n\n${second}\n.\n`;
  assert.deepEqual(await verify(model, file(0)), {
    kind: "witness",
    valid: true,
    properties: [0, 1],
  });
  assert.match((await verify(model, file(1), { property: "b0" })).reason, /witness 2 of 2/);
});
