/** The command on Verilog files. */
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { verify } from "kstep";
import { modelPath, runCommand, temporaryFolder } from "../package/support.js";

const run = (...args) => runCommand([...args, "--workers", "1"], { cwd: modelPath("verilog") });

test("each verdict has its file and line, and an unreachable cover gives 20", () => {
  const { status, stdout } = run("covers.sv");
  const lines = stdout.trim().split("\n");
  assert.match(lines.pop(), /^safe: 1 safe, 1 reached, 1 unreachable \(top, one clock, /);
  assert.deepEqual(lines.map((line) => line.split(",")[0]).sort(), [
    "covers.sv:4: b0 in_range: safe",
    "covers.sv:5: b1 five: reached",
    "covers.sv:6: b2 seven: unreachable",
  ]);
  assert.equal(status, 20);
});

test("the exit status", () => {
  assert.equal(run("covers.sv", "--property", "five").status, 0);
  assert.equal(
    run("covers.sv", "--property", "five", "--max-depth", "2", "--engine", "bmc").status,
    30,
  );
  assert.equal(run("no_assertions.sv", "--define", "CHECKS").status, 10);
  assert.equal(run("../designs/fifo.aig", "--top", "fifo").status, 2);
  assert.equal(run("covers.sv", "../designs/fifo.aig").status, 2);
});

test("errors and warnings start with their place", () => {
  const broken = run("../meaning/mistyped_name.sv");
  assert.equal(broken.status, 2);
  assert.match(broken.stderr, /^kstep: \S*mistyped_name\.sv:3:\d+: error: /);
  assert.match(
    run("overconstrained.sv").stderr,
    /^kstep: overconstrained\.sv:6: warning: .*stuck_in_reset/,
  );
});

test("several files with includes, data, parameters and evidence", async (context) => {
  const cwd = temporaryFolder(context);
  const files = {
    "rtl/my top.sv": `\`include "limit.vh"
      module top #(parameter N = 0, DATA = "rom.hex") (input [1:0] a);
        reg [3:0] rom [0:3]; initial $readmemh(DATA, rom);
        part u(a);
        always @* p: assert (rom[a] <= \`LIMIT + N);
      endmodule`,
    "part.v": "module part(input [1:0] a); always @* assert (a != 2); endmodule",
    "inc/limit.vh": '`include "deeper.vh"',
    "inc/deeper.vh": "`define LIMIT `GIVEN",
    "rom.hex": "1 2 3 7",
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const design = [
    "rtl/my top.sv",
    "part.v",
    "--include",
    "inc",
    "--define",
    "GIVEN=4",
    "--parameter",
    "N=3",
  ];
  const outputs = [
    "--vcd",
    "out.vcd",
    "--witness",
    "out.wit",
    "--certificate",
    "out.btor2",
    "--model",
    "model.btor2",
  ];
  const { status, stdout, stderr } = runCommand([...design, ...outputs, "--json"], { cwd });
  assert.deepEqual([status, stderr], [10, ""]);
  assert.deepEqual(
    JSON.parse(stdout).properties.map(({ source, verdict }) => [source.file, source.line, verdict]),
    [
      ["rtl/my top.sv", 5, "safe"],
      ["part.v", 1, "unsafe"],
    ],
  );
  assert.deepEqual(
    readdirSync(cwd)
      .filter((name) => name.startsWith("out"))
      .sort(),
    ["out.b0.btor2", "out.b1.vcd", "out.b1.wit"],
  );
  const read = (name) => readFileSync(join(cwd, name));
  assert.ok((await verify(read("model.btor2"), read("out.b1.wit"))).valid);
  assert.ok((await verify(read("model.btor2"), read("out.b0.btor2"), { property: 0 })).valid);
  assert.match(runCommand([...design, "--vcd", "inc/limit.vh"], { cwd }).stderr, /also an input/);
});

test("with --csv each file is a design", (context) => {
  const table = join(temporaryFolder(context), "table.csv");
  assert.equal(run("two_clocks.sv", "x_bits.sv", "--csv", table).status, 10);
  assert.match(
    readFileSync(table, "utf8"),
    /two_clocks\.sv,all,[^,]*,unsafe,.*\nx_bits\.sv,all,[^,]*,safe,/,
  );
});
