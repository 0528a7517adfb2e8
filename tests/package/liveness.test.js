/** Justice properties, through the package and the command. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { check, packResult, toCertificate, toVcd, toWitness, verify } from "kstep";
import {
  kstepError,
  modelPath,
  readModel,
  readTable,
  runCommand,
  temporaryFolder,
  verdictsOf,
} from "./support.js";

const live = (name) => readModel(`live/${name}.aag`);
const stored = (value) => JSON.parse(JSON.stringify(value));
const codesOf = (result) => result.warnings.map(({ code }) => code);

const table = readTable("live");
for (const file of new Set(table.map((row) => row.file))) {
  test(`live/${file} gets its verdicts, with evidence that verifies`, async () => {
    const rows = table.filter((row) => row.file === file);
    const model = readModel(`live/${file}`);
    for (const options of [
      { workers: 1 },
      { workers: 3, shortest: true, checkDepth: true },
      { tuning: { livenessToSafety: false } },
    ]) {
      const result = stored(
        await check(model, { ...options, properties: rows.map((row) => row.property) }),
      );
      assert.deepEqual(
        verdictsOf(result),
        rows.map((row) => row.verdict),
      );
      for (const { property, verdict } of rows) {
        const evidence =
          verdict === "safe"
            ? await toCertificate(model, result, { property })
            : toWitness(result, property);
        assert.equal((await verify(model, evidence, { property })).valid, true, property);
      }
    }
  });
}

test("justice is checked by default, and a number still means a bad state", async () => {
  const model = live("justice_beside_bad_states");
  const result = await check(model);
  assert.deepEqual(verdictsOf(result), ["unsafe", "safe", "unsafe", "safe"]);
  assert.deepEqual(codesOf(result), ["outputs-ignored"]);
  assert.equal((await check(model, { properties: [1] })).properties[0].kind, "bad");
  assert.equal(
    (await verify(model, await toCertificate(model, result), { property: 1 })).valid,
    true,
  );
});

test("a lasso is repeated until all latches return, and VCD marks its loop", async () => {
  const result = await check(live("lasso_must_be_repeated_to_close"), { engine: "bmc" });
  const { steps, loopStart, loopRepeats } = result.properties[0].trace;
  assert.deepEqual([steps.length - loopStart, loopRepeats], [10, undefined]);
  const vcd = toVcd(result);
  const [, code] = /\$var wire 1 (\w+) kstep_loop /.exec(vcd);
  const rises = vcd.split("#").find((time) => time.split("\n").includes(`1${code}`));
  assert.equal(parseInt(rises), 10 * loopStart);
});

/** A latch that toggles for ever, beside a counter that nothing reads. */
function besideCounter(bits) {
  const [latches, gates] = [["2 3"], []];
  for (let bit = 0, carry = 1; bit < bits; bit++) {
    const [own, first] = [4 + 2 * bit, 4 + 2 * bits + 6 * bit];
    latches.push(`${own} ${first + 4}`);
    gates.push(`${first} ${own} ${carry}`, `${first + 2} ${own ^ 1} ${carry ^ 1}`);
    gates.push(`${first + 4} ${first + 1} ${first + 3}`);
    carry = first;
  }
  return [
    `aag ${1 + 4 * bits} 0 ${1 + bits} 0 ${3 * bits} 0 0 1`,
    ...latches,
    1,
    2,
    ...gates,
    "",
  ].join("\n");
}

test("a long way to closing is left to the witness, and one too long has none", async () => {
  const model = besideCounter(12);
  const result = await check(model, { engine: "bmc" });
  const { steps, loopRepeats, shortest } = result.properties[0].trace;
  assert.deepEqual([steps.length, loopRepeats, shortest], [2, 2048, true]);
  assert.equal((await verify(model, toWitness(result))).valid, true);
  const once = toWitness(result).split("\n").slice(0, 5).join("\n");
  assert.match((await verify(model, `${once}\n.\n`)).reason, /no earlier state/);

  const endless = await check(besideCounter(32));
  assert.deepEqual([endless.verdict, endless.properties[0].trace.loopRepeats], ["unsafe", null]);
  assert.throws(() => toWitness(endless), kstepError("bad-option", /j0 has no witness file/));
});

test("evidence for one justice property is refused for another", async () => {
  const model = live("literal_true_only_in_the_stem");
  const result = await check(model);
  const certificate = await toCertificate(model, result, { property: "j0" });
  assert.equal((await verify(model, certificate, { property: "j2" })).valid, false);
  const witness = toWitness(result, "j2").replace("j2", "j0");
  assert.match((await verify(model, witness)).reason, /misses a literal of j0/);
  await assert.rejects(toCertificate(model, result), kstepError("bad-option", /Name a property/));
  const other = toCertificate(live("long_loop_without_stem"), result, { property: "j1" });
  await assert.rejects(other, kstepError("bad-evidence", /does not fit/));
});

test("one certificate covers the bad states and all justice properties", async () => {
  // Latches: a is true in step 0 alone, b follows a, and t toggles. Fairness is t.
  const model = "aag 3 0 3 0 0 1 0 2 1\n2 0 1\n4 2\n6 7\n0\n1\n1\n2\n4\n6\n";
  for (const tuning of [{}, { livenessToSafety: false }]) {
    const certificate = await toCertificate(model, await check(model, { tuning }));
    const { valid, properties, justice } = await verify(model, certificate);
    assert.deepEqual([valid, properties, justice], [true, [0], [0, 1]]);
    assert.equal((await verify(model, certificate, { property: "j1" })).valid, true);
  }
});

test("a surplus constant in a certificate proves nothing", async () => {
  // The literal of j0 is an input. The certificate adds a claim that holds of any two states.
  const model = "aag 1 1 0 0 0 0 0 1\n2\n1\n2\n";
  const { valid, reason } = await verify(model, "aag 1 1 0 0 0 0 0 1\n2\n2\n1\n0\n");
  assert.equal(valid, false);
  assert.match(reason, /claims something about the model/);
});

test("a proof is called vacuous only where no run is fair", async () => {
  // The one latch is true in step 0 alone.
  const model = (fairness) => `aag 1 0 1 0 0 0 0 1 1\n2 0 1\n1\n2\n${fairness}\n`;
  const [unfair, fair] = [await check(model(2)), await check(model(3))];
  assert.deepEqual([unfair.verdict, codesOf(unfair)], ["safe", ["vacuous"]]);
  assert.deepEqual([fair.verdict, codesOf(fair)], ["safe", []]);
});

test("a limit, or an engine that cannot take justice, gives unknown with its reason", async () => {
  const model = live("long_loop_without_stem");
  for (const [reason, options] of [
    ["max-depth", { maxDepth: 64 }],
    ["max-queries", { maxQueries: 5, tuning: { simulate: false } }],
    ["unsupported", { engine: "paper" }],
    ["unsupported", { engine: "induction", workers: 2 }],
  ]) {
    const result = await check(model, options);
    assert.deepEqual([result.verdict, result.properties[0].reason], ["unknown", reason]);
    assert.deepEqual(codesOf(result), reason === "unsupported" ? ["justice-unsupported"] : []);
  }
  assert.equal((await check(model, { maxDepth: 65 })).verdict, "unsafe");
  const endless = await check(live("many_rounds_before_it_stops"), {
    engine: "bmc",
    timeoutMs: 100,
  });
  assert.equal(endless.properties[0].reason, "timeout");
});

test("a stored result decides justice again as a hint", async () => {
  const model = live("literals_in_loops_that_never_join");
  const first = await check(model);
  for (const hints of [JSON.stringify(first), stored(packResult(first))]) {
    const again = await check(model, { hints });
    assert.deepEqual(verdictsOf(again), verdictsOf(first));
    assert.deepEqual(
      again.properties.map(({ engine }) => engine),
      ["hints", "hints", "hints"],
    );
  }
  // Its proof of j0 is false of this model.
  assert.equal((await check(live("long_loop_without_stem"), { hints: first })).verdict, "unsafe");
  first.properties[0].proof.liveness.rank = "none";
  await assert.rejects(check(model, { hints: first }), kstepError("bad-hints", /damaged proofs/));
});

test("the command shows the loop, and writes what evidence it can", (context) => {
  const folder = temporaryFolder(context);
  const files = ["--witness", "w.aiw", "--certificate", "c.aig", "--vcd", "v.vcd"];
  const path = modelPath("live/free_running_counter_outside_the_cone.aag");
  const { status, stdout, stderr } = runCommand([path, ...files], { cwd: folder });
  assert.equal(status, 10);
  assert.match(stdout, /^j0 ticks: unsafe, fails on a loop from step 1 back to step 0/m);
  assert.match(
    stdout,
    /^j1 never: safe, proved by ic3 with (k-liveness|liveness-to-safety|rlive)/m,
  );
  assert.match(stderr, /warning: j0 has no witness file/);
  assert.deepEqual(readdirSync(folder).sort(), ["c.j1.aig", "v.j0.vcd"]);
  assert.match(readFileSync(join(folder, "v.j0.vcd"), "utf8"), /kstep_loop/);
});

test("a lasso lists its conditions, and the signals that do not repeat with it", async () => {
  const model = `1 sort bitvec 1\n2 sort bitvec 40\n3 input 1 go\n4 zero 2\n5 state 2 ticks
    6 init 2 5 4\n7 inc 2 5\n8 next 2 5 7\n9 zero 1\n10 state 1 flip\n11 init 1 10 9
    12 next 1 10 -10\n13 justice 1 10 flips\n14 fair 3 goes\n`;
  const result = await check(model, { shortest: true });
  const { conditions, outsideLoop, loopRepeats } = result.properties[0].trace;
  assert.deepEqual(
    conditions.map(({ kind, name }) => [kind, name]),
    [
      ["justice", "flips"],
      ["fairness", "goes"],
    ],
  );
  assert.deepEqual([conditions[0].values, conditions[1].values.includes("1")], ["01", true]);
  const names = outsideLoop.map((column) => result.signals[column].name);
  assert.equal(loopRepeats, null);
  assert.ok(names.includes("ticks[39]") && names.every((name) => name.startsWith("ticks")));
});
