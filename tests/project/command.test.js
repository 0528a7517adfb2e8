/** The command on projects and file lists, and what it prints and writes. */
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { findProgram } from "../../scripts/programs.js";
import { COMMAND, MIXED, modelPath, readModel, runCommand, runNode } from "../package/support.js";
import { counting, folderWith, sby } from "./support.js";

const inProjects = (...args) => runCommand(args, { cwd: modelPath("projects") });
const filesIn = (folder, start) =>
  readdirSync(folder)
    .filter((name) => name.startsWith(start))
    .sort();

const FAILING = `module top (input clk, go, input [31:0] data);
  enum logic [1:0] { IDLE, BUSY, DONE } state = IDLE;
  always @(posedge clk) if (go) state <= state == IDLE ? BUSY : DONE;
  always @* begin
    never_done: assert (state != DONE ||
                        data != 32'hcafe);
    assert (state < BUSY && "<&>" != 0);
    sound: assert (state != 3);
    cover (go);
  end
endmodule
`;

test("a project exits with 0 only if each task has the status that it expects", () => {
  const expected = inProjects("depth_edge.sby", "at_six", "known");
  assert.equal(expected.status, 0);
  assert.match(expected.stdout, /^known: fail as expected, /m);
  assert.match(expected.stdout, /\npass: 1 pass, 1 fail, all as expected \(.*\)\n$/);
  const missed = inProjects("depth_edge.sby", "cover_six", "--json");
  assert.deepEqual([missed.status, JSON.parse(missed.stdout).tasks[0].status], [20, "fail"]);

  const refused = inProjects("runs_a_program.sby");
  assert.deepEqual([refused.status, refused.stdout], [2, ""]);
  assert.match(refused.stderr, /^kstep: runs_a_program\.sby:9: .*"exec"/);
  assert.match(inProjects("credits.sby", "absent").stderr, /only guarded, wide/);
});

test("a project runs from another folder, and each task has its own evidence", (context) => {
  const cwd = folderWith(context, {
    "formal/p.sby": sby({ tasks: "prf\ncvr", options: "prf: mode prove\ncvr: mode cover" }).replace(
      /top\.sv\n$/,
      "${RTL}/top.sv\n../inc\n",
    ),
    "rtl/top.sv": `\`include "inc/limit.vh"\n${counting("always @* begin assert (n != `LIMIT); cover (a); end")}`,
    "inc/limit.vh": "`define LIMIT 2",
  });
  const env = { ...process.env, RTL: "rtl" };
  const { status, stdout } = runCommand(["formal/p.sby", "--vcd", "t.vcd", "--quiet"], {
    cwd,
    env,
  });
  assert.equal(status, 10);
  assert.doesNotMatch(stdout, /cvr/);
  assert.match(stdout, /In prf:\n.*top\.sv:5: [^]* waveform: t\.prf\.vcd\n\nfail: 1 pass, 1 fail /);
  assert.deepEqual(filesIn(cwd, "t."), ["t.cvr.vcd", "t.prf.vcd"]);
});

test("failures come last, each with its statement and its values, and share a waveform", (context) => {
  const cwd = folderWith(context, { "top.sv": FAILING });
  const { status, stdout } = runCommand(["top.sv", "--vcd", "t.vcd", "--only", "assertions"], {
    cwd,
  });
  assert.equal(status, 10);
  assert.equal(
    stdout.replace(/, (found|proved) by .*| \(top, .*/g, ""),
    `top.sv:8: b2 sound: safe

top.sv:7: b1: unsafe, fails in step 1 and no sooner
    assert (state < BUSY && "<&>" != 0)
    step      0     1
    state  IDLE  BUSY
    go        1     1
    waveform: t.b0.vcd

top.sv:5: b0 never_done: unsafe, fails in step 2 and no sooner
    never_done: assert (state != DONE ||
      data != 32'hcafe)
    step      0     1       2
    state  IDLE  BUSY    DONE
    data      0     0  'hcafe
    go        1     1       1
    waveform: t.b0.vcd

unsafe: 1 safe, 2 unsafe
`,
  );
  assert.deepEqual(filesIn(cwd, "t."), ["t.b0.vcd"]);
});

test("a terminal gets colour, a line names a property, and a failure at the start suggests a reset", (context) => {
  const source = `module top (input clk, rst_n);
    reg [1:0] n;
    always @(posedge clk) if (!rst_n) n <= 0; else n <= n == 2 ? 0 : n + 1;
    always @* assert (n != 3);
    always @* assert (rst_n);
    \`ifdef NEVER
    always @* assert (0);
    \`endif
  endmodule`;
  const cwd = folderWith(context, { "top.sv": source });
  const terminal = "data:text/javascript,process.stdout.isTTY = true";
  const args = [COMMAND, "top.sv", "--property", "top.sv:4"];
  const env = { ...process.env, TERM: "xterm", NO_COLOR: "" };
  const { stdout } = runNode(["--import", terminal, ...args], { cwd, env });
  assert.ok(stdout.includes("\x1b[31munsafe\x1b[0m: 1 unsafe, 1 not checked"), stdout);
  assert.match(stdout, /add --reset '!rst_n'\.\nFor the waveform, add --vcd/);
  assert.equal(runNode([...args, "--reset", "!rst_n"], { cwd }).status, 0);
});

test("every fault of a design is printed, with its line and column", (context) => {
  const cwd = folderWith(context, {
    "top.sv":
      "module top;\n  wire a = first;\n  wire b = second;\n  always @* assert (a);\nendmodule",
  });
  const { status, stderr } = runCommand(["top.sv"], { cwd });
  assert.equal(status, 2);
  assert.match(
    stderr,
    /^kstep: top\.sv:2:12: error: .*first.*\nkstep: top\.sv:3:12: error: .*second/,
  );
});

test("a file list gives files, folders, macros and flags", (context) => {
  const cwd = folderWith(context, {
    "sim/all.f":
      '\uFEFF// A list\r\n+incdir+inc+other # two\r\n+define+A=1+B\r\n/* and\r\n */ -F "../my rtl/rtl.f" -sv\r\n-f sim/all.f -GN=3 --top top',
    "my rtl/rtl.f": "top.sv\n$EXTRA/checks.svh\n-DC=9",
    "my rtl/top.sv":
      '`include "d.vh"\nmodule top #(N = 0); always @* assert (`A + `B + `C + `D + N == 9); endmodule',
    "extra/checks.svh": "module checks; always @* assert (1); endmodule\nbind top checks u ();",
    "inc/d.vh": "`define D 2",
    "bad.f": "\n\nabsent.sv",
    "odd.f": "-y library",
  });
  const env = { ...process.env, EXTRA: join(cwd, "extra") };
  const { stdout, stderr } = runCommand(["-f", "sim/all.f", "-D", "C=2"], { cwd, env });
  assert.match(stdout, /^safe: 2 safe /m, stderr);
  assert.match(runCommand(["-f", "bad.f"], { cwd }).stderr, /^kstep: bad\.f:3: .*absent\.sv/);
  assert.match(runCommand(["-f", "odd.f"], { cwd }).stderr, /^kstep: odd\.f:1: .*-y/);
});

test("--first-failure does not wait for the other properties", (context) => {
  const hard = `module top (input clk, a);
    reg [47:0] n = 1;
    always @(posedge clk) n <= {n[46:0], n[47] ^ n[46] ^ n[20] ^ n[19]};
    always @* begin assert (n != 48'h123456789abc); assert (a); end
  endmodule`;
  const cwd = folderWith(context, { "top.sv": hard });
  const { status, stdout } = runCommand(["top.sv", "--first-failure"], { cwd });
  assert.equal(status, 10);
  assert.match(stdout, /the check was stopped[^]*\nunsafe: 1 unsafe, 1 unknown/);
});

test("evidence that the new verdict contradicts is removed, and nothing else", (context) => {
  const [fails, holds] = ["1 1", "0 0"].map(
    (bad) => `aag 0 0 0 0 0 2\n${bad.replace(" ", "\n")}\n`,
  );
  const cwd = folderWith(context, { "e.notes.vcd": "mine", "e.b9.vcd": "mine" });
  const run = (input, ...more) => {
    runCommand(["-", "--vcd", "e.vcd", "--witness", "e.wit", "--certificate", "e.aag", ...more], {
      cwd,
      input,
    });
    return filesIn(cwd, "e.")
      .filter((name) => !/notes|b9/.test(name))
      .join(" ");
  };
  assert.equal(run(holds), "e.aag e.b0.aag e.b1.aag");
  assert.equal(run(fails), "e.b0.vcd e.b0.wit e.b1.vcd e.b1.wit");
  assert.equal(run(holds, "--property", "0"), "e.aag e.b1.vcd e.b1.wit");
  assert.equal(run(fails, "--property", "0"), "e.b1.vcd e.b1.wit e.vcd e.wit");
  assert.equal(run(holds), "e.aag e.b0.aag e.b1.aag");
  assert.equal(filesIn(cwd, "e.").length, 5);
});

test("--junit has a case for each property, under a name that survives an edit", (context) => {
  if (!findProgram("xmllint")) return context.skip("xmllint is not installed");
  const hostile = ']]><b a="1">&amp;\x01';
  const cwd = folderWith(context, {
    "top.sv": FAILING,
    "edited.sv": `\n${FAILING.replace("begin", "begin added: assert (1);\n")}`,
    "p.sby": sby({
      tasks: "known\nsurprise\ngone",
      options: "mode bmc\nknown: expect fail",
      script: "gone: read absent.sv",
    }),
    "named.aag": `aag 0 0 0 0 0 1\n1\nb0 ${hostile}\n`,
    "broken.aag": "broken",
    "mixed.aag": readModel(MIXED),
  });
  const report = (...args) => {
    runCommand([...args, "--junit", "r.xml"], { cwd });
    return (path) =>
      spawnSync("xmllint", ["--xpath", path, "r.xml"], { cwd, encoding: "utf8" }).stdout.trim();
  };
  const failed = "//testcase[failure]/@name";
  let query = report("top.sv");
  const names = query(failed);
  assert.equal(query("concat(count(//testcase), //@tests, //@failures, //@errors)"), "4420");
  assert.equal(query("string(//testcase[2]/@name)"), 'assert (state < BUSY && "<&>" != 0)');
  assert.match(query("string(//failure)"), /state +IDLE +BUSY +DONE/);
  assert.equal(report("edited.sv")(failed), names);

  query = report("p.sby");
  const counts = (at) =>
    query(
      `concat(//testsuite[${at}]/@name, " ", //testsuite[${at}]/@failures, //testsuite[${at}]/@errors)`,
    );
  assert.deepEqual([1, 2, 3].map(counts), ["p.known 00", "p.surprise 20", "p.gone 01"]);
  assert.equal(report("named.aag")("string(//testcase/@name)"), hostile.replace("\x01", "\\u0001"));
  assert.match(report("broken.aag")("string(//error)"), /not AIGER/);
  query = report("mixed.aag", "broken.aag", "--csv", "t.csv");
  assert.equal(query("concat(count(//testcase), count(//failure), count(//error))"), "631");
  assert.equal(runCommand(["--junit", "top.sv", "edited.sv"], { cwd }).status, 2);
});

test("--watch checks again on each save, with hints, and outlives a mistake", async (context) => {
  const design = (body) => `\`include "limit.vh"\n${counting(body)}`;
  const good = design("always @* assert (n != `LIMIT);");
  const cwd = folderWith(context, { "top.sv": good, "limit.vh": "`define LIMIT 3" });
  const child = spawn(process.execPath, [COMMAND, "top.sv", "--watch", "--workers", "1"], { cwd });
  context.after(() => child.kill());
  const closed = once(child, "close");
  const [out, err] = [child.stdout, child.stderr].map((each) =>
    createInterface(each)[Symbol.asyncIterator](),
  );
  const waitFor = async (lines, pattern) => {
    for (let next; !(next = await lines.next()).done;) if (pattern.test(next.value)) return;
    assert.fail(`no line matches ${pattern}`);
  };
  const save = (name, text) => {
    writeFileSync(join(cwd, "swap"), text);
    renameSync(join(cwd, "swap"), join(cwd, name));
  };
  await waitFor(out, /^unsafe: /);
  save("top.sv", design("wire wire;"));
  await waitFor(err, /top\.sv:5/);
  save("top.sv", good);
  await waitFor(out, /unsafe, .* found by hints/);
  writeFileSync(join(cwd, "limit.vh"), "`define LIMIT 64");
  await waitFor(out, /^safe: /);
  child.kill("SIGINT");
  assert.deepEqual(await closed, [130, null]);
});
