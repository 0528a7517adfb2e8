/** Files as Yosys really writes them, each of which once gave a wrong name, value or verdict. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { check, inspect, readTrace, toVcd, toYosysWitness } from "kstep";
import { root } from "../../scripts/programs.js";
import { checkDesign, numbers, read, shiftRegister, temporaryFolder } from "./support.js";

const codes = ({ warnings }) => warnings.map(({ code }) => code);
const checkFault = (name, extension, options) =>
  check(read(`faults/${name}.aig`), {
    map: extension && read(`faults/${name}.${extension}`),
    workers: 1,
    ...options,
  });
const port = (input, name, more) => ({ input, path: [`\\${name}`], offset: 0, ...more });

test("clocks that step together get a warning, and a single clock does not", async () => {
  const result = await checkFault("two_clocks", "ywa");
  assert.deepEqual(codes(result), ["several-clocks"]);
  assert.match(result.warnings[0].message, /clka, clkb/);
  const map = read("faults/two_clocks.ywa");
  assert.deepEqual(codes(await inspect(read("faults/two_clocks.aig"), { map })), codes(result));
  assert.deepEqual(codes(await checkDesign("fifo_bug", ["ywa"])), []);
});

test("what Yosys writes for a design with no assertion is no property", async () => {
  const map = JSON.parse(read("faults/no_assertions.ywa"));
  for (const model of [read("faults/no_assertions.aig"), "aag 1 1 0 1 0\n2\n0\n"]) {
    await assert.rejects(check(model, { map }), { code: "no-property", message: /no assertion/ });
    assert.deepEqual((await inspect(model, { map })).properties, []);
  }
  const live = await inspect("aag 1 1 0 0 0 1 0 1\n2\n0\n1\n2\n", { map });
  assert.deepEqual(live.properties, [{ kind: "justice", index: 0 }]);
});

test("a design that may have no assertion gets a warning", async () => {
  const map = JSON.parse(read("faults/no_assertions.ywa"));
  const outputs = await check("aag 1 1 0 1 0\n2\n2\n", { map });
  assert.deepEqual([outputs.verdict, codes(outputs)], ["unsafe", ["no-assertion"]]);
  for (const older of [{ ...map, asserts: undefined }, "input 0 0 clk\n"]) {
    const result = await checkFault("no_assertions", undefined, { map: older });
    assert.deepEqual([result.verdict, codes(result)], ["safe", ["no-assertion"]]);
  }
});

test("a register keeps its first value beside the latches of liveness", async () => {
  const result = await checkFault("register_beside_liveness", undefined, { properties: ["b0"] });
  assert.deepEqual(numbers(readTrace(result).byName.get("n")).slice(-4), [2, 3, 4, 5]);
});

test("two plain words are two names of one register", async () => {
  const { byName } = readTrace(await checkFault("one_bit_alias"));
  assert.deepEqual([byName.get("q").kind, byName.get("r").kind], ["register", "register"]);
  assert.deepEqual([byName.get("q").values.at(-1), byName.get("r").values.at(-1)], ["1", "1"]);
  const inverted = readTrace(await check(shiftRegister(["!q !r"])));
  assert.deepEqual(inverted.byName.get("r").values, ["1", "0"]);
});

test("a Yosys witness counts bits from 0, whatever the map does", async () => {
  const offsets = (result) =>
    JSON.parse(toYosysWitness(result)).signals.map(({ path, offset }) => `${path} ${offset}`);
  const result = await checkFault("bus_with_start_offset", "aim");
  assert.deepEqual(offsets(result), ["\\clk 0", "\\nib 0", "\\rn 0"]);
  assert.equal(readTrace(result).byName.get("nib").offset, 4);
  const negative = await check(shiftRegister(["x[-2]", "x[-1]"]));
  assert.deepEqual(offsets(negative), ["\\x 0"]);
  const withoutLowBits = await check(shiftRegister(["x[2]", "x[3]"]));
  assert.deepEqual(offsets(withoutLowBits), ["\\x 2"]);
});

test("the command warns of a Yosys witness whose paths are guessed", (context) => {
  const yw = join(temporaryFolder(context), "trace.yw");
  const warningsOf = (...args) =>
    spawnSync(process.execPath, [join(root, "pkg/dist/cli.cjs"), "--yw", yw, ...args], {
      cwd: join(root, "tests/models"),
      encoding: "utf8",
    }).stderr;
  assert.match(warningsOf("faults/generate_block_register.aig"), /warning: .* guessed/);
  assert.equal(warningsOf("designs/fifo_bug.aig", "--map", "designs/fifo_bug.ywa"), "");
});

test("a dot within a name opens no scope", async () => {
  const inputs = [port(0, "a.b")];
  const inits = [{ input: 1, path: ["\\core", "\\x.y"], offset: 0 }];
  const map = [
    "input 0 0 a.b\ninit 1 0 core.x.y\nlatch 0 0 core.x.y\nninitff 1\n",
    { input_count: 2, latch_count: 2, inputs, inits },
  ];
  const model = "aag 4 2 2 0 0 1\n2\n4\n6 2\n8 1\n6\n";
  const text = toVcd(await check(model, { map }));
  assert.deepEqual(text.match(/(?<=\$scope module )\S+/g), ["top", "core"]);
  assert.match(text, / a\.b \$end[^]*module core[^]* x\.y \$end/);
  const { signals } = JSON.parse(toYosysWitness(await check(model, { map: map[0] })));
  assert.deepEqual(signals[0].path, ["\\a.b"]);
});

test("a clock in a Yosys witness has the level before its edge, unless the logic reads it", async () => {
  const bits = async (edge, next) => {
    const clock = port(0, "clk", { edge });
    const map = { input_count: 1, latch_count: 1, inputs: [clock], clocks: [clock] };
    const result = await check(`aag 2 1 1 0 0 1\n2\n4 ${next}\n4\n`, { map, shortest: true });
    return JSON.parse(toYosysWitness(result)).steps.map((step) => step.bits);
  };
  assert.deepEqual(await bits("negedge", 1), ["1", "1"]);
  assert.deepEqual(await bits("posedge", 1), ["0", "0"]);
  assert.deepEqual(await bits("negedge", 3), ["0", "1"]);
});

test("without a map, the level at which an assumption holds the clock tells its edge", async () => {
  for (const [constraint, edge] of [
    [3, "posedge"],
    [2, "negedge"],
  ]) {
    const result = await check(`aag 2 1 1 0 0 1 1\n2\n4 1\n4\n${constraint}\ni0 clk\n`);
    assert.deepEqual(JSON.parse(toYosysWitness(result)).clocks, [
      { path: ["\\clk"], edge, offset: 0 },
    ]);
  }
});

test("a map that contradicts the symbol table or another map is refused", async () => {
  const refused = (model, map, message) =>
    assert.rejects(inspect(model, { map }), { code: "bad-map", message });
  await refused(
    read("designs/fifo_bug.aig"),
    read("designs/traffic_light_bug.aim"),
    /symbol table/,
  );
  await refused(shiftRegister(["!x"]), "latch 0 0 x", /calls latch 0 x, .* calls it !x/);
  const ywa = { input_count: 1, latch_count: 0, inputs: [port(0, "go")] };
  await refused("aag 1 1 0 0 0 1\n2\n2\n", ["input 0 0 stop", ywa], /other map/);
  await refused("aag 1 1 0 0 0 1 1\n2\n2\n2\n", { ...ywa, assumes: [["a"], ["b"]] }, /constraint/);
});

test("a map may add to the symbol table, and replace the names that ABC makes up", async () => {
  const map = "latch 0 4 x\nlatch 0 0 alias\nlatch 1 0 y\nlatch 2 0 z\n";
  const { signals } = await inspect(shiftRegister(["x[0]", "lo1", undefined]), { map });
  assert.deepEqual(signals.map(({ name }) => name).slice(0, 3), ["x[4]", "y", "z"]);
});

test("an empty map is refused, and one with any line ends or tabs is read", async () => {
  const model = read("faults/bus_with_start_offset.aig");
  for (const map of ["", " \r\n", "\uFEFF", new Uint8Array()]) {
    await assert.rejects(inspect(model, { map }), { code: "bad-map", message: /empty/ });
  }
  const clean = read("faults/bus_with_start_offset.aim").toString();
  const expected = await inspect(model, { map: clean });
  for (const [from, to] of [
    ["\n", "\r"],
    ["\n", "\r\n"],
    [" ", "\t"],
  ]) {
    assert.deepEqual(await inspect(model, { map: clean.replaceAll(from, to) }), expected);
  }
});
