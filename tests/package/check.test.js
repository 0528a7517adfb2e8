/** What `check`, `inspect`, `verify` and `toCertificate` take, give and refuse. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { check, inspect, KstepError, toCertificate, toWitness, verify } from "kstep";
import { kstepError, MIXED, PAPER, readModel, verdictsOf } from "./support.js";

const NAMED = "aag 1 1 0 0 0 3\n2\n0\n2\n3\nb0 never\nb1 twin\nb2 twin\n";

test("a model may be bytes, part of a buffer, a blob or text", async () => {
  const bytes = Uint8Array.from(readModel(PAPER));
  const sources = [
    bytes,
    bytes.buffer,
    Uint8Array.of(7, 7, ...bytes, 7).subarray(2, -1),
    runInNewContext("Uint8Array.from(bytes).buffer", { bytes }),
    new Blob([bytes]),
    new File([bytes], "model.aag"),
    new TextDecoder().decode(bytes),
  ];
  for (const source of sources) assert.equal((await check(source)).verdict, "safe");
});

test("the caller's bytes stay intact, and may be changed as soon as the call is made", async () => {
  const bytes = Uint8Array.from(readModel(PAPER));
  await check(bytes, { workers: 2 });
  assert.deepEqual(Buffer.from(bytes), readModel(PAPER));
  const pending = check(bytes);
  bytes.fill(0);
  assert.equal((await pending).verdict, "safe");
});

test("a file that is not AIGER is called so, and the next call works", async () => {
  for (const workers of [0, 1]) {
    const error = await check("Dear reader,\nthis is a letter.\n", { workers }).catch(
      (thrown) => thrown,
    );
    assert.ok(error instanceof KstepError);
    assert.equal(error.code, "not-aiger");
    assert.match(error.message, /not (an )?AIGER/i);
    assert.equal((await check(readModel(PAPER), { workers })).verdict, "safe");
  }
});

test("an error has its line or its offset", async () => {
  await assert.rejects(check(readModel("malformed/odd_gate_lhs.aag")), {
    code: "malformed",
    line: 5,
  });
  await assert.rejects(
    check(readModel("malformed/truncated_binary.aig")),
    ({ offset }) => offset > 0,
  );
});

test("a path, or something that is no file at all, is refused", async () => {
  await assert.rejects(check("designs/fifo.aig"), kstepError("not-aiger", /file's name/));
  for (const model of [undefined, null, 3, {}, [97, 97, 103]]) {
    await assert.rejects(check(model), kstepError("bad-option", /must be a Uint8Array/));
  }
});

test("a wrong option is named", async () => {
  const cases = [
    [{ timeout: 5 }, /no option "timeout".*timeoutMs/],
    [{ toString: 5 }, /no option "toString"/],
    [{ engine: "pdr" }, /engine must be one of .*"pdr"/],
    [{ timeoutMs: NaN }, /timeoutMs/],
    [{ timeoutMs: "5" }, /timeoutMs/],
    [{ workers: 1.5 }, /workers/],
    [{ workers: 1000 }, /workers/],
    [{ maxDepth: -1 }, /maxDepth/],
    [{ maxMemoryMb: 1 }, /maxMemoryMb/],
    [{ seed: 2 ** 32 }, /seed/],
    [{ shortest: 1 }, /shortest/],
    [{ properties: [] }, /properties/],
    [{ properties: 0 }, /properties/],
    [{ properties: [9] }, /no property 9, only b0/],
    [{ properties: ["absent"] }, /no property "absent"/],
    [{ signal: new AbortController() }, /AbortSignal/],
    [{ onProgress: true }, /onProgress/],
    [{ wasm: 3 }, /wasm/],
    [{ tuning: { simplify: "no" } }, /tuning/],
    [{ tuning: { simplify: 2 } }, /simplify/],
    [{ tuning: { noSuchSwitch: true } }, /noSuchSwitch/],
    [null, /must be an object/],
  ];
  for (const [options, message] of cases) {
    await assert.rejects(check(readModel(PAPER), options), kstepError("bad-option", message));
  }
});

test("an option that is undefined is left at its default", async () => {
  const options = { engine: undefined, timeoutMs: undefined, tuning: { simplify: undefined } };
  assert.equal((await check(readModel(PAPER), options)).verdict, "safe");
});

test("properties come in the order chosen, once each, and a name picks all that bear it", async () => {
  const indices = async (properties) =>
    (await check(NAMED, { properties })).properties.map(({ index }) => index);
  assert.deepEqual(await indices([2, "never", 2]), [2, 0]);
  assert.deepEqual(await indices(["twin"]), [1, 2]);
  assert.deepEqual(await indices(["b1"]), [1]);
});

test("justice properties are decided, and a model without properties is an error", async () => {
  const beside = await check(readModel("cases/bad_state_beside_justice_and_fairness.aag"));
  assert.deepEqual(verdictsOf(beside), ["unsafe", "safe"]);
  const alone = await check(readModel("cases/outputs_ignored_beside_justice.aag"));
  assert.deepEqual(
    alone.properties.map(({ kind, verdict }) => [kind, verdict]),
    [["justice", "unsafe"]],
  );
  await assert.rejects(check("aag 1 1 0 0 0\n2\n"), kstepError("no-property"));
});

test("progress starts with reading, and tells each verdict once", async () => {
  for (const workers of [0, 1, 3]) {
    const reports = [];
    const result = await check(readModel(MIXED), {
      workers,
      onProgress: (report) => reports.push(report),
    });
    assert.equal(reports[0].phase, "reading");
    const decided = reports.flatMap((report) => report.decided ?? []);
    assert.deepEqual(
      decided.sort((left, right) => left.index - right.index).map(({ verdict }) => verdict),
      verdictsOf(result),
    );
    assert.deepEqual(JSON.parse(JSON.stringify(reports)), reports);
  }
});

test("several workers give a warning once", async () => {
  const model = readModel("cases/outputs_ignored_beside_bad_states.aag");
  const { warnings } = await check(model, { workers: 1 });
  assert.equal(warnings.length, 1);
  assert.deepEqual((await check(model, { workers: 3 })).warnings, warnings);
});

test("inspect lists a model, even one with nothing to check", async () => {
  const { signals, properties, gates } = await inspect(NAMED);
  assert.deepEqual(signals[0], { kind: "input", index: 0, literal: 2 });
  assert.deepEqual(properties[0], { kind: "bad", index: 0, name: "never" });
  assert.equal(gates, 0);
  assert.deepEqual((await inspect("aag 1 1 0 0 0\n2\n")).properties, []);
});

test("inspect gives the circuit in the model's own literals, each gate after its inputs", async () => {
  const model = "aag 9 1 2 0 2 1\n2\n8 19 8\n4 2 1\n18\n18 12 5\n12 8 2\n";
  assert.equal((await inspect(model)).circuit, undefined);
  assert.deepEqual((await inspect(model, { circuit: true })).circuit, {
    latches: [
      [8, 19, 8],
      [4, 2, 1],
    ],
    gates: [
      [12, 8, 2],
      [18, 12, 5],
    ],
  });
});

test("a certificate is ASCII or binary, also from a result that was stored", async () => {
  const model = readModel(PAPER);
  const result = JSON.parse(JSON.stringify(await check(model)));
  for (const [format, magic] of [
    [undefined, "aag"],
    ["binary", "aig"],
  ]) {
    const certificate = await toCertificate(model, result, { format });
    assert.equal(Buffer.from(certificate).toString("latin1", 0, 3), magic);
    assert.deepEqual(await verify(model, certificate), {
      kind: "certificate",
      valid: true,
      properties: [0],
    });
  }
});

test("toCertificate needs one proof, of this model", async () => {
  const model = readModel(MIXED);
  const result = await check(model);
  await assert.rejects(toCertificate(model, result), kstepError("bad-option", /several proofs/));
  await assert.rejects(
    toCertificate(model, result, { property: 1 }),
    kstepError("bad-option", /b1 is unsafe/),
  );
  await assert.rejects(toCertificate(result), kstepError("bad-option"));
  result.properties[0].proof.clauses.push([9998]);
  await assert.rejects(toCertificate(model, result, { property: 0 }), kstepError("bad-evidence"));
});

test("verify says why evidence is wrong, and rejects what is no evidence", async () => {
  const model = readModel(MIXED);
  const result = await check(model, { shortest: true });
  const cutShort = toWitness(result, 1).replace(/[01x]*\n\.\n$/, ".\n");
  const forOther = await toCertificate(model, result, { property: 0 });
  for (const evidence of [cutShort, forOther]) {
    const { valid, reason } = await verify(model, evidence, { property: 1 });
    assert.equal(valid, false);
    assert.match(reason, /\w/);
  }
  await assert.rejects(verify(model, "trust me"), kstepError("bad-evidence"));
  await assert.rejects(
    verify(NAMED, "", { property: "twin" }),
    kstepError("bad-option", /Several/),
  );
});
