/** What the package's tests share. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../scripts/programs.js";

export const COMMAND = join(root, "pkg", "dist", "cli.cjs");

export const modelPath = (name) => join(root, "tests", "models", name);

export const readModel = (name) => readFileSync(modelPath(name));

export const PAPER = "cases/paper_example.aag";

/** Safe, fails in step 5, safe, fails in step 0, fails in step 2. */
export const MIXED = "cases/properties_with_mixed_verdicts.aag";

/** The rows of a folder's expected.tsv. */
export function readTable(folder) {
  const lines = readModel(`${folder}/expected.tsv`).toString().trim().split("\n");
  const [columns, ...rows] = lines.map((line) => line.split("\t"));
  return rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]])));
}

export const verdictsOf = (result) => result.properties.map(({ verdict }) => verdict);

/** What `assert.rejects` should see. */
export const kstepError = (code, message = /./) => ({ name: "KstepError", code, message });

export function temporaryFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), "kstep-"));
  // The children of a browser that was just killed may still be writing there.
  context.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export function runNode(args, options) {
  return spawnSync(process.execPath, args, {
    cwd: root,
    encoding: "utf8",
    timeout: 120_000,
    ...options,
  });
}

export const runCommand = (args, options) => runNode([COMMAND, ...args], options);

/** Runs a module in a process of its own, with an empty pool and nothing compiled. */
export const runScript = (source, options) =>
  runNode(["--input-type=module", "-e", source], options);

export async function collect(iterator) {
  const items = [];
  for await (const item of iterator) items.push(item);
  return items;
}
