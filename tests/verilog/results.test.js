/** What a result says beside its verdicts. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { readTrace, toCertificate, toVcd, toWitness, toYosysWitness, verify } from "kstep";
import { checkVerilog, synthesize } from "kstep/verilog";
import { checkSource, outcomesOf, readDesign, warningsOf } from "./support.js";

const checkDesign = (name, options) => checkSource(readDesign(`verilog/${name}.sv`), options);
const namesOf = (statements) => statements.map(({ name }) => name);
const valueAt = (result, property, name) =>
  parseInt(readTrace(result, property).byName.get(name).values[property.markedStep], 2);

test("each instance has its own verdict, under its path", async () => {
  const result = await checkSource(`module leaf #(parameter N = 0) (input [1:0] a);
      always @* fits: assert (a <= N);
      always @* assert (a <= N + 1);
    endmodule
    module top(input [1:0] a);
      leaf #(3) wide(a);
      for (genvar i = 1; i < 3; i++) begin : g leaf #(i) u(a); end
    endmodule`);
  assert.deepEqual(
    result.properties.map(({ name, instance, source, verdict }) => [
      name,
      instance,
      source.line,
      verdict,
    ]),
    [
      ["g[1].u.fits", "g[1].u", 2, "unsafe"],
      [undefined, "g[1].u", 3, "unsafe"],
      ["g[2].u.fits", "g[2].u", 2, "unsafe"],
      [undefined, "g[2].u", 3, "safe"],
      ["wide.fits", "wide", 2, "safe"],
      [undefined, "wide", 3, "safe"],
    ],
  );
});

test("a label that a loop repeats is numbered in the loop's order", async () => {
  const result = await checkSource(`module top(input clk);
    for (genvar i = 0; i < 12; i++) always @* p: assert (i != 10);
  endmodule`);
  assert.equal(result.properties.length, 12);
  assert.deepEqual(namesOf(result.properties.filter(({ verdict }) => verdict === "unsafe")), [
    "p#10",
  ]);
});

test("every property that is not in the design is named", async () => {
  const source = `module unused(input a); always @* assert (a); endmodule
    module top(input a);
      always @* begin assert (a || !a); if (0) assert (0); end
      if (0) begin always @* cover (a); end
      \`ifdef NEVER
        always @* assume (a);
      \`endif
      // synopsys translate_off
      always @* assert (1);
      // synopsys translate_on
      task never_called; assert (0); endtask
      // assert (0) in a comment, and in a string:
      localparam TEXT = "assert";
    endmodule`;
  const result = await checkSource(source, { top: "top" });
  assert.equal(result.verdict, "safe");
  assert.deepEqual(
    result.skipped.map(({ line }) => line),
    [1, 3, 4, 6, 11],
  );
  assert.deepEqual(
    result.switchedOff.map(({ line }) => line),
    [4],
  );
  assert.match(warningsOf(result, "not-checked")[0].message, /lines 1, 3, 6, 11/);
});

test("a property is on the line where it starts, however it is written", async () => {
  const { properties, covers, assumptions, skipped } = await synthesize({
    "top.sv": `\`define BOTH(x, y) begin assert (x); if (0) assert (y); end
      module top(input a, b);

        assert property (a); // 4
        cover property (a); // 5
        restrict property (b); // 6
        always @* \`BOTH(a, // 7
          b)
        \`line 100 "generated.v" 0
        always @* begin assert (a && // 10
          b); cover (b); end // 11
        always @* /* 12 */ labelled:
          assert (b);
        assert property (s_eventually a); // 14
      endmodule`,
  });
  const lines = (statements) => statements.map(({ source }) => source.line);
  assert.deepEqual([properties, covers, assumptions].map(lines), [
    [4, 7, 10, 12, 14],
    [5, 11],
    [6],
  ]);
  assert.deepEqual(skipped, [{ file: "top.sv", line: 7, column: 19 }]);
});

test("undriven and implicit wires are reported on their lines", async () => {
  const result = await checkSource(`module top(input a);
    wire [1:0] half;
    assign half[0] = a;
    always @* p: assert (half[1]);
    assign tpyo = a;
    always @* q: assert (tpyo == a);
  endmodule`);
  assert.deepEqual(outcomesOf(result), { p: "unsafe", q: "safe" });
  assert.deepEqual(result.warnings.map(({ code, source }) => `${code} ${source.line}`).sort(), [
    "implicit-wire 5",
    "undriven 2",
  ]);
});

test("an address that is too wide does not wrap around, and has a warning", async () => {
  const result = await checkSource(`module top(input clk, clear, we, input [2:0] a, input d);
    reg mem [0:3]; integer i; reg wrote = 0, last; reg [1:0] at;
    always @(posedge clk) if (clear) for (i = 0; i < 4; i = i + 1) mem[i] <= 0;
      else if (we) mem[a] <= d;
    always @(posedge clk) begin wrote <= we && !clear; last <= d; at <= a; end
    always @* read: assert (mem[a] == mem[a[1:0]]);
    always @* if (wrote) written: assert (mem[at] == last);
  endmodule`);
  assert.deepEqual(outcomesOf(result), { read: "unsafe", written: "unsafe" });
  assert.deepEqual(result.warnings.map(({ code, source }) => `${code} ${source.line}`).sort(), [
    "wide-address 4",
    "wide-address 6",
  ]);
});

test("an assertion that is never enabled names the assumption at fault", async () => {
  const [warning, ...others] = (await checkDesign("overconstrained")).warnings;
  assert.deepEqual([warning.code, warning.source.line, others], ["never-enabled", 6, []]);
  assert.deepEqual(namesOf(warning.assumptions), ["stuck_in_reset"]);
  assert.match(warning.message, /never_checked.*stuck_in_reset/);
});

test("only the assumptions at fault are named, and none if the design is", async () => {
  const result = await checkSource(`module top(input clk, a, b, c, d);
    reg [1:0] n = 0;
    always @(posedge clk) n <= n == 2 ? 0 : n + 1;
    always @* begin first: assume (a); other: assume (d); second: assume (!a || b); end
    always @* if (!b) by_both: assert (c);
    always @* if (n == 3) by_design: assert (c);
    always @* if (n == 3) on_purpose: assert (0);
    always @* if (c) enabled: assert (b);
  endmodule`);
  const blamed = result.warnings.map(({ source, assumptions }) => [
    source.line,
    namesOf(assumptions),
  ]);
  assert.deepEqual(blamed, [
    [5, ["first", "second"]],
    [6, []],
  ]);
});

test("assumptions that end every run are named, with the step", async () => {
  const source = readDesign("verilog/contradiction.sv")
    .replaceAll("300", "30")
    .replace("endmodule", "always @* idle: assume (n != 900); endmodule");
  const [warning, ...others] = (await checkSource(source)).warnings;
  assert.deepEqual(
    [warning.code, namesOf(warning.assumptions), others],
    ["vacuous", ["high", "low"], []],
  );
  assert.match(warning.message, /step 30\b/);
});

test("what holds only as every run ends is unknown, and progress never calls it safe", async () => {
  const told = [];
  const result = await checkSource(
    `module top(input clk, a);
      reg [2:0] n = 0;
      always @(posedge clk) n <= n + 1;
      always @* begin assume (n != 3); small_n: assert (n < 5); early: cover (n == 1); end
      always @(posedge clk) served: assert property (s_eventually a);
    endmodule`,
    { onProgress: ({ decided }) => decided && told.push(decided) },
  );
  assert.deepEqual(outcomesOf(result), { small_n: "unknown", served: "unknown", early: "reached" });
  assert.equal(result.verdict, "unknown");
  for (const property of result.properties) {
    assert.equal(property.reason, "vacuous");
    assert.deepEqual(
      told.filter(({ name }) => name === property.name),
      [property],
    );
  }
  assert.deepEqual(
    warningsOf(result, "vacuous").map(({ step }) => step),
    [3],
  );
});

test("runs that end late are found after the proof, and also where nothing is proved", async () => {
  const source = (assertion) => `module top(input clk);
    reg [9:0] n = 0;
    always @(posedge clk) n <= n + 1;
    always @* begin assume (n != 400); p: assert (${assertion}); end
  endmodule`;
  const proved = await checkSource(source("n != 401"));
  assert.deepEqual([proved.verdict, proved.properties[0].reason], ["unknown", "vacuous"]);
  const bounded = await checkSource(source("n != 900"), { engine: "bmc", maxDepth: 500 });
  for (const result of [proved, bounded]) assert.equal(warningsOf(result, "vacuous")[0].step, 400);
});

test("liveness that no fair run enables names the assumptions at fault", async () => {
  const result = await checkSource(`module top(input clk, req, ack, other);
    always @(posedge clk) begin
      if (req) answers: assume property (s_eventually ack);
      harmless: assume property (s_eventually other);
      silent: assume (!ack);
      if (req) served: assert property (s_eventually 0);
      if (other) enabled: assert property (s_eventually other);
    end
  endmodule`);
  assert.equal(result.verdict, "safe");
  const blamed = result.warnings.map(({ code, source, assumptions }) => [
    code,
    source.line,
    namesOf(assumptions),
  ]);
  assert.deepEqual(blamed, [["never-enabled", 6, ["silent", "answers"]]]);
});

test("a trace has the wires outside the cone, and marks the step that broke it", async () => {
  const lost = await checkDesign("lost_wires", { shortest: true });
  const values = ["n", "other", "dout", "full"].map((name) =>
    valueAt(lost, lost.properties[0], name),
  );
  assert.deepEqual(values, [3, 9, 3 ^ 9, 0]);
  assert.equal(readTrace(lost).byName.get("clk").kind, "clock");
  assert.match(toVcd(lost), /\$var wire 4 \w+ dout \[3:0\]/);

  const late = readDesign("verilog/step_late.sv");
  const withTwoClocks = late.replace(
    "clk);",
    "clk, other); reg q; always @(posedge other) q <= 0;",
  );
  for (const source of [late, withTwoClocks]) {
    const result = await checkSource(source, { shortest: true });
    for (const property of result.properties) assert.equal(valueAt(result, property, "n"), 3);
    if (source === late)
      assert.deepEqual(
        result.properties.map(({ markedStep }) => markedStep),
        [3, 3],
      );
  }
});

test("the evidence of assertions and covers holds on the synthesized model", async () => {
  const files = { "top.sv": readDesign("verilog/covers.sv") };
  const [result, { model, covers }] = [await checkVerilog(files), await synthesize(files)];
  assert.deepEqual([result.verdict, namesOf(covers)], ["safe", ["five", "seven"]]);
  assert.equal(valueAt(result, result.covers[0], "n"), 5);
  assert.ok((await verify(model, toWitness(result, "five"))).valid);
  for (const property of ["in_range", "seven"]) {
    const certificate = await toCertificate(model, result, { property });
    assert.ok((await verify(model, certificate, { property })).valid);
  }
  const { clocks, signals } = JSON.parse(toYosysWitness(result, "five"));
  assert.deepEqual(
    [clocks[0].path, signals.map(({ path }) => path[0]).sort()],
    [["\\clk"], ["\\clk", "\\go", "\\n"]],
  );
});

test("covers alone are never safe", async () => {
  const result = await checkDesign("covers", { properties: ["five"] });
  assert.deepEqual([result.verdict, outcomesOf(result)], ["unknown", { five: "reached" }]);
  assert.equal(warningsOf(result, "covers-only").length, 1);
});

test("the last result serves as hints after an edit, also as JSON", async () => {
  const source = readDesign("designs/uart_tx.sv");
  const before = await checkSource(source);
  const edited = source.replace(
    /\);\n/,
    ");\n  reg added = 0; always @(posedge clk) added <= !added;\n",
  );
  for (const hints of [before, JSON.stringify(before)]) {
    const after = await checkSource(edited, { hints });
    assert.deepEqual(
      after.covers.map(({ engine }) => engine),
      ["hints", "hints"],
    );
    assert.equal(after.verdict, "safe");
    assert.ok(after.stats.queries < before.stats.queries);
  }
});

test("a memory of 64 kbit stays an array", async () => {
  const source = readDesign("../../www/verilog/examples/memory.sv");
  const result = await checkSource(source);
  assert.equal(result.verdict, "safe");
  assert.ok(result.signals.length < 1000);
  const broken = await checkSource(source.replace("words[waddr] <=", "words[waddr | 1] <="));
  assert.equal(broken.verdict, "unsafe");
});
