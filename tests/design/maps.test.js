import assert from "node:assert/strict";
import { test } from "node:test";
import { check, formatClause, inspect, readTrace, steps } from "kstep";
import { checkDesign, numbers, read, shiftRegister } from "./support.js";

const names = ({ signals }) =>
  signals.map(({ name, aliases = [] }) => name && [name, ...aliases].join(" "));

for (const design of ["fifo_bug", "traffic_light_bug", "uninit_register", "uart_tx"]) {
  test(`the .aim map of ${design} gives the names that Yosys put in its symbol table`, async () => {
    const model = read(`designs/${design}.aig`);
    const bare = model.subarray(0, model.lastIndexOf("i0 clk\n"));
    assert.ok(names(await inspect(bare)).every((name) => name === undefined));
    const mapped = await inspect(bare, { map: read(`designs/${design}.aim`) });
    assert.deepEqual(names(mapped), names(await inspect(model)));
  });
}

test("a .ywa map may be text, bytes or parsed", async () => {
  const bytes = read("designs/fifo_bug.ywa");
  const forms = [bytes, new Uint8Array(bytes).buffer, `\uFEFF${bytes}`, JSON.parse(bytes), [bytes]];
  for (const map of forms) {
    const { design } = await inspect(read("designs/fifo_bug.aig"), { map });
    assert.deepEqual(design.clocks, [{ input: 0, path: ["\\clk"], offset: 0, edge: "posedge" }]);
    assert.equal(design.inits.length, 16);
  }
});

test("properties take their names from the map, and can be chosen by them", async () => {
  const asserts = [["\\a"], ["\\inner", "\\b"], ["\\__proto__"], ["\\d"]];
  const map = { ...JSON.parse(read("designs/fifo_bug.ywa")), asserts };
  const result = await checkDesign("fifo_bug", [], { map, properties: ["inner.b", "__proto__"] });
  assert.deepEqual(
    result.properties.map(({ index, name, verdict }) => [index, name, verdict]),
    [
      [1, "inner.b", "unsafe"],
      [2, "__proto__", "safe"],
    ],
  );
});

test("inner wires have values, and complete a bus", async () => {
  const model = "aag 3 0 2 0 1 1\n2 1\n4 2\n4\n6 2 5\n";
  const map = "latch 0 0 pair\r\nwire 2 0 pair\nwire 6 1 pair\nwire 1 0 one\nwire 7 0 $temporary\n";
  const { buses, byName } = readTrace(await check(model, { map }));
  assert.deepEqual(numbers(byName.get("pair")), [0, 3, 1]);
  assert.deepEqual(numbers(byName.get("one")), [1, 1, 1]);
  assert.deepEqual(buses.map(({ name }) => name).sort(), ["b0", "l1", "one", "pair"]);
});

test("a .aim map's bit numbers are not mixed with a .ywa map's", async () => {
  const inputs = [0, 1].map((input) => ({ input, offset: input, path: ["\\data"] }));
  const map = ["input 0 4 data\ninput 1 5 data\n", { input_count: 2, latch_count: 0, inputs }];
  const result = await check("aag 2 2 0 0 0 1\n2\n4\n4\n", { map });
  const { width, offset } = readTrace(result).byName.get("data");
  assert.deepEqual({ width, offset }, { width: 2, offset: 4 });
});

test("a broken map, or another model's, is refused with its cause", async () => {
  const counts = { input_count: 3, latch_count: 12 };
  const cases = [
    ["input 0 0 clk\nmodule top;", { line: 2, message: /module top/ }],
    ["input 0 0 clk\n\nlatch 99 0 x", { line: 3, message: /latch 99/ }],
    ["wire 99999 0 x", { line: 1, message: /literal 99999/ }],
    ["ninitff 99", { message: /no latch 99/ }],
    ["{ not json", { message: /not valid JSON/ }],
    [read("designs/fifo.ywa"), { message: /input count is 32, and the model's is 3/ }],
    [{ ...counts, inputs: [{ input: 0, path: "clk" }] }, { message: /Entry 0 of "inputs"/ }],
    [{ ...counts, asserts: [["\\only"]] }, { message: /bad count is 1/ }],
    [42, { message: /\.aim/ }],
  ];
  for (const [map, expected] of cases) {
    await assert.rejects(checkDesign("traffic_light_bug", [], { map }), {
      code: "bad-map",
      ...expected,
    });
  }
});

test("a clause speaks of the register, where its latch holds the inverse", async () => {
  const model = await inspect(read("designs/traffic_light_bug.aig"));
  const literal = (name) => model.signals.find((signal) => signal.name === name).literal;
  assert.equal(
    formatClause(model, [literal("!timer[0]"), literal("!timer[2]") + 1, literal("timer[1]") + 1]),
    "!timer[0] | timer[2] | !timer[1]",
  );
});

test("a clause tells repeated and missing names apart", async () => {
  const model = await inspect(shiftRegister(["x", "x", undefined, "__proto__"]));
  assert.equal(formatClause(model, [2, 5, 6, 9]), "x (l0) | !x (l1) | l2 | !__proto__");
  assert.equal(formatClause(model, []), "false");
  assert.throws(() => formatClause(model, [10]), { code: "bad-option" });
});

test("events name their cubes and clauses", async () => {
  const model = read("cases/paper_example.aag");
  const inspection = await inspect(model);
  let named = 0;
  for await (const event of steps(model, { tuning: { simplify: false } })) {
    const literals = event.cube ?? event.clause;
    if (literals === undefined) continue;
    const expected = literals.map((literal) => formatClause(inspection, [literal]));
    assert.deepEqual(event.names, expected);
    assert.equal(event.text, expected.join(event.cube ? " & " : " | "));
    named += 1;
  }
  assert.ok(named > 2);
});
