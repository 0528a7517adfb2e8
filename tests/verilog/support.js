/** What the tests of Verilog share. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { checkVerilog } from "kstep/verilog";
import { modelPath, readModel, readTable } from "../package/support.js";

export const checkSource = (source, options) =>
  checkVerilog({ "top.sv": source }, { workers: 1, ...options });

export const readDesign = (name) => readModel(name).toString();

/** By name, or else by line: the verdict of each assertion and the outcome of each cover. */
export function outcomesOf({ properties, covers }) {
  const all = [...properties, ...covers];
  const entries = all.map((each) => [each.name ?? each.source.line, each.outcome ?? each.verdict]);
  return Object.fromEntries(entries);
}

export const warningsOf = (result, code) => result.warnings.filter((each) => each.code === code);

/** Each label says what to expect: `ok_`, `bad_`, `reach_` or `never_`. */
export function assertAsLabelled(source, result) {
  const meanings = { ok: "safe", bad: "unsafe", reach: "reached", never: "unreachable" };
  const all = [...result.properties, ...result.covers];
  const labels = source.match(/\b(ok|bad|reach|never)_\w+(?=:)/g);
  const labelOf = ({ name }) => name.replace(/.*\.|#.*/g, "");
  assert.deepEqual(new Set(all.map(labelOf)), new Set(labels));
  for (const each of all) {
    const label = labelOf(each);
    assert.equal(each.outcome ?? each.verdict, meanings[label.split("_")[0]], each.name);
    assert.ok(
      source.split("\n")[each.source.line - 1].includes(`${label}:`),
      `the line of ${label}`,
    );
  }
}

const DESIGNS = [
  "alu_pipeline",
  "arbiter",
  "contradictory_assumptions",
  "fifo",
  "fifo_bug",
  "traffic_light_bug",
  "uart_tx",
  "uninit_register",
];

/** A table whose flags are one define or one parameter. */
export function rowCalls(folder) {
  const commands = Map.groupBy(readTable(folder), ({ file, flags }) => `${file} ${flags}`);
  return [...commands].map(([title, rows]) => {
    const [{ file, flags }] = rows;
    const [flag, name, value = "1"] = flags.split(/[ =]/);
    return {
      title,
      files: { [file]: readDesign(`${folder}/${file}`) },
      options: flag
        ? { [flag === "--parameter" ? "parameters" : "defines"]: { [name]: value } }
        : {},
      expect: (outcome) => assertRows(rows, outcome),
    };
  });
}

/** The tables as calls, for any place that can run `checkVerilog`. */
export function tableCalls() {
  const fromDesigns = DESIGNS.map((name) => ({
    title: name,
    files: { [`${name}.sv`]: readDesign(`designs/${name}.sv`) },
    options: { shortest: true },
    expect: (outcome) => assertAsInAiger(name, outcome),
  }));
  return [...rowCalls("verilog"), ...rowCalls("sva"), ...fromDesigns, ...meaningCalls()];
}

/** The rows of `meaning/` are commands, whose flags become files and options here. */
export function meaningCalls() {
  const commands = Map.groupBy(readTable("meaning"), ({ file, flags }) =>
    `${file} ${flags}`.trim(),
  );
  const data = readdirSync(modelPath("meaning"), { recursive: true }).filter((name) =>
    name.endsWith(".hex"),
  );
  return [...commands].map(([title, rows]) => {
    const { values, positionals } = parseArgs({
      args: title.split(" "),
      allowPositionals: true,
      options: { reset: { type: "string" }, parameter: { type: "string" } },
    });
    const parameters = values.parameter && Object.fromEntries([values.parameter.split("=")]);
    return {
      title,
      files: Object.fromEntries(
        [...positionals, ...data].map((name) => [name, readDesign(`meaning/${name}`)]),
      ),
      options: { reset: values.reset, parameters },
      expect: (outcome) => assertMeaning(rows, outcome),
    };
  });
}

function assertMeaning(rows, { result, error }) {
  const [{ expected, line }] = rows;
  if (expected === "not-0") {
    assert.ok(error ? error.code.startsWith("bad-") : result.verdict !== "safe");
  } else if (expected.startsWith("bad-")) {
    assert.deepEqual([error?.code, String(error?.line ?? "")], [expected, line]);
  } else {
    assert.equal(error, undefined);
    const found = [...result.properties, ...result.covers].map(
      ({ name, source, outcome, verdict }) => `${name} ${source.line} ${outcome ?? verdict}`,
    );
    assert.deepEqual(
      found.sort(),
      rows.map((row) => `${row.property} ${row.line} ${row.expected}`).sort(),
    );
  }
}

function assertRows(rows, { result, error }) {
  if (["no-property", "bad-design"].includes(rows[0].expected)) {
    assert.equal(error?.code, rows[0].expected);
    if (rows[0].line) assert.equal(error.line, Number(rows[0].line));
    return;
  }
  assert.equal(error, undefined);
  const found = [...result.properties, ...result.covers].map(
    ({ name = "", source, outcome, verdict }) =>
      `${source.file} ${name} ${source.line} ${outcome ?? verdict}`,
  );
  assert.deepEqual(
    found.sort(),
    rows.map((row) => `${row.file} ${row.property} ${row.line} ${row.expected}`).sort(),
  );
}

/** Yosys's own AIGER has the properties in another order, and a clocked one a step later. */
function assertAsInAiger(name, { result, error }) {
  assert.equal(error, undefined);
  for (const [file, found] of [
    [name, result.properties],
    [`${name}_cover`, result.covers],
  ]) {
    const rows = readTable("designs").filter((row) => row.file === `${file}.aig`);
    assert.deepEqual(
      found.map(({ verdict }) => verdict).sort(),
      // The assumptions of this one end every run, which only Verilog's verdict takes into account.
      rows
        .map(({ verdict }) => (file === "contradictory_assumptions" ? "unknown" : verdict))
        .sort(),
    );
    const byLength = (lengths) => lengths.filter(Boolean).sort((a, b) => a - b);
    const expected = byLength(rows.map(({ shortest }) => Number(shortest)));
    for (const [at, length] of byLength(found.map(({ trace }) => trace?.steps.length)).entries()) {
      assert.ok([length, length + 1].includes(expected[at]), `${length} steps for ${expected[at]}`);
    }
  }
}
