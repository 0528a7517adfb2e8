/** What an .sby file says, without Yosys. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { checkProject, listTasks } from "kstep/verilog";
import { kstepError, readModel } from "../package/support.js";
import { sby } from "./support.js";

const list = (text, others) => listTasks({ "p.sby": text, ...others });
const python = (code) => `--pycode-begin--\n${code}\n--pycode-end--`;

test("tags choose lines and blocks", () => {
  const tasks = list(
    sby({
      tasks: "a quick\nb\nc d : deep default\nc|d : covering",
      options: `quick: depth 3
~quick: depth 30
deep:
depth 300
covering: mode cover
~deep:
mode bmc
--
a: mode prove`,
    }),
  );
  assert.deepEqual(
    tasks.map(({ name, mode, depth, isDefault }) => [name, mode, depth, isDefault]),
    [
      ["a", "prove", undefined, false],
      ["b", "bmc", 30, false],
      ["c", "cover", 300, true],
      ["d", "cover", 300, true],
    ],
  );
});

test("a file without tasks has one, with its name", () => {
  assert.deepEqual(listTasks({ "formal/fifo.sby": sby({ options: "mode bmc" }) }), [
    {
      name: "fifo",
      isDefault: true,
      mode: "bmc",
      depth: 20,
      files: [{ name: "top.sv", path: "top.sv" }],
      options: { top: "top", parameters: {}, clocking: "single" },
    },
  ]);
});

test("a file reads the same however it is saved", () => {
  for (const name of ["credits", "depth_edge", "reset_pulse"]) {
    const clean = readModel(`projects/${name}.sby`).toString();
    const variants = [
      clean.replaceAll("\n", "\r\n"),
      `\uFEFF${clean}`,
      new TextEncoder().encode(`\uFEFF${clean}`),
      clean.replace(/^(?!command|if| ).*$/gm, (line) => line.replaceAll(" ", "\t")),
      clean.replace(/^ +/gm, "\t"),
      clean.replaceAll("\n", " \t\n"),
      clean.replaceAll("\n", "\n#note: a comment\n\n"),
      clean.replaceAll("\n", " # takes 3:20, or [so]\n"),
      clean.trimEnd(),
    ];
    for (const variant of variants) assert.deepEqual(list(variant), list(clean));
  }
  assert.throws(() => list(Buffer.from(sby({}), "utf16le")), kstepError("bad-design", /UTF-8/));
});

test("Python builds lines", () => {
  const code = `cmd = 'hierarchy -top top'  # a comment, with a "quote
if ("x" in tags) and not "y" in tags:
\tcmd += " -chparam A 1"
elif task == "y" or False:
\tif "x" not in tags: cmd += " -chparam A 2"
else:
\tpass
cmd += " -chparam B %d -chparam %s %d" % (4 if "x" in tags else (5 if "y" in tags else -6),
    "C", "x" in tags)
output(cmd + \\
  ' -chparam D "#%"');`;
  const tasks = list(sby({ tasks: "x\ny\nz", script: python(code) }));
  assert.deepEqual(
    tasks.map(({ options }) => options.parameters),
    [
      { A: "1", B: "4", C: "1", D: '"#%"' },
      { A: "2", B: "5", C: "0", D: '"#%"' },
      { B: "-6", C: "0", D: '"#%"' },
    ],
  );
});

test("the script sets parameters and the clock model, and may tidy the design", () => {
  const script = `chparam -set A 1 -set NAME "two words" top; proc;; opt -fast # exec
hierarchy -check -top top \\
  -chparam A 8'h2
flatten; memory_nordff; stat; clk2fflogic`;
  assert.deepEqual(list(sby({ script }))[0].options, {
    top: "top",
    parameters: { A: "8'h2", NAME: '"two words"' },
    clocking: "multiple",
  });
});

test("what kstep does not take is refused on its line", async () => {
  const commands = [
    "exec -- touch ran",
    "!touch ran",
    "opt; cutpoint top/u",
    "techmap",
    "verific -sv top.sv",
    "read -vhdl top.vhd",
    "read_verilog -lib top.sv",
    "read_verilog -formal -noassume top.sv",
    "setundef -zero",
    "delete top/u",
    "script other.ys",
    "chformal -assert -remove top/p",
    "chparam -set A 1 other",
    "chparam -set A 0x1 top",
    "prep -top top -run :coarse",
  ];
  const programs = [
    "import os",
    'os.system("touch ran")',
    "for n in range(3): output(n)",
    'output(f"{task}")',
    'output("{}".format(1))',
    'output("%x" % 10)',
    "output(unset)",
    "output(1)",
    "  output('indented')",
    `output(${"(".repeat(9999)}1${")".repeat(9999)})`,
    `s = "ab"${"; s += s".repeat(40)}`,
    'if False: open("ran")',
  ];
  const cases = [
    ...commands.map((line) => [{ script: line }, line]),
    ...programs.map((line) => [{ script: python(line) }, line]),
    ...["smtc a.smtc", "skip 3", "depth ten", "mode prep", "expect maybe", "multiclock yes"].map(
      (line) => [{ options: `mode bmc\n${line}` }, line],
    ),
    [{ options: "mode bmc\nmulticlock on", script: "chformal -early" }, "chformal -early"],
    [{ tasks: "prf", options: "pfr: mode prove" }, "pfr: mode prove"],
    [{ tasks: "prf\n(a*)*b : x" }, "(a*)*b : x"],
    [{ script: "[stage one]" }, "[stage one]"],
    [{ script: "--pycode-begin--" }, "--pycode-begin--"],
  ];
  for (const [sections, culprit] of cases) {
    const text = sby(sections);
    const line = text.split("\n").indexOf(culprit) + 1;
    const expected = { code: "bad-design", file: "p.sby", line };
    await assert.rejects(checkProject({ "p.sby": text }), expected, culprit.slice(0, 50));
  }
});

test("a refusal is about its own task alone", async () => {
  const text = sby({ tasks: "good\nbad", script: "bad: techmap" });
  assert.deepEqual(
    list(text).map(({ error }) => error?.line),
    [undefined, 11],
  );
  await assert.rejects(checkProject({ "p.sby": text }), kstepError("bad-design", /task bad/));
});

test("paths lead from the working directory, or else from the file", () => {
  const text = `${sby({})}renamed.sv ../rtl/a.sv\ninc ../include/\nmissing.sv`;
  const files = { "top.sv": "", "formal/top.sv": "", "rtl/a.sv": "", "include/a.vh": "" };
  assert.deepEqual(listTasks({ "formal/p.sby": text, ...files })[0].files, [
    { name: "top.sv", path: "top.sv" },
    { name: "renamed.sv", path: "rtl/a.sv" },
    { name: "inc", path: "include" },
    { name: "missing.sv", path: "missing.sv" },
  ]);
});

test("bad options name what there is", async () => {
  const files = { "p.sby": sby({ tasks: "prf\ncvr" }) };
  const rejects = (options, message, given = files) =>
    assert.rejects(checkProject(given, options), kstepError("bad-option", message));
  await rejects({ tasks: ["bmc"] }, /only prf, cvr/);
  await rejects({ tasks: "prf" }, /an array/);
  await rejects({ project: "q.sby" }, /p\.sby/);
  await rejects({}, /p\.sby, q\.sby/, { ...files, "q.sby": "" });
});
