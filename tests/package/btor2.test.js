/** BTOR2 through the package and the command. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import {
  check,
  formatClause,
  inspect,
  packResult,
  readTrace,
  steps,
  toCertificate,
  toVcd,
  toWitness,
  unpackResult,
  verify,
} from "kstep";
import {
  collect,
  kstepError,
  modelPath,
  readModel,
  readTable,
  runCommand,
  temporaryFolder,
  verdictsOf,
} from "./support.js";

const SYMBOLS = readModel("btor2/symbols_comments_and_gaps_in_ids.btor2");
const COUNTER = readModel("btor2/several_bads_beside_outputs.btor2");

/** A memory of ones, read through a register that must stay odd. Line 10 is odd, and 9 is any. */
const oddMemory = (indexWidth, written) => `
1 sort bitvec 1
2 sort bitvec 8
3 sort bitvec ${indexWidth}
4 sort array 3 2
5 one 2
6 state 4 memory ; ram.sv:4.3-4.30
7 init 4 6 5
8 input 3 write_address
9 input 2 write_data
10 or 2 9 5
11 write 4 6 8 ${written}
12 next 4 6 11
13 input 3 read_address
15 state 2 data
16 init 2 15 5
17 read 2 6 13
19 next 2 15 17
20 slice 1 15 0 0
21 bad -20 is_odd ; ram.sv:9.5-9.24
`;

for (const { file, cause } of readTable("btor2-malformed")) {
  test(`${file}: ${cause}`, async () => {
    const line = Number(/^line (\d+)/.exec(cause)[1]);
    await assert.rejects(check(readModel(`btor2-malformed/${file}`)), { code: "malformed", line });
  });
}

test("a model past a limit is refused at its line", async () => {
  const wide = "1 sort bitvec 65536\n2 input 1\n";
  const inputs = Array.from({ length: 32 }, (_, at) => `${at + 3} input 1\n`).join("");
  for (const [model, line, cause] of [
    ["1 sort bitvec 65537\n", 1, /word has more bits/],
    [`${wide}3 mul 1 2 2\n`, 3, /more gates/],
    [wide + inputs, 34, /inputs and states have more bits/],
  ]) {
    await assert.rejects(inspect(model), { ...kstepError("too-large", cause), line });
  }
});

test("a file reads alike however it was saved", async () => {
  const text = SYMBOLS.toString();
  const clean = await inspect(text);
  for (const saved of [
    gzipSync(text),
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    text.replaceAll(" ", " \t"),
    text.trimEnd(),
    `\ufeff${text}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
  ]) {
    assert.deepEqual(await inspect(saved), clean);
  }
});

test("words keep their names, widths and source lines", async () => {
  const { words } = await inspect(SYMBOLS);
  const state = words.find(({ kind }) => kind === "state");
  assert.deepEqual(
    [state.name, state.width, state.source],
    ["top.gen[0].$level:x", 2, { file: "unit.sv", line: 5 }],
  );
  const result = await check(COUNTER, { properties: ["late"] });
  const counted = ["000", "001", "010", "011", "100", "101"];
  assert.deepEqual(readTrace(result).byName.get("count").values, counted);
  assert.match(toVcd(result), /\$var reg 3 \w+ count \[2:0\] \$end/);
});

test("a trace shows the cells that it touches, and no others", async () => {
  const model = oddMemory(32, 9);
  const result = await check(model, { shortest: true });
  assert.deepEqual(result.properties[0].source, { file: "ram.sv", line: 9 });
  const { buses, byName } = readTrace(result);
  const [address, written] = ["write_address", "write_data"].map((n) => byName.get(n).values[0]);
  const cell = byName.get(`memory[${BigInt(`0b${address}`)}]`);
  assert.deepEqual(cell.values.slice(0, 2), ["00000001", written]);
  assert.ok(buses.filter(({ name }) => name.startsWith("memory")).length <= 6);
  assert.equal((await verify(model, toWitness(result))).valid, true);
  assert.equal((await verify(oddMemory(32, 10), toWitness(result))).valid, false);

  const stored = unpackResult(JSON.parse(JSON.stringify(packResult(result))));
  assert.equal(toWitness(stored), toWitness(result));
  assert.equal((await check(model, { hints: stored })).properties[0].engine, "hints");
});

test("a proof about one cell stands for all", async () => {
  const model = oddMemory(9, 10);
  const result = await check(model);
  const texts = result.properties[0].proof.clauses.map((clause) => formatClause(result, clause));
  assert.ok(texts.includes("memory[$index0][0]"), texts.join("\n"));
  const certificate = await toCertificate(model, JSON.parse(JSON.stringify(result)));
  assert.equal((await verify(model, certificate)).valid, true);
  assert.equal((await verify(oddMemory(9, 9), certificate)).valid, false);

  const huge = oddMemory(32, 10);
  const proved = await check(huge);
  assert.deepEqual(verdictsOf(proved), ["safe"]);
  await assert.rejects(toCertificate(huge, proved), kstepError("bad-evidence", /2\^32 indices/));
});

test("single steps name the bits of words", async () => {
  const events = await collect(steps(COUNTER, { properties: ["never"] }));
  assert.ok(events.some(({ text }) => /count\[\d\]/.test(text ?? "")));
  assert.deepEqual(verdictsOf(events.at(-1).result), ["safe"]);
});

test("the command writes evidence in the model's own format", (context) => {
  const folder = temporaryFolder(context);
  const { status } = runCommand([
    modelPath("btor2/array_with_32_bit_index.btor2"),
    ...["--witness", join(folder, "trace.wit"), "--certificate", join(folder, "proof.btor2")],
  ]);
  assert.equal(status, 10);
  const read = (name) => readFileSync(join(folder, name), "utf8");
  assert.match(read("trace.b1.wit"), /^sat\nb1\n@0\n[^]*^0 \[[01]{32}\] [01]{8} [^]*\.\n$/m);
  assert.match(read("proof.b0.btor2"), /^\d+ bad /m);
});

test("a proof about cells serves as a hint, and a false one is passed over", async () => {
  const hints = JSON.stringify(await check(oddMemory(32, 10)));
  assert.equal((await check(oddMemory(32, 10), { hints })).properties[0].engine, "hints");
  assert.deepEqual(verdictsOf(await check(oddMemory(32, 9), { hints })), ["unsafe"]);
});

test("a lemma can say that two words are equal", async () => {
  // Two pipelines of two registers take the same word. Only their ends are compared.
  const model = `
    1 sort bitvec 1
    2 sort bitvec 256
    3 zero 1
    4 one 1
    5 input 1 go
    6 input 2 data
    7 state 2 left_in
    8 state 2 right_in
    9 state 2 left_out
    10 state 2 right_out
    11 state 1 loaded
    12 state 1 passed
    13 init 1 11 3
    14 init 1 12 3
    15 ite 2 5 6 7
    16 next 2 7 15
    17 ite 2 5 6 8
    18 next 2 8 17
    19 ite 2 5 7 9
    20 next 2 9 19
    21 ite 2 5 8 10
    22 next 2 10 21
    23 ite 1 5 4 11
    24 next 1 11 23
    25 ite 1 5 11 12
    26 next 1 12 25
    27 neq 1 9 10
    28 and 1 12 27
    29 bad 28`;
  const result = await check(model, { engine: "ic3", workers: 1, tuning: { wordEqualities: 64 } });
  const texts = result.properties[0].proof.clauses.map((clause) => formatClause(result, clause));
  assert.ok(texts.includes("!loaded | left_in == right_in"), texts.slice(0, 5).join("\n"));
  assert.equal((await verify(model, await toCertificate(model, result))).valid, true);
});

test("a clause joins the neighbouring bits of a word", async () => {
  const inspection = await inspect("1 sort bitvec 6\n2 state 1 x\n3 next 1 2 2\n");
  const format = (...clause) => formatClause(inspection, clause);
  assert.equal(format(3, 4, 7, 8, 10, 12), "x != 5");
  assert.equal(format(2, 11, 8, 6), "x[0] | x[4:2] != 4");
  assert.equal(format(2, 5), "x[0] | !x[1]");
});

/** `count` goes up to 3 while `go` is 1, and stays. j0: it is never 3 again. j1: it is, for ever. */
const waiting = (fairness) => `
1 sort bitvec 1
2 sort bitvec 2
3 zero 2
4 state 2 count
5 init 2 4 3
6 input 1 go
7 redand 1 4
8 and 1 6 -7
9 inc 2 4
10 ite 2 8 9 4
11 next 2 4 10
12 justice 1 -7
13 justice 2 7 6
${fairness ? "14 fair 6" : ""}`;

/** j0 fails if a cell that is written back with its lowest bit set can hold 7 for ever. */
const looping = (indexWidth, value) => `
1 sort bitvec 1
2 sort bitvec 4
3 sort bitvec ${indexWidth}
4 sort array 3 2
5 state 4 memory
6 state 3 address
7 next 3 6 6
8 read 2 5 6
9 one 2
10 or 2 8 9
11 write 4 5 6 10
12 next 4 5 11
13 constd 2 ${value}
14 eq 1 8 13
15 justice 1 14`;

test("justice and fairness are decided, on words and on memories of any size", async () => {
  for (const [model, verdicts] of [
    [waiting(false), ["unsafe", "unsafe"]],
    [waiting(true), ["safe", "unsafe"]],
    ...[2, 32].flatMap((indexWidth) => [
      [looping(indexWidth, 7), ["unsafe"]],
      [looping(indexWidth, 6), ["safe"]],
    ]),
  ]) {
    const result = await check(model);
    assert.deepEqual(verdictsOf(result), verdicts, model);
    for (const property of result.properties) {
      if (property.verdict === "safe") {
        const certificate = toCertificate(model, result, { property: `j${property.index}` });
        await assert.rejects(certificate, kstepError("bad-evidence", /no certificate/));
      } else {
        assert.ok(property.trace.loopStart < property.trace.steps.length);
        assert.equal((await verify(model, toWitness(result, property))).valid, true, model);
      }
    }
  }
  const unfair = toWitness(await check(waiting(false)), "j0");
  assert.equal((await verify(waiting(true), unfair)).valid, false);
});
