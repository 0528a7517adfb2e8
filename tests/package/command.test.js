/** The `kstep` command, run as a process. */
import assert from "node:assert/strict";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { csvParse } from "d3-dsv";
import { verify } from "kstep";
import { manifest } from "../../scripts/config.js";
import { counter } from "./circuits.js";
import {
  COMMAND,
  MIXED,
  modelPath,
  PAPER,
  readModel,
  runCommand,
  runNode,
  temporaryFolder,
} from "./support.js";

const lastLine = (text) => text.trimEnd().split("\n").at(-1);

test("the exit status and the last line give the verdict", () => {
  const cases = [
    [0, "safe", [modelPath(PAPER)]],
    [10, "unsafe", [modelPath(MIXED)]],
    [0, "safe", [modelPath(MIXED), "--property", "0", "--property", "b2"]],
    [30, "unknown", ["-", "--property", "0", "--timeout", "0.2"]],
    [30, "unknown", ["-", "--property", "0", "--max-depth", "3", "--workers", "0"]],
    [
      30,
      "unknown",
      ["-", "--property", "0", "--timeout", "999", "--max-queries", "9", "--max-queries=50"],
    ],
  ];
  for (const [expected, verdict, args] of cases) {
    const { status, stdout, stderr } = runCommand(args, { input: counter() });
    assert.deepEqual([status, stderr], [expected, ""], args.join(" "));
    assert.match(lastLine(stdout), new RegExp(`^${verdict}\\b`));
  }
});

test("--json prints the result alone, and serves as --hints", (context) => {
  const hints = join(temporaryFolder(context), "earlier.json");
  const model = [modelPath("designs/fifo_bug.aig"), "--property", "1", "--json"];
  const { status, stdout } = runCommand([...model, "--shortest"]);
  assert.equal(status, 10);
  assert.equal(JSON.parse(stdout).properties[0].trace.steps.length, 6);
  writeFileSync(hints, stdout);
  assert.equal(
    JSON.parse(runCommand([...model, "--hints", hints]).stdout).properties[0].engine,
    "hints",
  );
});

test("one property's evidence goes to the file named", async (context) => {
  const cwd = temporaryFolder(context);
  const evidence = ["--witness", "w", "--certificate", "c.aig"];
  runCommand([modelPath(MIXED), "--property", "0", ...evidence], { cwd });
  assert.deepEqual(readdirSync(cwd), ["c.aig"]);
  runCommand([modelPath(MIXED), "--property", "1", ...evidence], { cwd });
  assert.equal(readFileSync(join(cwd, "c.aig"), "latin1").slice(0, 3), "aig");
  for (const [property, file] of ["c.aig", "w"].entries()) {
    const { valid } = await verify(readModel(MIXED), readFileSync(join(cwd, file)), { property });
    assert.equal(valid, true);
  }
});

test("several properties get a file each, in the names of the map", (context) => {
  const cwd = temporaryFolder(context);
  const evidence = ["--witness", "w", "--certificate", "c.aag", "--vcd", "t.vcd", "--yw", "t.yw"];
  runCommand(
    [modelPath("designs/fifo_bug.aig"), "--map", modelPath("designs/fifo_bug.ywa"), ...evidence],
    { cwd },
  );
  const expected = "c.b0.aag c.b2.aag t.b1.vcd t.b1.yw t.b3.vcd t.b3.yw w.b1 w.b3";
  assert.equal(readdirSync(cwd).sort().join(" "), expected);
  assert.match(readFileSync(join(cwd, "c.b0.aag"), "utf8"), /^aag /);
  assert.match(readFileSync(join(cwd, "t.b1.vcd"), "utf8"), /\$enddefinitions/);
  assert.equal(JSON.parse(readFileSync(join(cwd, "t.b1.yw"))).clocks.length, 1);
});

test("bad usage exits with 2 and one line that says what is wrong", (context) => {
  const cwd = temporaryFolder(context);
  copyFileSync(modelPath(PAPER), join(cwd, "m.aag"));
  const cases = [
    ["", /Name a model/],
    ["absent.aig", /Cannot read absent\.aig: no such file/],
    [".", /Cannot read \./],
    ["m.aag m.aag", /--csv/],
    ["m.aag --frobnicate", /--frobnicate/],
    ["m.aag --timeout", /--timeout/],
    ["m.aag --timeout -1", /--timeout/],
    ["m.aag --timeout soon", /--timeout takes a number/],
    ["m.aag --workers 1.5", /--workers takes a whole number/],
    ["m.aag --engine pdr", /engine must be one of/],
    ["m.aag --property 4", /no property 4/],
    ["m.aag --tune simplify", /NAME=VALUE/],
    ["m.aag --tune absent=1", /absent/],
    ["m.aag --map m.aag", /map/],
    ["m.aag --hints m.aag", /hint/],
    ["m.aag --witness absent/w", /Cannot write absent\/w/],
    ["m.aag --certificate ./m.aag", /also an input/],
    ["--csv m.aag other.aag", /model's name/],
    ["m.aag --csv t.csv --json", /--json/],
  ];
  for (const [line, message] of cases) {
    const { status, stdout, stderr } = runCommand(line.split(" ").filter(Boolean), { cwd });
    assert.deepEqual([status, stdout], [2, ""], line);
    assert.match(stderr, /^kstep: .*\n$/);
    assert.match(stderr, message);
  }
  assert.deepEqual(readFileSync(join(cwd, "m.aag")), readModel(PAPER));
});

test("--version, --help and --list-tuning", () => {
  assert.equal(runCommand(["--version"]).stdout, `${manifest.version}\n`);
  assert.match(runCommand(["--help"]).stdout, /Exit status/);
  const defaults = runCommand(["--list-tuning"]).stdout.match(/^\S+/gm);
  assert.ok(defaults.includes("simplify=true"));
  const tuned = runCommand([
    modelPath(PAPER),
    ...defaults.flatMap((setting) => ["--tune", setting]),
  ]);
  assert.equal(tuned.status, 0);
});

test("a name in the model cannot send escapes to the terminal", () => {
  const name = "\x1b[2Jred\x9b31m\u202eevil\x07";
  const input = `aag 0 0 0 0 0 1\n0\nb0 ${name}\n`;
  for (const args of [[], ["--json"], ["--property", "absent"]]) {
    const { stdout, stderr } = runCommand(["-", ...args], { input });
    assert.match(stdout + stderr, /^[ -~\n]*evil[ -~\n]*$/);
  }
  assert.equal(JSON.parse(runCommand(["-", "--json"], { input }).stdout).properties[0].name, name);
});

test("on a terminal, progress is drawn on one line and then erased", () => {
  const terminal =
    "data:text/javascript,Object.assign(process.stderr, { isTTY: true, columns: 70 })";
  const args = ["--import", terminal, COMMAND, "-", "--timeout", "1.5"];
  const { stderr } = runNode(args, { input: counter(), env: { ...process.env, TERM: "xterm" } });
  const lines = stderr.split("\r\x1b[K");
  assert.ok(
    lines.some((line) => /searching b0.*depth \d+/.test(line)),
    stderr,
  );
  assert.ok(lines.every((line) => line.length < 70 && !line.includes("\n")));
  assert.equal(lines.at(-1), "");
});

test("--csv writes a row for each file, and a broken one costs only its own", (context) => {
  const cwd = temporaryFolder(context);
  const files = {
    "=1+1": readModel(PAPER),
    'a,"b".aig': "broken\n",
    "mixed.aag": readModel(MIXED),
    "hard.aag": counter().replace(/^(aag .*) 3 0\n((?:.*\n){52})(?:.*\n){2}/, "$1 1 0\n$2"),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const args = [
    ...Object.keys(files),
    "absent",
    "--csv",
    "t.csv",
    "--max-depth",
    "12",
    "--engine",
    "ic3",
  ];
  const { status, stdout } = runCommand(args, { cwd });
  assert.deepEqual([status, lastLine(stdout)], [2, "error: 1 safe, 1 unsafe, 1 unknown, 2 error"]);

  const rows = csvParse(readFileSync(join(cwd, "t.csv"), "utf8"));
  assert.equal(
    rows.columns.join(),
    "file,property,config,verdict,seconds,queries,depth,memory_mb,note",
  );
  assert.deepEqual(
    rows.map(({ file, property, config, verdict }) => [file, property, config, verdict].join("|")),
    ["'=1+1|safe", 'a,"b".aig|error', "mixed.aag|unsafe", "hard.aag|unknown", "absent|error"].map(
      (row) => row.replace("|", "|all|ic3 max-depth=12|"),
    ),
  );
  assert.ok(Number(rows[0].queries) > 0 && Number(rows[0].memory_mb) > 0);
  assert.match(rows[1].note, /not AIGER/);
  assert.equal(rows[3].note, "max-depth");

  assert.equal(runCommand(["mixed.aag", "--csv", "t.csv", "--property", "2"], { cwd }).status, 0);
  assert.equal(csvParse(readFileSync(join(cwd, "t.csv"), "utf8"))[0].property, "b2");
});
