/** The status of a task is SymbiYosys's. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { readTrace } from "kstep";
import { checkProject } from "kstep/verilog";
import { modelPath, readModel, readTable } from "../package/support.js";
import { counting, runTasks, sby, statusesOf } from "./support.js";

test("the table of projects", async () => {
  const names = readdirSync(modelPath("projects"));
  const files = Object.fromEntries(names.map((name) => [name, readModel(`projects/${name}`)]));
  for (const { file, task, status, exit } of readTable("projects")) {
    const run = checkProject(files, { project: file, tasks: task ? [task] : undefined });
    if (status === "refused") {
      await assert.rejects(run, { code: "bad-design", file, line: 9 });
      continue;
    }
    const [found] = (await run).tasks;
    assert.deepEqual([found.name, found.status, found.isExpected], [task, status, exit === "0"]);
  }
});

test("the depth counts steps as Yosys does, whichever engine searches", async () => {
  const sections = {
    tasks: "four\nfive\nsix\nearly_five five early\nskipping five",
    options: "mode bmc\nfour: depth 4\nfive: depth 5\nsix: depth 6",
    script: "early: chformal -early\nskipping: chformal -assert -skip 5",
  };
  const clocked = counting("always @(posedge clk) assert (n != 4);");
  for (const engine of ["auto", "ic3", "induction"]) {
    const tasks = await runTasks(sections, clocked, { engine, tasks: ["five", "six"] });
    assert.deepEqual(statusesOf(tasks), { five: "pass", six: "fail" }, engine);
    assert.equal(tasks.six.result.properties[0].markedStep, 4);
  }
  assert.equal(
    (await runTasks(sections, clocked, { tasks: ["early_five"] })).early_five.status,
    "fail",
  );
  const direct = await runTasks(sections, counting("always @* assert (n != 4);"));
  assert.deepEqual(Object.values(statusesOf(direct)), ["pass", "fail", "fail", "fail", "pass"]);
});

test("a clocked assertion fails only if the assumptions allow the step after it", async () => {
  const source = counting(`reg had_a = 0;
    always @(posedge clk) begin had_a <= a; assert (!a); end
    always @* assume (!had_a);`);
  const tasks = await runTasks({ tasks: "late\nearly", script: "early: chformal -early" }, source);
  assert.deepEqual(statusesOf(tasks), { late: "pass", early: "fail" });
});

test("a pass to a depth says what is known beyond it", async () => {
  const summaryOf = async (condition) =>
    (await runTasks({ options: "mode bmc" }, counting(`always @* assert (${condition});`))).p
      .summary;
  assert.match(await summaryOf("n <= 63"), /passes to depth 20, and is proved for ever/);
  assert.match(await summaryOf("n != 25"), /passes to depth 20, but fails at depth 26/);
});

test("in mode prove the depth binds nothing", async () => {
  const { p } = await runTasks(
    { options: "mode prove\ndepth 3" },
    counting("always @* assert (n != 40);"),
  );
  assert.deepEqual([p.status, p.depth], ["fail", undefined]);
});

test("each mode has its own properties", async () => {
  const source = counting(`always @* begin on_the_way: assert (!a); reach: cover (a && n == 2); end
    always @(posedge clk) calm: assert property (s_eventually !a);`);
  const tasks = await runTasks(
    {
      tasks: "prove\ncover\nstrict cover\nlive\nremoved prove\nassumed cover",
      options: "prove: mode prove\ncover: mode cover\nstrict: cover_assert on\nlive: mode live",
      script: "removed: chformal -assert -remove\nassumed: chformal -assert2assume",
    },
    source,
  );
  const found = Object.values(tasks).map(({ name, status, result }) => {
    const names = result ? [...result.properties, ...result.covers].map((each) => each.name) : [];
    return [name, status, ...names].join(" ");
  });
  assert.deepEqual(found, [
    "prove fail on_the_way",
    "cover pass reach",
    "strict fail on_the_way reach",
    "live pass calm",
    "removed pass",
    "assumed fail reach",
  ]);
  assert.match(tasks.prove.summary, /1 property not checked/);
  assert.match(tasks.removed.summary, /nothing was checked.*2 properties not checked/);
});

test("a concurrent assertion is one property, with the step in which its attempt began", async () => {
  const source = counting(`default clocking @(posedge clk); endclocking
    assume property (b == (n == 9));
    answered: assert property (n == 2 |-> ##2 a);
    waits: assert property (n == 0 |-> n < 9 s_until b);`);
  const sections = { tasks: "prove\nlive", options: "prove: mode prove\nlive: mode live" };
  const { prove } = await runTasks(sections, source, { tasks: ["prove"] });
  const [{ startStep, markedStep }] = prove.result.properties;
  assert.deepEqual([prove.status, startStep, markedStep], ["fail", 2, 4]);
  assert.match(prove.summary, /1 property not checked/);
  const { live } = await runTasks(sections, source, { tasks: ["live"], properties: ["waits"] });
  assert.deepEqual([live.status, live.result.properties.length], ["pass", 1]);
});

test("assumptions that end every run are an error, unless that is beyond the depth", async () => {
  const sections = {
    tasks: "prove\nwithin bmc\nbeyond bmc\ncover",
    options: "prove: mode prove\nbmc: mode bmc\ncover: mode cover\ndepth 6\nbeyond: depth 5",
  };
  const source = counting("always @* begin assume (n != 5); assert (n != 9); cover (n == 7); end");
  assert.deepEqual(statusesOf(await runTasks(sections, source)), {
    prove: "error",
    within: "error",
    beyond: "pass",
    cover: "fail",
  });
});

test("a macro belongs to its read, or to all later ones", async () => {
  const source = `module top (input a);
    always @* assert (a);
    \`ifdef FORMAL
    \`ifdef ASSUMED
    always @* assume (a == \`ASSUMED);
    \`endif
    \`endif
  endmodule`;
  const read = `own: read -formal -D ASSUMED=1 top.sv
other: read -formal -DASSUMED=1 empty.sv; read -formal top.sv
earlier: read -define ASSUMED=1; read_verilog -sv -formal t*.sv
later: read -formal top.sv; read -define ASSUMED=1
undone: read -define ASSUMED=1; read -undef ASSUMED; read -formal top.sv
plain: read -sv -DASSUMED=1 top.sv`;
  const names = read.match(/^\w+/gm);
  const script = "[file empty.sv]\nmodule empty; endmodule";
  const tasks = await runTasks({ tasks: names.join("\n"), read, script }, source);
  assert.deepEqual(
    names.filter((name) => tasks[name].status !== "fail").map((name) => [name, tasks[name].status]),
    [
      ["own", "pass"],
      ["earlier", "pass"],
    ],
  );
});

test("results and errors name the user's own files, and an error costs only its task", async () => {
  const project = `[tasks]
good
broken
missing
[options]
mode prove
missing: expect error
[script]
read -formal -Iinc design.sv checks.sv
prep -top top
[files]
design.sv ../rtl/top.sv
inc ../headers
missing: absent.sv
[file checks.sv]
module checks (input a);
broken: wire wire;
  always @* inner: assert (!a);
endmodule
`;
  const files = {
    "formal/p.sby": project,
    "headers/one.vh": "`define ONE 1",
    "rtl/top.sv":
      '`include "one.vh"\nmodule top (input a);\nchecks u (a);\nalways @* outer: assert (`ONE);\nendmodule',
    "rtl/unlisted.sv": "this is no Verilog",
  };
  const { tasks } = JSON.parse(JSON.stringify(await checkProject(files)));
  const placeOf = ({ file, line }) => `${file}:${line}`;
  assert.deepEqual(tasks[0].result.properties.map(({ source }) => placeOf(source)).sort(), [
    "formal/p.sby:18",
    "rtl/top.sv:4",
  ]);
  assert.deepEqual(
    tasks.slice(1).map(({ status, isExpected, error }) => [status, isExpected, placeOf(error)]),
    [
      ["error", false, "formal/p.sby:17"],
      ["error", true, "formal/p.sby:14"],
    ],
  );
  assert.match(tasks[2].error.message, /absent\.sv/);
});

const TWO_MODES = { tasks: "prf\ncvr", options: "prf: mode prove\ncvr: mode cover" };
const BOTH = counting("always @* begin\nlow: assert (n != 3);\nreach: cover (n == 2);\nend");

test("tasks share an elaboration, and tell what they check before any verdict", async () => {
  const events = [];
  await runTasks(TWO_MODES, BOTH, { workers: 2, onProgress: (event) => events.push(event) });
  assert.equal(events.filter(({ phase }) => phase === "synthesizing").length, 1);
  for (const [task, expected] of Object.entries({ prf: "low", cvr: "reach" })) {
    const own = events.filter((event) => event.task === task);
    const { outline } = own.find((event) => event.outline ?? event.decided);
    assert.deepEqual(
      [...outline.properties, ...outline.covers].map(({ name }) => name),
      [expected],
    );
    const { decided } = own.find((event) => event.decided);
    assert.ok(readTrace({ ...outline, properties: [decided] }).byName.has("n"));
    assert.equal(own.at(-1).finished.name, task);
  }
});

test("each task gets its own hints", async () => {
  const files = { "p.sby": sby(TWO_MODES), "top.sv": BOTH };
  const hints = JSON.parse(JSON.stringify(await checkProject(files)));
  const [prf, cvr] = (await checkProject(files, { hints, workers: 1 })).tasks;
  assert.deepEqual(
    [prf.result.properties[0].engine, cvr.result.covers[0].engine],
    ["hints", "hints"],
  );
});

test("a choice of properties leaves out the tasks that lack them", async () => {
  const namesFor = async (options) => Object.keys(await runTasks(TWO_MODES, BOTH, options));
  assert.deepEqual(await namesFor({ properties: ["top.sv:6"] }), ["cvr"]);
  assert.deepEqual(await namesFor({ only: "assertions" }), ["prf"]);
  await assert.rejects(namesFor({ properties: ["absent"] }), { code: "bad-option" });
});

test("a failure does not wait for a hard property, and a stop gives unknown", async () => {
  const source = `module top (input clk, a);
    reg [47:0] n = 1;
    always @(posedge clk) n <= {n[46:0], n[47] ^ n[46] ^ n[20] ^ n[19]};
    always @* begin easy: assert (a); hard: assert (n != 48'h123456789abc); end
  endmodule`;
  const { p } = await runTasks({}, source);
  assert.deepEqual([p.status, p.result.properties[1].reason], ["fail", "stopped"]);
  assert.equal((await runTasks({}, source, { stop: AbortSignal.abort() })).p.status, "unknown");
  const options = "mode prove\ntimeout 1\nexpect timeout";
  const timed = await runTasks({ options }, source, { properties: ["hard"] });
  assert.deepEqual([timed.p.status, timed.p.isExpected], ["unknown", true]);
});
