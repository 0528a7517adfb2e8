/**
 * `node scripts/bench-sby.js FILE.sby... [--tasks PATTERN] [--limit SECONDS]`
 *
 * Races the command against SymbiYosys, from the .sby file to the status, in wall-clock time. `$SBY`
 * is the command that runs SymbiYosys. A task counts if SymbiYosys decides it within the limit.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { root } from "./programs.js";

/** This keeps trivial tasks from deciding the ratio. */
const SHIFT_SECONDS = 0.25;
const [sby = "sby", ...sbyFlags] = process.env.SBY?.split(" ") ?? [];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { tasks: { type: "string", default: "" }, limit: { type: "string", default: "60" } },
});

/** @typedef {{ status: string | undefined, seconds: number }} Run */

/**
 * `timeout` ends the solvers too, which a signal to the parent alone would leave running.
 * @type {(file: string, command: string[], status: RegExp) => Run}
 */
function time(file, command, status) {
  const start = performance.now();
  const { stdout } = spawnSync("timeout", [values.limit, ...command], {
    cwd: dirname(file),
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;
  const isInTime = seconds < Number(values.limit);
  return { status: isInTime ? status.exec(stdout)?.[1]?.toLowerCase() : undefined, seconds };
}

const folder = mkdtempSync(join(tmpdir(), "kstep-sby-"));
const kstep = [process.execPath, join(root, "pkg", "dist", "cli.cjs")];
/** @type {number[]} */
const ratios = [];
let decided = 0;
for (const file of positionals) {
  const tasks = execFileSync(sby, [...sbyFlags, "--dumptasks", file], { encoding: "utf8" });
  for (const task of tasks.split("\n").filter((name) => name && RegExp(values.tasks).test(name))) {
    const theirCommand = [sby, ...sbyFlags, "-f", "-d", join(folder, "work"), basename(file), task];
    const theirs = time(file, theirCommand, /DONE \((PASS|FAIL)/);
    const ours =
      theirs.status && time(file, [...kstep, basename(file), task], /^\S+: (pass|fail)\b/m);
    const cells = [theirs, ours || undefined].map((run) =>
      run ? `${run.status ?? "undecided"}\t${run.seconds.toFixed(2)}` : "",
    );
    console.log([basename(file), task, ...cells].join("\t"));
    if (!ours) continue;
    const seconds = ours.status ? ours.seconds : 2 * Number(values.limit);
    decided += Number(ours.status !== undefined);
    ratios.push((seconds + SHIFT_SECONDS) / (theirs.seconds + SHIFT_SECONDS));
  }
}
rmSync(folder, { recursive: true });
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
const slow = ratios.filter((ratio) => ratio > 3).length;
console.log(
  `SymbiYosys decided ${ratios.length}, kstep ${decided}; ratio ${mean.toFixed(2)}, ${slow} over 3`,
);
