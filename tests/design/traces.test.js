import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { check, readTrace, toVcd, toWitness, toYosysWitness, verify } from "kstep";
import { findProgram } from "../../scripts/programs.js";
import { checkDesign, numbers, read, shiftRegister, temporaryFolder } from "./support.js";

const HOSTILE = [
  "__proto__",
  "constructor.x",
  "a $end $var b",
  "$end",
  "<img src=x>",
  "x",
  "x",
  "größe",
];

/** Each variable's path and its value at the times that steps begin. */
function parseVcd(text, length) {
  const [header, body] = text.split(/\$enddefinitions\s+\$end/);
  const scopes = [];
  const paths = new Map();
  for (const command of header.split("$end")) {
    const [keyword, , scope, code, name] = command.trim().split(/\s+/);
    if (keyword === "$scope") scopes.push(scope);
    if (keyword === "$upscope") scopes.pop();
    if (keyword === "$var") paths.set(code, [...scopes.slice(1), name].join("/"));
  }
  const values = new Map([...paths.values()].map((path) => [path, Array(length)]));
  let time = 0;
  for (const line of body.split("\n")) {
    if (line.startsWith("#")) time = Number(line.slice(1));
    const [, vector, scalar, code] = /^(?:b(\w+) |([01x]))(\S+)$/.exec(line) ?? [];
    if (code) values.get(paths.get(code)).fill(vector ?? scalar, Math.ceil(time / 10));
  }
  return values;
}

test("the buses of a trace follow the Verilog", async () => {
  const { length, byName } = readTrace(await checkDesign("fifo_bug", ["aim", "ywa"]), 3);
  const [wptr, rptr, push, rst] = ["wptr", "rptr", "push", "rst"].map((name) =>
    numbers(byName.get(name)),
  );
  assert.ok(length >= 6);
  for (let step = 0; step + 1 < length; step += 1) {
    const full = ((wptr[step] - rptr[step]) & 7) > 4;
    assert.equal(wptr[step + 1], rst[step] ? 0 : (wptr[step] + (push[step] && !full)) & 7);
  }
  assert.equal(byName.get("mem[3]").width, 4);
  assert.equal(byName.get("clk").kind, "clock");
  assert.equal(byName.get("b3").values.at(-1), "1");
});

test("a register that starts at 1 shows its own value, not its latch's", async () => {
  for (const maps of [[], ["aim"], ["ywa"]]) {
    const { byName } = readTrace(await checkDesign("traffic_light_bug", maps));
    assert.deepEqual(
      [byName.get("timer").values[0], byName.get("main_light").values[0]],
      ["101", "10"],
    );
  }
});

test("a register without an initial value shows the one that the trace chose", async () => {
  for (const design of ["uninit_register", "uninit_register_no_zinit"]) {
    const { buses, byName } = readTrace(await checkDesign(design, ["aim"]));
    assert.ok(numbers(byName.get("length"))[0] > 4);
    assert.ok(buses.every(({ name }) => !name.includes("init")));
  }
});

test("inputs that do not matter are marked", async () => {
  const model = "aag 2 2 0 0 0 1\n2\n4\n4\ni0 data[0]\ni1 data[1]\n";
  const { values, dontCare } = readTrace(await check(model)).byName.get("data");
  assert.equal(values[0][0], "1");
  assert.deepEqual(dontCare, ["01"]);
});

test("gaps in a bus are x, and far-apart bits are no bus", async () => {
  const result = await check(shiftRegister(["a[1]", "a[3]", "b[0]", "b[999999999]", "c[7]"]));
  const { buses, byName } = readTrace(result);
  assert.deepEqual(
    buses.map(({ name }) => name),
    ["a", "b[0]", "b[999999999]", "c[7]", "b0"],
  );
  assert.deepEqual(byName.get("a").values.slice(0, 3), ["0x0", "0x1", "1x1"]);
});

test("Yosys's lists of aliases are split, and other names with spaces are not", async () => {
  const listed = readTrace(await check(shiftRegister(["!core.q !q", "p"])));
  assert.deepEqual([...listed.byName.keys()], ["q", "core.q", "p", "b0"]);
  assert.equal(listed.byName.get("core.q").values[0], "1");
  const prose = readTrace(await check(shiftRegister(["keep low"])));
  assert.ok(prose.byName.has("keep low"));
});

test("a property is chosen by index, name or object", async () => {
  const result = await checkDesign("fifo_bug");
  result.properties[3].name = "last";
  assert.match(toWitness(result), /^1\nb1\n/);
  for (const choice of [3, "last", result.properties[3]]) {
    assert.match(toWitness(result, choice), /^1\nb3\n/);
  }
  const safe = await checkDesign("fifo");
  for (const convert of [toWitness, toVcd, toYosysWitness, readTrace]) {
    assert.throws(() => convert(result, 0), { code: "bad-option", message: /it is safe/ });
    assert.throws(() => convert(result, "nope"), { code: "bad-option", message: /"nope"/ });
    assert.throws(() => convert(safe), { code: "bad-option", message: /no trace/ });
    assert.throws(() => convert(Promise.resolve(result)), { code: "bad-option", message: /await/ });
  }
});

test("witnesses replay, also from a stored result", async () => {
  for (const design of ["fifo_bug", "uninit_register_no_zinit"]) {
    const result = JSON.parse(JSON.stringify(await checkDesign(design, ["aim"])));
    assert.equal((await verify(read(`designs/${design}.aig`), toWitness(result))).valid, true);
  }
});

test("a path that defeats induction can be read, but is no witness", async () => {
  const result = await check(shiftRegister(["a", "b", "c", "d", "e", "f"]), {
    engine: "induction",
    maxDepth: 2,
    tuning: { simplify: false },
  });
  assert.equal(readTrace(result).byName.get("f").values.at(-1), "1");
  assert.throws(() => toWitness(result), { code: "bad-option", message: /induction/ });
});

test("a Yosys witness needs names", async () => {
  const result = await check(shiftRegister([undefined]));
  assert.throws(() => toYosysWitness(result), { code: "bad-map" });
});

test("VCD holds the trace's values, its scopes and a clock", async () => {
  const result = await check(shiftRegister(["core.alu.sum[0]", "core.alu.sum[1]", "done"]));
  const text = toVcd(result);
  const values = parseVcd(text, 4);
  assert.deepEqual(values.get("core/alu/sum"), ["00", "01", "11", "11"]);
  assert.deepEqual(values.get("done"), ["0", "0", "0", "1"]);
  const [, clock] = /\$var wire 1 (\S+) kstep_clock /.exec(text);
  assert.match(text, new RegExp(`#10\n1${clock}\n[^#]*#15\n0${clock}\n`));
});

test("hostile names stay names in VCD", async () => {
  const result = await check(shiftRegister(HOSTILE));
  assert.equal(readTrace(result).byName.get("__proto__").values[1], "1");
  const values = parseVcd(toVcd(result), HOSTILE.length + 1);
  const rises = [...values.values()].slice(1).map((list) => list.indexOf("1"));
  assert.deepEqual(rises.sort(), [1, 2, 3, 4, 5, 6, 7, 8, 8]);
});

const noGtkWave = !findProgram("vcd2fst") && "GTKWave's vcd2fst is not installed";

test("GTKWave reads the same values from our VCD", { skip: noGtkWave }, async (context) => {
  const [vcd, fst] = ["vcd", "fst"].map((type) => join(temporaryFolder(context), `trace.${type}`));
  const results = [
    await checkDesign("fifo_bug", ["aim", "ywa"]),
    await check(shiftRegister(HOSTILE)),
  ];
  for (const result of results) {
    writeFileSync(vcd, toVcd(result));
    execFileSync("vcd2fst", [vcd, fst]);
    const { length } = readTrace(result);
    const converted = parseVcd(execFileSync("fst2vcd", [fst], { encoding: "utf8" }), length);
    assert.ok(converted.size > 8);
    assert.deepEqual(converted, parseVcd(toVcd(result), length));
  }
});

test("1,000 steps of 1,000 signals are read quickly", (context) => {
  const signals = Array.from({ length: 1000 }, (_, index) => {
    const name = index < 500 ? `bus${index >> 3}[${index & 7}]` : `bit${index}`;
    return { kind: "input", index, literal: 2 * index + 2, name };
  });
  const rows = Array.from({ length: 1000 }, (_, step) => (step % 2 ? "01" : "10").repeat(500));
  const trace = { steps: rows, dontCare: rows, shortest: false, fromReset: true };
  const properties = [{ kind: "bad", index: 0, verdict: "unsafe", trace }];
  const before = process.cpuUsage();
  const { byName } = readTrace({ signals, properties });
  const ms = process.cpuUsage(before).user / 1000;
  context.diagnostic(`${ms.toFixed(0)} ms of processor time`);
  assert.equal(byName.get("bus3").values[999], "10101010");
  assert.ok(ms < 1000);
});
