/** How a set of files becomes a design: their order, the top, and what is left out. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { readTrace } from "kstep";
import { checkVerilog, synthesize } from "kstep/verilog";
import { checkSource, outcomesOf, readDesign, warningsOf } from "./support.js";

const check = (files, options) => checkVerilog(files, { workers: 0, ...options });
const linesOf = (places) => places.map(({ file, line }) => `${file}:${line}`);

test("the order of the files does not matter", async () => {
  const files = Object.entries({
    "top.sv":
      "module top(input word a); part u(a); always @* fits: assert (a < `LIMIT + p::EXTRA); endmodule",
    "part.sv":
      "`ifndef LIMIT\n`define LIMIT 1\n`endif\nmodule part(input word a); always @* assume (a < `LIMIT); always @* last: cover (a == 8); endmodule",
    "settings.v": "`define LIMIT 9\ntypedef logic [3:0] word;",
    "p.sv": "package p; localparam EXTRA = 0; endpackage",
  });
  for (const order of [files, files.toReversed(), [files[1], files[3], files[0], files[2]]])
    assert.deepEqual(outcomesOf(await check(Object.fromEntries(order))), {
      fits: "safe",
      "u.last": "reached",
    });
});

test("a file that is included, also through a macro, is read once", async () => {
  const result = await check({
    "part.sv": "module part(input a); always @* p: assert (a); endmodule",
    "top.sv":
      '`define PATH(name) `"name.sv`"\n`include `PATH(part)\nmodule top(input a); part u(a); endmodule',
  });
  assert.deepEqual(outcomesOf(result), { "u.p": "unsafe" });
});

test("a header that nothing includes is named, and so are the properties that a macro or an include hides", async () => {
  const result = await check({
    "top.sv": `\`ifdef DEEP
      \`include "deep.svh"
      \`define CHECK(x) always @* assert (x);
      \`else
      \`define CHECK(x)
      \`endif
      \`define ONLY_IF_DEEP(code)
      module top(input a); always @* assert (1);
        \`CHECK(a)
        \`ONLY_IF_DEEP(always @* assert (a);)
      endmodule`,
    "deep.svh": "\nalways @* assert (0);",
    "logic.svh": "assign b = a;",
  });
  assert.deepEqual(linesOf(result.skipped), ["deep.svh:2", "top.sv:9", "top.sv:10"]);
  assert.match(warningsOf(result, "not-read")[0].message, /logic\.svh/);
});

test("YOSYS is defined unless that hides a property", async () => {
  const design = (hidden) => `module top(input a);
    \`ifdef YOSYS
      always @* for_yosys: assert (a);
    \`else
      always @* for_others: assert (a); ${hidden}
    \`endif
  endmodule`;
  assert.deepEqual(outcomesOf(await checkSource(design(""))), { for_yosys: "unsafe" });
  const result = await checkSource(design("always @* more: assert (1);"));
  assert.deepEqual(
    [outcomesOf(result), linesOf(result.skipped)],
    [{ for_others: "unsafe", more: "safe" }, ["top.sv:3"]],
  );
});

test("translate_off is read, but for a region without properties that cannot be modelled", async () => {
  const design = (region) => `module top(input clk); reg r;
    always @(posedge clk) r <= r;
    // synthesis translate_off
    ${region}
    // synthesis translate_on
    always @* p: assert (r);
  endmodule`;
  assert.equal((await checkSource(design("initial r = 1;"))).verdict, "safe");
  assert.equal(
    (await checkSource(design("real now; always #5 now = $realtime;"))).verdict,
    "unsafe",
  );
  const { warnings } = await checkSource(design("always #5 r = 0;"));
  assert.deepEqual(
    warnings.map(({ code, source }) => `${code} ${source.line}`),
    ["not-read 4"],
  );
  await assert.rejects(checkSource(design("initial #5 assert (r);")), {
    code: "bad-design",
    line: 4,
  });
});

test("a testbench is not the top, and a clock that never ticks proves nothing", async () => {
  const design =
    "module counter(input clk); reg n = 0; always @(posedge clk) n <= 1; always @* assert (!n); endmodule\n";
  const bench = "module bench; reg clk = 0; counter u(clk); always #5 clk = !clk; endmodule";
  assert.equal((await synthesize({ "all.sv": design + bench })).top, "counter");
  await assert.rejects(checkSource(design + bench, { top: "bench" }), {
    code: "bad-design",
    line: 2,
  });
  await assert.rejects(
    checkSource(`${design}module still; reg clk = 0; counter u(clk); endmodule`),
    {
      code: "bad-design",
      message: /ever ticks/,
    },
  );
});

test("the top may have interfaces as ports, and parameters in its body", async () => {
  const result = await checkSource(
    `interface link; logic [3:0] ask, answer; modport server(input ask, output answer); endinterface
    module top #(parameter [3:0] A = 1, B = 2, localparam C = A + B) (link.server near, far, input clk, link many [2]);
      parameter D = 0;
      assign near.answer = far.ask + B;
      always @* sum: assert (near.answer == 4'(far.ask + 2) && C == 7 && D == 3);
      always @* apart: assert (many[0].ask == many[1].ask);
    endmodule`,
    { parameters: { A: 21, D: 3 } },
  );
  assert.deepEqual([outcomesOf(result), result.warnings], [{ sum: "safe", apart: "unsafe" }, []]);
});

test("data is loaded with its addresses, comments and bounds", async () => {
  const source = (load) => `module top(input [2:0] i); reg [7:0] m [7:0];
    initial begin for (int k = 0; k < 8; k++) m[k] = 0; ${load} end
    always @* p: assert ({m[7], m[6], m[5], m[4], m[3], m[2], m[1], m[0]} == 64'h0000_00ff_0000_a201);
  endmodule`;
  const files = {
    "a.hex": "\ufeff1 // One.\r\na_2 /* 9 */ @4\r\nFF",
    "b.bin": "11111111 0 0 10100010 1 1",
    "c.hex": "1\n2g",
  };
  for (const load of ['$readmemh("a.hex", m);', '$readmemb("b.bin", m, 4, 0);'])
    assert.equal((await check({ ...files, "top.sv": source(load) })).verdict, "safe");
  await assert.rejects(check({ ...files, "top.sv": source('$readmemh("c.hex", m);') }), {
    file: "c.hex",
    line: 2,
  });
  await assert.rejects(check({ "top.sv": source('$readmemh("none.hex", m);') }), {
    line: 2,
    message: /none\.hex/,
  });
});

test("reset holds in step 0 under either clock model, and is suggested", async () => {
  const source = `module top(input clk, rst_n); reg [1:0] n;
    always @(posedge clk) n <= !rst_n || n == 2 ? 0 : n + 1;
    always @* now: assert (n != 3);
    always @(posedge clk) clocked: assert (n != 3);
    always @* later: cover (n == 2 && !rst_n);
  endmodule`;
  const free = await checkSource(source);
  assert.deepEqual([free.verdict, free.resetHint], ["unsafe", "!rst_n"]);
  for (const clocking of ["single", "multiple"]) {
    const result = await checkSource(source, { reset: free.resetHint, clocking });
    assert.deepEqual(outcomesOf(result), { now: "safe", clocked: "safe", later: "reached" });
    assert.deepEqual([result.clocking.model, result.resetHint], [clocking, undefined]);
  }
});

test("under one clock by the option, every register moves in each step", async () => {
  const source = `module top(input a, b); reg p = 0, q = 0;
    always @(posedge a) p <= !p;
    always @(negedge b) q <= !q;
    always @* assert (p == q);
  endmodule`;
  assert.equal((await checkSource(source)).verdict, "unsafe");
  assert.equal((await checkSource(source, { clocking: "single" })).verdict, "safe");
});

test("variables have their declared ranges, fields and labels, and only counters are hidden", async () => {
  const { variables } = await synthesize({
    "top.sv": `module part; integer k; reg y; always @* for (k = 0; k < 2; k++) y = k; endmodule
      module top(input [31:2] pc, input signed [0:3] k);
        struct packed { enum logic { LOW, HIGH } level; logic [2:1] rest; } s [2];
        reg [8:1] m [0:3]; wire [7:0] word = m[k]; part u();
      endmodule`,
  });
  const byName = Object.fromEntries(variables.map((each) => [each.name, each]));
  assert.deepEqual(Object.keys(byName).sort(), ["k", "m", "pc", "s[0]", "s[1]", "u.y", "word"]);
  const ranges = ["pc", "k", "m"].map((name) => [
    byName[name].left,
    byName[name].right,
    byName[name].isSigned,
  ]);
  assert.deepEqual(ranges, [
    [31, 2, undefined],
    [0, 3, true],
    [8, 1, undefined],
  ]);
  assert.deepEqual(byName["s[1]"].fields, [
    { name: "level", offset: 2, left: 0, right: 0, labels: { 0: "LOW", 1: "HIGH" } },
    { name: "rest", offset: 0, left: 2, right: 1 },
  ]);
});

const checkMeaning = (...names) =>
  check(Object.fromEntries(names.map((name) => [name, readDesign(`meaning/${name}`)])));

test("data is found beside its source", async () => {
  const result = await checkMeaning(
    "data_beside_source/rtl/squares.sv",
    "data_beside_source/rtl/squares.hex",
  );
  assert.deepEqual(outcomesOf(result), { square: "safe" });
});

test("a wire is in the trace though a loop's counter has its name", async () => {
  const result = await checkMeaning("loop_name_hides_wire.sv");
  assert.equal(readTrace(result).byName.get("k").values.at(-1), "1001");
});

test("a register whose clock and data change at once samples the old data, as the docs say", async () => {
  assert.equal((await checkMeaning("divided_clock_data.sv")).verdict, "safe");
});
