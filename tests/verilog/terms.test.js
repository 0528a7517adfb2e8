/** Proofs on terms, from a design to the words of the command and the answers of z3. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { check, packResult, toCertificate, unpackResult, verify } from "kstep";
import { synthesize } from "kstep/verilog";
import { findProgram } from "../../scripts/programs.js";
import {
  kstepError,
  modelPath,
  PAPER,
  readModel,
  readTable,
  runCommand,
  temporaryFolder,
} from "../package/support.js";
import { checkSource, readDesign } from "./support.js";

const withZ3 = { skip: !findProgram("z3") && "z3 is not installed" };

function z3(input) {
  const { stdout } = spawnSync("z3", ["-in"], { input, encoding: "utf8", timeout: 60_000 });
  return stdout.trim().split("\n");
}

async function decide(source, parameters, options) {
  const design = await synthesize({ "top.sv": source }, { parameters });
  const result = await check(design.model, { workers: 1, maxQueries: 100_000, ...options });
  return { ...design, result };
}

async function smtlibOf({ model, result }) {
  return new TextDecoder().decode(await toCertificate(model, result, { format: "smtlib" }));
}

for (const row of readTable("data")) {
  test(`${row.file} ${row.flags} ${row.property} is ${row.expected}`, async () => {
    const parameters = Object.fromEntries(row.flags ? [row.flags.split(/[ =]/).slice(1)] : []);
    const { properties } = await checkSource(readDesign(`data/${row.file}`), { parameters });
    const { verdict, source, proof } = properties.find(({ name }) => name === row.property);
    assert.deepEqual([verdict, source.line], [row.expected, Number(row.line)]);
    if (row.any_width)
      assert.equal(proof.uninterpreted?.anyWidth ?? false, row.any_width === "yes");
  });
}

for (const { file } of readTable("data").filter((row) => row.any_width === "yes")) {
  test(`${file} has the same lemmas at any width, and z3 needs them`, withZ3, async () => {
    const [narrow, wide] = [
      await decide(readDesign(`data/${file}`), { W: 32 }),
      await decide(readDesign(`data/${file}`), { W: 128 }),
    ];
    const lemmasOf = ({ result }) => result.properties[0].proof.uninterpreted.lemmas;
    assert.deepEqual(lemmasOf(wide), lemmasOf(narrow));
    const text = await smtlibOf(narrow);
    assert.match(text, /declare-sort/);
    assert.doesNotMatch(text, /bvmul|bvudiv|BitVec 32/);
    assert.deepEqual(z3(text), ["unsat", "unsat", "unsat"]);
    const lemmas = text.match(/.*; lemma: .*\n/g);
    assert.equal(lemmas.length, lemmasOf(narrow).length);
    assert.ok(lemmas.some((lemma) => z3(text.replace(lemma, "")).includes("sat")));
  });
}

const PRODUCT = `module top (input clk, input [31:0] a, b);
  reg [31:0] x = 0, y = 0, p = 0;
  always @(posedge clk) {x, y, p} <= {a, b, a * b};
  always @* assert (p == y * x);
endmodule`;

test("a proof that needs facts says so, and z3 checks them on bits", withZ3, async () => {
  const design = await decide(PRODUCT);
  const { anyWidth, facts, sentence } = design.result.properties[0].proof.uninterpreted;
  assert.equal(anyWidth, false);
  assert.deepEqual(facts.toSorted(), ["x * 0 == 0", "x * y == y * x"]);
  assert.match(sentence, /this model's widths, with any function in place of mul, given that/);
  const text = await smtlibOf(design);
  assert.deepEqual(z3(text), Array(5).fill("unsat"));
  assert.ok(z3(text.replaceAll(/.*; fact\n/g, "")).includes("sat"));
});

test("a counter gets its bits back, and the multiplier stays opaque", async () => {
  const { result } = await decide(`module top (input clk, go, input [63:0] a, b);
    reg [63:0] x = 0, y = 0, p = 0;
    reg [7:0] left = 0;
    reg started = 0;
    always @(posedge clk)
      if (left != 0) left <= left - 1;
      else if (go) {x, y, p, left, started} <= {a, b, a * b, 8'd9, 1'b1};
    always @* assert (left < 10 && (!started || p == x * y));
  endmodule`);
  const { anyWidth, operators, widths } = result.properties[0].proof.uninterpreted;
  assert.deepEqual([operators, widths], [["mul"], [64]]);
  assert.equal(anyWidth, true);
});

test("a failure that needs one product gets its values from the real multiplier", async () => {
  const { result } = await decide(`module top (input clk, input [31:0] a);
    reg [31:0] x = 0, p = 0;
    always @(posedge clk) {x, p} <= {a, x * 32'd77777};
    always @* assert (p != 32'hdeadbeef);
  endmodule`);
  assert.deepEqual([result.verdict, result.properties[0].engine], ["unsafe", "ic3"]);
});

test("each operator with bits means in SMT-LIB what it means to the checker", withZ3, async () => {
  const groups = [
    [2, "and nand or nor xor xnor add sub mul udiv urem sdiv srem smod sll srl sra rol ror", 2],
    [1, "eq neq ult ulte ugt ugte slt slte sgt sgte uaddo saddo usubo ssubo umulo smulo sdivo", 2],
    [2, "not neg inc dec", 1],
    [1, "redand redor redxor", 1],
  ];
  // Each result is compared with its table of values, which the core folds from constants.
  const head = "1 sort bitvec 1\n2 sort bitvec 3\n3 input 2 a\n4 input 2 b\n";
  const operations = groups.flatMap(([sort, names, count]) =>
    names.split(" ").map((name) => ({ sort, name, count })),
  );
  const pairs = [0, 3, 4, 7].flatMap((left) => [0, 1, 2, 4, 7].map((right) => [left, right]));
  const lines = [];
  const add = (line) => lines.push(`${lines.length + 5} ${line}\n`) + 4;
  const numbers = Array.from({ length: 8 }, (_, value) => add(`constd 2 ${value}`));
  const apply = ({ sort, name, count }, operands) =>
    add(`${name} ${sort} ${operands.slice(0, count).join(" ")}`);
  const table = pairs.flatMap((pair) =>
    operations.map((each) => {
      const id = apply(each, [numbers[pair[0]], numbers[pair[1]]]);
      add(`output ${id}`);
      return { pair, ...each };
    }),
  );
  const probe = await check(`${head}${lines.join("")}9999 one 1\n10000 bad 9999\n`, { workers: 1 });
  const [row] = probe.properties[0].trace.steps;
  const values = probe.words
    .filter(({ kind }) => kind === "output")
    .map(({ column, width }) => [...row.slice(column, column + width)].reverse().join(""));

  lines.length = numbers.length;
  const results = new Map(operations.map((each) => [each.name, apply(each, [3, 4])]));
  const bad = table.reduce((any, { pair, sort, name }, at) => {
    const [a, b] = pair.map((value, side) => add(`eq 1 ${3 + side} ${numbers[value]}`));
    const wrong = add(`neq 1 ${results.get(name)} ${add(`const ${sort} ${values[at]}`)}`);
    return add(`or 1 ${any} ${add(`and 1 ${wrong} ${add(`and 1 ${a} ${b}`)}`)}`);
  }, add("zero 1"));
  add(`bad ${bad}`);
  const model = head + lines.join("");
  const result = await check(model, { workers: 1 });
  const opacity = { widths: [], operators: [], facts: [] };
  const terms = { property: 0, opacity, nodes: [], clauses: [] };
  result.properties[0].proof = { clauses: [], depth: 1, exceptInitial: false, terms };
  result.properties[0].proof.uninterpreted = {
    ...{ operators: [], anyWidth: false, widths: [], facts: [], lemmas: [], sentence: "" },
  };
  assert.deepEqual(z3(await smtlibOf({ model, result })), ["unsat", "unsat", "unsat"]);
});

test("a stored proof on terms still gives certificates, and serves as a hint", async () => {
  const source = readDesign("data/retimed_mac.sv");
  const { model, result: fresh } = await decide(source, { W: 3 }, { tuning: { terms: 2 } });
  const result = unpackResult(JSON.parse(JSON.stringify(packResult(fresh))));
  assert.deepEqual(result.properties[0].proof, fresh.properties[0].proof);
  assert.equal((await verify(model, await toCertificate(model, result))).valid, true);

  const wide = await decide(source);
  const again = await check(wide.model, { workers: 1, hints: wide.result });
  assert.equal(again.properties[0].engine, "hints");
  const broken = await decide(source.replace("a1 * b1", "a1 * a1"), {}, { hints: wide.result });
  assert.equal(broken.result.verdict, "unsafe");
});

test("SMT-LIB is refused for a proof on bits", async () => {
  const design = await decide(readDesign("data/too_few_values.sv"));
  await assert.rejects(smtlibOf(design), kstepError("bad-evidence", /is on bits/));
  const model = readModel(PAPER);
  const result = await check(model, { workers: 1 });
  await assert.rejects(smtlibOf({ model, result }), kstepError("bad-option", /needs a BTOR2/));
});

test("the command says what was proved, and writes SMT-LIB", (context) => {
  const path = join(temporaryFolder(context), "proof.smt2");
  const { status, stdout } = runCommand([modelPath("data/retimed_mac.sv"), "--certificate", path]);
  assert.equal(status, 0);
  assert.match(
    stdout,
    /every width of the 32-bit words, with any function in place of add and mul/,
  );
  assert.match(stdout, /^ +!valid \| product == a1 \* b1$/m);
  assert.match(readFileSync(path, "utf8"), /\(declare-sort Word32 0\)/);
});
