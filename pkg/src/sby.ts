#!/usr/bin/env node
/**
 * `kstep-sby`: kstep as SymbiYosys's engine `aiger rIC3`, `btor rIC3` or `aiger suprove`. SymbiYosys
 * reads a status line and perhaps one witness. It takes "undecided" for PASS when it has asked for
 * a depth.
 */
import { appendFileSync, existsSync } from "node:fs";
import { checkOptions, countOf, parseFlags, SEARCH_FLAGS } from "./cli/arguments.js";
import { readInput } from "./cli/files.js";
import { describeError, statusOf } from "./cli/summary.js";
import { UsageError } from "./cli/usage-error.js";
import { answer } from "./sby/answer.js";
import type { Task } from "./task/task.js";

const HELP = `kstep-sby: kstep as an engine of SymbiYosys

Put "aiger rIC3 [OPTIONS]" or "btor rIC3 [OPTIONS]" under [engines], and run:
RIC3=kstep-sby sby FILE.sby
For mode live, put "aiger suprove [OPTIONS]" there, and run: SUPROVE=kstep-sby sby FILE.sby

Options:
  -e, --engine E     auto, ic3, paper, bmc or induction
  --timeout SECONDS  give up after this time
  --workers N        at most this many workers
  --seed N
  --max-memory MB
  --tune NAME=VALUE  as for kstep
  --allow-vacuous    pass even if the assumptions end every run

SymbiYosys itself passes --witness, -v, -e bmc with --end or --bmc-max-k, +simple_liveness,
and the model.
`;

const FLAGS = {
  ...SEARCH_FLAGS,
  engine: { type: "string", short: "e", multiple: true },
  "allow-vacuous": { type: "boolean" },
  end: { type: "string" },
  "bmc-max-k": { type: "string" },
  witness: { type: "boolean" },
  verbose: { type: "string", short: "v" },
} as const;

/** What SymbiYosys tells suprove in `mode live`. */
const LIVE_MODE = "+simple_liveness";

/**
 * SymbiYosys reads standard error too, crashes on a line that starts with a `u`, and drops the
 * others. It runs us in the task's folder, so they also go in the task's log.
 */
function log(message: string): void {
  const lines = `${message.replace(/^/gm, "kstep: ")}\n`;
  process.stderr.write(lines);
  if (existsSync("config.sby") && existsSync("logfile.txt")) appendFileSync("logfile.txt", lines);
}

async function main(args: string[]): Promise<number> {
  const { flags, paths } = parseFlags(args, FLAGS, "kstep-sby");
  if (flags.help) {
    process.stdout.write(HELP);
    return 0;
  }
  const [path, ...others] = paths.filter((word) => word !== LIVE_MODE);
  if (path === undefined || others.length > 0) {
    throw new UsageError("Expected one model. See kstep-sby --help.");
  }
  const lastStep = countOf("--end", flags.end) ?? countOf("--bmc-max-k", flags["bmc-max-k"]);
  const task: Task =
    lastStep === undefined
      ? { mode: paths.includes(LIVE_MODE) ? "live" : "prove" }
      : { mode: "bmc", depth: lastStep + 1 };
  // SymbiYosys's own `-e bmc` only names the mode. Any engine serves it: a proof answers any depth.
  const engines = flags.engine ?? [];
  const engine = engines.slice(task.mode === "bmc" && engines[0] === "bmc" ? 1 : 0).at(-1);
  const { text, exitStatus } = await answer({
    task,
    options: checkOptions({ ...flags, engine }),
    model: await readInput(path),
    allowVacuous: flags["allow-vacuous"] ?? false,
    log,
  });
  process.stdout.write(text);
  return exitStatus;
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  log(describeError(error).join("\n"));
  process.exitCode = statusOf(error);
}
