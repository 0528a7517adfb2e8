/** What a result says of a concurrent assertion, and what is refused. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { readTrace, toVcd } from "kstep";
import { checkProject, synthesize } from "kstep/verilog";
import { checkSource, outcomesOf, warningsOf } from "../verilog/support.js";

/** The body is on line 5, beside a counter of the cycles. */
const around = (body) => `module top (input logic clk, a, b, input logic [1:0] d);
  logic [3:0] n = 0;
  always_ff @(posedge clk) if (n < 15) n <= n + 4'd1;
  default clocking @(posedge clk); endclocking
  ${body}
endmodule`;

const stepsOf = ({ properties, covers }) =>
  [...properties, ...covers].map(({ startStep, markedStep }) => [startStep, markedStep]);

const ATTEMPTS = `assert property (n == 2 |-> ##3 0);
  assert property (n == 1 ##[1:$] n == 6 |=> 0);
  assert property (n == 3 |-> n < 7 until n == 9);
  assert property (n == 4 |-> s_eventually n == 0);
  assert property (n != 5);
  cover property (n == 2 ##1 n[2][->2]);`;

test("a failure names the step in which its attempt began", async () => {
  const result = await checkSource(around(ATTEMPTS));
  const expected = [
    [2, 5],
    [1, 7],
    [3, 7],
    [5, 5],
    [4, undefined],
    [2, 5],
  ];
  assert.deepEqual(stepsOf(result), expected);
});

test("under several clocks those steps hold the sampled values", async () => {
  const result = await checkSource(around(ATTEMPTS), { clocking: "multiple" });
  const sampled = [...result.properties, ...result.covers]
    .filter(({ kind }) => kind === "bad")
    .map((property) => {
      const { values } = readTrace(result, property).byName.get("n");
      return [property.startStep, property.markedStep].map((step) => parseInt(values[step], 2));
    });
  assert.deepEqual(sampled, [
    [2, 5],
    [1, 7],
    [3, 7],
    [5, 5],
    [2, 5],
  ]);
});

test("the waveform shows the attempt, and keeps the monitor apart", async () => {
  const result = await checkSource(around("assert property (n == 2 |-> a until n == 5);"));
  const own = readTrace(result).buses.filter(({ isHelper, kind }) => !isHelper && kind !== "bad");
  assert.deepEqual(own.map(({ name }) => name).sort(), ["a", "b", "clk", "d", "n"]);
  const vcd = toVcd(result);
  const [, code] = /(\w+) kstep_attempt/.exec(vcd);
  assert.match(vcd, new RegExp(`#20\\n[^#]*1${code}\\n`));
});

test("a property that can fail in both ways has one result", async () => {
  const source = around(`finite: assert property (n < 3 s_until n == 15);
    endless: assert property (n < 15 || n[0] s_until a);
    neither: assert property (n < 15 s_until n == 15);`);
  const decided = [];
  const onProgress = (progress) => progress.decided && decided.push(progress.decided);
  const { properties } = await checkSource(source, { onProgress });
  assert.deepEqual(
    properties.map(({ name, kind, verdict }) => `${name} ${kind} ${verdict}`).sort(),
    ["endless justice unsafe", "finite bad unsafe", "neither justice safe"],
  );
  const proved = decided.filter(({ verdict }) => verdict === "safe").map(({ name }) => name);
  assert.deepEqual(proved, ["neither"]);
  for (const choice of ["endless", "b1", "top.sv:6"])
    assert.deepEqual(outcomesOf(await checkSource(source, { properties: [choice] })), {
      endless: "unsafe",
    });
});

test("the mode live does not assume away a finite failure", async () => {
  const files = {
    "top.sv": around("assert property (n < 3 s_until n == 15);"),
    "top.sby":
      "[options]\nmode live\n[script]\nread -formal top.sv\nprep -top top\n[files]\ntop.sv\n",
  };
  const { tasks } = await checkProject(files, { project: "top.sby", workers: 1 });
  assert.equal(tasks[0].status, "fail");
});

test("an antecedent that never matches is never enabled", async () => {
  const result = await checkSource(
    around(`never: assert property (n == 3 ##1 n == 3 |-> a);
    inner: assert property (a |=> n == 0 |-> b);
    disabled: assert property (disable iff (n == 2) n == 2 |-> b);
    live: assert property (n == 3 && n == 4 |-> s_eventually a);
    both: assert property (n == 3 && n == 4 |-> a s_until b);
    fine: assert property (n == 3 |=> n == 4);
    premise: assert property ((always a) implies a);`),
  );
  assert.equal(result.verdict, "safe");
  const lines = warningsOf(result, "never-enabled").map(({ source }) => source.line);
  assert.deepEqual(lines.sort(), [5, 6, 7, 8, 9]);
});

test("an assumption that ends every run is named", async () => {
  const result = await checkSource(
    around("stuck: assume property (n == 2 |-> ##[1:2] n == 0); assert property (n < 9);"),
  );
  assert.equal(result.properties[0].reason, "vacuous");
  assert.deepEqual(
    warningsOf(result, "vacuous")[0].assumptions.map(({ name }) => name),
    ["stuck"],
  );
});

test("a failure that needs the clock to stop says so", async () => {
  const stops = "assert property (not (n == 1 ##1 n == 3));";
  assert.equal((await synthesize({ "top.sv": around(stops) })).properties.length, 1);
  const result = await checkSource(around(stops), { clocking: "multiple" });
  assert.equal(result.verdict, "unsafe");
  assert.match(warningsOf(result, "clock-stops")[0].message, /clk/);
  const running = around(`${stops} assume property (s_nexttime 1);`);
  assert.equal((await checkSource(running, { clocking: "multiple" })).verdict, "safe");
});

test("a strong assumption is listed once", async () => {
  const source = around("fair: assume property (a s_until b); assert property (s_eventually b);");
  const { verdict, assumptions } = await checkSource(source);
  assert.deepEqual([verdict, assumptions.map(({ name }) => name)], ["safe", ["fair"]]);
});

test("a long delay costs one register for each cycle", async () => {
  for (const role of ["assert", "assume"]) {
    const source = around(`${role} property (a |-> ##[1:1000] b); assert property (a);`);
    const { model } = await synthesize({ "top.sv": source });
    const states = new TextDecoder().decode(model).match(/^\d+ state /gm).length;
    assert.ok(states > 1000 && states < 1010, `${states} states`);
  }
});

test("macros that are immediate assertions for Yosys give way to the standard ones", async () => {
  const result = await checkSource(`\`ifdef YOSYS
    \`define CHECK(body) always @(posedge clk) assert (body);
    \`else
    \`define CHECK(body) assert property (@(posedge clk) body);
    \`endif
    ${around("`CHECK(n == 1 |=> n == 2)")}`);
  assert.deepEqual([result.verdict, result.warnings], ["safe", []]);
});

const REFUSED = [
  [`assert property (${"(a |=> b) iff ".repeat(30)} a);`, /limit for one assertion/],
  ["assert property (a |-> ##100000 b);", /delay ##\[100000\].*20000 states/],
  ["assert property (a[*2000000000] |-> b);", /repetition \[\*2000000000\]/],
  ["cover property (a[->300] intersect b[->300]);", /`intersect`/],
  ["assert property (first_match(##[1:$] a ##30 b) |-> a);", /`first_match`/],
  ["property p; a and nexttime p; endproperty assert property (p);", /recursive property p/],
  ["checker c(x); assert property (x); endchecker c u(a);", /checker/],
  ["initial expect (@(posedge clk) a);", /expect/],
  ["sequence s; a ##1 b; endsequence assert property (s.matched);", /matched/],
  ["global clocking @(posedge clk); endclocking assert property ($future_gclk(a));", /future_gclk/],
  ["always @(posedge clk) assert property (##1 const'(a));", /const'/],
  ["assert property (a[*0:1]);", /empty/],
  ["cover property (always a);", /waiting for ever/],
  ["int k = 0; assert property (a) else k++;", /action block/],
  ["int k = 0; task t; k++; endtask assert property (a) else t();", /action block/],
  ["task t; endtask assert property ((a, t()));", /call of t/],
  [
    "always @(posedge clk) begin automatic logic t = a; assert property (##1 t); end",
    /automatic variable t/,
  ],
  ["property p; logic v; a |-> v; endproperty assert property (p);", /v may be read before/],
  [
    "property p; logic v; (a, v = b) |-> ##[1:$] v; endproperty assume property (p);",
    /local variable v here/,
  ],
  [
    "property p; logic v = a; (a, v = b) intersect v; endproperty assert property (p);",
    /`intersect`/,
  ],
  [
    "sequence s(local output logic o); (a, o = b); endsequence property p; logic v = 0; s(v) |=> v; endproperty assert property (p);",
    /local output/,
  ],
];

for (const [body, message] of REFUSED) {
  test(`refused on its line: ${body}`, () =>
    assert.rejects(checkSource(around(body)), { code: "bad-design", line: 5, message }));
}

test("a property without a clock is refused", () => {
  const source = "module top (input a, b);\nassert property (a |=> b);\nendmodule";
  return assert.rejects(checkSource(source), { code: "bad-design", line: 2, message: /no clock/ });
});

test("a memory that a local variable indexes needs one clock", async () => {
  const source = around(`logic [7:0] words [1024]; always_ff @(posedge clk) words[d] <= n;
    property p; logic [1:0] at; (n == 3, at = d) |=> words[at] == 3; endproperty assert property (p);`);
  assert.equal((await checkSource(source)).verdict, "safe");
  await assert.rejects(checkSource(source, { clocking: "multiple" }), {
    code: "bad-design",
    line: 6,
  });
});
