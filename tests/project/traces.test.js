/** The traces of a Verilog design: short, calm, and labelled as the source has it. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { readTrace, toVcd, toWitness, verify } from "kstep";
import { checkVerilog, synthesize } from "kstep/verilog";
import { readModel } from "../package/support.js";

const NOISY = {
  "top.sv": `module top (input clk, go, input [7:0] key, noise, input [15:0] data);
    reg [2:0] n = 0;
    reg [7:0] loose, sum = 0;
    reg [15:0] last = 0;
    always @(posedge clk) begin
      if (go) n <= n + 1;
      loose <= loose + noise;
      sum <= sum ^ noise;
      last <= data;
    end
    always @* begin
      assume (noise != 8'h55 && (n == 0 || data == last));
      unlocked: assert (!(n == 5 && key == 8'ha7 && data[9]));
      on_the_way: assert (n != 3);
    end
  endmodule`,
};

const numbersOf = (bus) => bus.values.map((bits) => Number.parseInt(bits, 2));

test("a trace is short, its inputs change only where they must, and it is still a witness", async () => {
  const { model } = await synthesize(NOISY);
  for (const seed of [1, 2, 3]) {
    const result = await checkVerilog(NOISY, { seed, workers: 1, properties: ["unlocked"] });
    const { length, byName } = readTrace(result);
    assert.deepEqual([length, result.properties[0].trace.shortest], [6, true]);
    assert.deepEqual(numbersOf(byName.get("go")).slice(0, 5), [1, 1, 1, 1, 1]);
    assert.deepEqual(numbersOf(byName.get("key")), [0, 0, 0, 0, 0, 0xa7]);
    assert.deepEqual(numbersOf(byName.get("data")), Array(6).fill(2 ** 9));
    for (const name of ["noise", "loose"])
      assert.deepEqual(numbersOf(byName.get(name)), Array(6).fill(0));
    assert.equal((await verify(model, toWitness(result))).valid, true);
  }
});

test("words that must be equal become simple together", async () => {
  const source = `module top (input clk, input [7:0] data);
    (* anyconst *) reg [7:0] tracked;
    always @* assert (data != tracked || data < 100);
  endmodule`;
  const { byName } = readTrace(await checkVerilog({ "top.sv": source }, { workers: 1 }));
  assert.match(byName.get("tracked").values[0], /^(10000000|01100100|01101000|01110000)$/);
});

test("a failure on the way to another has the start of its trace", async () => {
  const [long, short] = (await checkVerilog(NOISY, { workers: 1 })).properties;
  assert.deepEqual(short.trace.steps, long.trace.steps.slice(0, 4));
});

test("ranges are as they are declared", async () => {
  const result = await checkVerilog({ "top.sv": readModel("meaning/declared_ranges.sv") });
  const { width, offset, left, right } = readTrace(result).byName.get("pc");
  assert.deepEqual([width, offset, left, right], [30, 2, 31, 2]);
  assert.match(toVcd(result), / slot \[0:3\] /);
  assert.match(toVcd(result), / target \[31:2\] /);
});

test("structs have their fields and enums their names, apart from the helpers", async () => {
  const result = await checkVerilog({
    "top.sv": `module machine (input clk);
      typedef enum logic [1:0] { IDLE, BUSY, DONE } state_t;
      struct packed { state_t state; logic signed [0:2] level; } status = '0;
      wire _witness_ = status.level[0];
      always @(posedge clk) status <= '{ status.state == IDLE ? BUSY : DONE, status.level - 3'd1 };
      always @(posedge clk) unfinished: assert (status.state != DONE || $past(status.level) == 0);
    endmodule`,
  });
  const { byName } = readTrace(result);
  const state = byName.get("status.state");
  assert.deepEqual(
    state.values.map((bits) => state.labels[bits]),
    ["IDLE", "BUSY", "DONE"],
  );
  const { values, left, right, isSigned, parent } = byName.get("status.level");
  assert.deepEqual(
    [values, left, right, isSigned, parent],
    [["000", "111", "110"], 0, 2, true, "status"],
  );

  const [design, helpers] = toVcd(result).split("$scope module kstep $end");
  assert.match(design, /^\$scope module machine \$end$/m);
  assert.match(design, / _witness_ /);
  assert.doesNotMatch(design, /unfinished|past/);
  const [, code] = /\$var string 1 (\w+) state_name /.exec(design);
  assert.match(helpers, new RegExp(` unfinished [^]*#20\\n[^#]*sDONE ${code}\\n`));
});
