/** Files, options and limits, and the errors for those that are wrong. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { KstepError } from "kstep";
import { checkVerilog, synthesize } from "kstep/verilog";
import { nodeOfVersion } from "../../scripts/node.js";
import { COMMAND, kstepError, modelPath } from "../package/support.js";
import { checkSource, outcomesOf, readDesign } from "./support.js";

const FAILS = "module top(input a);\n  always @* p: assert (a);\nendmodule\n";
const sourcesOf = ({ properties }) =>
  properties.map(({ source: { file, line } }) => ({ file, line }));

test("a file reads the same however it was saved", async () => {
  const macro = `\`define BOTH(x) \\\n  (x && \\\n  x)\n// café\n${FAILS.replace("(a);\ne", "(`BOTH(a));\ne")}`;
  const saved = [
    macro.replaceAll("\n", "\r\n"),
    macro.replaceAll("\n", "\r"),
    `\ufeff${macro}`,
    Buffer.from(`\ufeff${macro}`),
    Buffer.from(macro, "latin1"),
    macro.replace("always ", "always\u00a0").trimEnd(),
  ];
  for (const content of saved) {
    assert.deepEqual(sourcesOf(await synthesize({ "top.sv": content })), [
      { file: "top.sv", line: 6 },
    ]);
  }
  await assert.rejects(
    synthesize({ "top.sv": Buffer.from(macro, "utf16le") }),
    kstepError("bad-design", /UTF-8/),
  );
});

test("a file's name stays text", async () => {
  const names = [
    "a b.sv",
    'q"; help; ".sv',
    "-D.v",
    "*.sv",
    "../up/é|x:3.SV",
    "/abs/<<EOT.sv",
    "C:\\x\\y.sv",
    "a\nb.sv",
    "__proto__/x.sv",
    "share/x.sv",
  ];
  for (const file of names) {
    assert.deepEqual(sourcesOf(await checkVerilog({ [file]: FAILS }, { workers: 0 })), [
      { file, line: 2 },
    ]);
    await assert.rejects(synthesize({ [file]: "\nmodule top(; endmodule" }), {
      code: "bad-design",
      file,
      line: 2,
    });
  }
});

test("includes are found beside their file and in the folders, and data by its name", async () => {
  const files = {
    "rtl/top.sv": `\`include "near.vh"\nmodule top(input [1:0] a);
      reg [7:0] rom [0:3]; initial $readmemh("data/rom.hex", rom);
      \`include "far away.vh"
      always @* if (a == 2) rom_holds: assert (rom[a] == \`NEAR);
      part u(a[0]);
    endmodule`,
    "rtl/near.vh": '`define NEAR 8\'hc3\n`include "../lib/part.v"',
    "lib/part.v": "module part(input a);\nalways @* p: assert (a);\nendmodule",
    "inc/far away.vh": "\n\nalways @* far: assert (a != 3);",
    "data/rom.hex": "00 11\r\nc3 ff\r\n",
  };
  const result = await checkVerilog(files, { includes: ["inc"] });
  assert.deepEqual(outcomesOf(result), { far: "unsafe", rom_holds: "safe", "u.p": "unsafe" });
  assert.deepEqual(
    sourcesOf(result).map(({ file, line }) => `${file}:${line}`),
    ["inc/far away.vh:3", "rtl/top.sv:5", "lib/part.v:2"],
  );
  await assert.rejects(checkVerilog(files), { code: "bad-design", file: "rtl/top.sv", line: 4 });
});

test("defines and parameters have their Verilog meaning, and stay text", async () => {
  const result = await checkSource(
    `module top #(parameter N = 0, H = 0, BIG = 0, S = "", PLAIN = 0) (input a);
      always @* assert (N < 0 && N + 3 == 0 && PLAIN - 9 < 0 && H == 255 && BIG == 64'd1 << 40);
      always @* text: assert (S == "x\\") u(); // y" && \`SUM == 3 && \`TEXT == "a; help");
    endmodule`,
    {
      parameters: { N: -3, PLAIN: 8, H: "8'hff", BIG: 2n ** 40n, S: '"x") u(); // y"' },
      defines: { SUM: "1 + 2", TEXT: '"a; help"', UNSET: undefined },
    },
  );
  assert.deepEqual(outcomesOf(result), { 2: "safe", text: "safe" });
});

test("wrong arguments are refused", async () => {
  const wrong = [
    { top: "a b" },
    { defines: { "A B": "1" } },
    { defines: { A: "1\nmodule" } },
    { parameters: { N: NaN } },
    { parameters: { N: "text" } },
    { reset: "a; wire w" },
    { reset: "nope" },
    { clocking: "both" },
    { map: "" },
    { includes: "inc" },
  ];
  for (const options of wrong)
    await assert.rejects(checkSource(FAILS, options), kstepError("bad-option"));
  for (const files of [FAILS, ["top.sv"], { "top.sv": 1 }])
    await assert.rejects(checkVerilog(files), kstepError("bad-option"));
  await assert.rejects(checkSource(" ".repeat(2 ** 25 + 1)), kstepError("too-large"));
  await assert.rejects(checkVerilog({ top: FAILS }), kstepError("bad-design", /no \.v or \.sv/));
  await assert.rejects(
    checkSource(FAILS, { top: "other" }),
    kstepError("bad-design", /no module other/),
  );
  await assert.rejects(
    checkSource(FAILS, { parameters: { N: 1 } }),
    kstepError("bad-design", /no parameter N/),
  );
  await assert.rejects(checkSource(""), KstepError);
});

test("the top module is the one with properties, unless there are two", async () => {
  const deep = "module a(); endmodule module b(); a u(); endmodule module c(); b u(); endmodule\n";
  assert.equal((await synthesize({ "x.sv": deep + FAILS })).top, "top");
  await assert.rejects(
    checkSource(FAILS + FAILS.replace("top", "rival")),
    kstepError("bad-design", /top or rival/),
  );
});

const body = (lines) =>
  `module top(input clk, a, b);\n  wire w, v; always @* assert (w);\n${lines}\nendmodule`;
const FAULTS = {
  "a syntax error": [body("assign w = a b;"), /expected/],
  "a missing module": [body("absent u(a);"), /absent.*Give the file/],
  "a missing port": [`${body("sub u(.nope(a));")}\nmodule sub(input x); endmodule`, /nope/],
  "an undefined macro": [body("assign w = `NOPE;"), /NOPE/],
  "a character that would end the file": [
    `module top(input a);\nalways @* assert (1); endmodule\n“ module b; endmodule`,
    /U\+201C/,
  ],
  "a comment without end": [
    `module top(input a);\nalways @* assert (1); endmodule\n/* module b; endmodule`,
    /never ends/,
  ],
  "a file that includes itself": [
    `\`define FILE "top.sv"\nmodule top;\n\`include \`FILE\nendmodule`,
    /includes itself/,
  ],
  "a loop": [body("assign w = !v; assign v = w && a;"), /loop through/],
  "two drivers": [body("assign w = a & b; assign w = a | b;"), /w has more than one driver/],
  "two blocks that write one variable": [
    body("reg r; always @* r = a; always @* r = b; assign w = r;"),
    /r has more than one driver/,
  ],
  "a read before the write": [
    body("reg r, s; always @* begin s = r; r = a; end"),
    /reads r before/,
  ],
  "a function that reads past its arguments": [
    body("function f(input x); f = x & b; endfunction assign w = f(a);"),
    /reads b/,
  ],
  "a static variable that a function changes": [
    body("function f(input x); static logic n = 0; n ^= x; f = n; endfunction assign w = f(a);"),
    /automatic/,
  ],
  "an initial value that is no constant": [body("reg r = a;"), /not a constant/],
  "a wait": [
    body("reg r; always @(posedge clk) begin r <= a; @(posedge clk) r <= b; end"),
    /delay or a wait/,
  ],
  "a reset that is tested under another name": [
    body("reg r; assign v = !a; always @(posedge clk, negedge a) r <= v ? 0 : b;"),
    /Test a itself/,
  ],
  "the sign of an array of signed words": [
    body("typedef logic signed [1:0] pair; pair [1:0] p; assign w = p < 0;"),
    /\$unsigned/,
  ],
  "a real variable": [body("real r; always @* r = a;"), /real/],
  "two blocks that each set a register at times": [
    body("reg r; always @(posedge clk) if (a) r <= 1; always @(posedge clk) if (b) r <= 0;"),
    /r has more than one driver/,
  ],
  "two blocks that write two registers from each other": [
    body(
      "reg r, s; always @(posedge clk) {r, s} <= {s, r}; always @(posedge clk) if (a) {r, s} <= {s, r};",
    ),
    /more than one driver/,
  ],
  "a net that a block writes beside its assignment": [
    body("assign w = a; always @(posedge clk) if (b) w <= 0;"),
    /w has more than one driver/,
  ],
  force: [body("always @* force w = a;"), /procedural assign/],
  $assertoff: [body("initial $assertoff;"), /\$assertoff/],
  "a loop without a bound": [
    body("int n; always @* begin n = 0; while (a ^ n[0] ^ b) n++; end"),
    /constant bound/,
  ],
  "a check of the parameters that fails": [
    body('initial if (1) $fatal(1, "too narrow");'),
    /too narrow/,
  ],
  "a macro that expands to itself": [
    body("`define M `M\n").replace("`M\n", "`M\n`M").replace("\n  wire", "  wire"),
    /itself/,
  ],
  "a bind to nothing": [`${body("").replace("\n\n", " ")}\nbind nowhere top u();`, /nowhere/],
  "a module that is defined twice": [
    `${body("").replace("\n\n", " ")}\nmodule top; endmodule`,
    /twice/,
  ],
  $allconst: [body("assign w = $allconst;"), /\$allconst/],
};
for (const [title, [source, message]] of Object.entries(FAULTS)) {
  test(`${title} is an error on its line`, () =>
    assert.rejects(checkSource(source, { top: "top" }), {
      code: "bad-design",
      file: "top.sv",
      line: 3,
      message,
    }));
}

test("all faults are reported at once, each with its column", async () => {
  const placesOf = (source) =>
    checkSource(source).catch(({ diagnostics }) =>
      diagnostics.map(({ line, column }) => `${line}:${column}`),
    );
  assert.deepEqual(await placesOf(body("assign w = nope;\n\tassign v = /* é */ never;")), [
    "3:12",
    "4:21",
  ]);
  assert.deepEqual(await placesOf(body("assign w = `NOPE;\nassign v = `NEVER;")), ["3:12", "4:12"]);
  assert.deepEqual(await placesOf(body("reg r = a;\nreg s = b;")), ["3:5", "4:5"]);
});

test("maxMemoryMb holds while slang reads, and a design past a limit is refused", async () => {
  const large = body("for (genvar i = 0; i < 100000; i++) begin wire [7:0] x = i + a; end");
  await assert.rejects(checkSource(large, { maxMemoryMb: 16 }), kstepError("too-large", /16 MB/));
  assert.equal((await checkSource(FAILS, { maxMemoryMb: 16 })).verdict, "unsafe");
  await assert.rejects(
    checkSource(body("wire [999:0] x [1000000];")),
    kstepError("too-large", /bits/),
  );
  const doubling = Array.from({ length: 40 }, (_, at) => `\`define M${at + 1} \`M${at} \`M${at}`);
  await assert.rejects(
    checkSource(`\`define M0\n${doubling.join("\n")}\n\`M40`),
    kstepError("too-large", /tokens/),
  );
});

test("on Node 20, check works and Verilog says what to install", () => {
  const run = (model) =>
    spawnSync(nodeOfVersion(20), [COMMAND, modelPath(model)], { encoding: "utf8" });
  assert.equal(run("designs/fifo.aig").status, 0);
  assert.match(run("designs/fifo.sv").stderr, /needs Node 22/);
});

test("a constant cannot overrule an input, or another constant", async () => {
  for (const lines of ["assign w = 1; assign w = a;", "assign w = 1; assign w = 0;"]) {
    await assert.rejects(
      checkSource(body(lines)),
      kstepError("bad-design", /more than one driver/),
    );
  }
});

const ENDLESS =
  "module top; function f(input x); while (1) f = x; endfunction always @* assert (f(1)); localparam P = f(1); endmodule";

test("a Yosys that never ends obeys the limit and the signal, and is replaced", async () => {
  const result = await checkSource(ENDLESS, { timeoutMs: 200 });
  assert.deepEqual([result.verdict, result.warnings[0].code], ["unknown", "timeout"]);
  await assert.rejects(synthesize({ "top.sv": ENDLESS }, { timeoutMs: 1 }), kstepError("timeout"));

  const controller = new AbortController();
  const onProgress = ({ phase }) =>
    phase === "synthesizing" && controller.abort(new Error("enough"));
  await assert.rejects(checkSource(ENDLESS, { signal: controller.signal, onProgress }), /enough/);
  assert.equal((await checkSource(FAILS)).verdict, "unsafe");
});

test("Yosys loads once, and progress tells covers from assertions", async () => {
  await checkSource(FAILS);
  const events = [];
  await checkSource(readDesign("verilog/covers.sv"), { onProgress: (event) => events.push(event) });
  assert.equal(events[0].phase, "synthesizing");
  const decided = events.flatMap(({ decided }) => decided ?? []);
  const told = new Set(decided.map(({ source, outcome }) => `${source.line} ${outcome}`));
  assert.deepEqual([...told].sort(), ["4 undefined", "5 reached", "6 unreachable"]);
});
