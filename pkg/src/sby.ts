#!/usr/bin/env node
/**
 * `kstep-sby`: kstep as SymbiYosys's engine `aiger rIC3`, `btor rIC3` or `aiger suprove`. SymbiYosys
 * reads a status line and perhaps one witness. It takes "undecided" for PASS when it has asked for
 * a depth.
 */
import { appendFileSync, existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { KstepError } from "./index.js";
import type { CheckOptions } from "./options.js";
import type { Engine } from "./result.js";
import { answer } from "./sby/answer.js";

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
  engine: { type: "string", short: "e", multiple: true },
  timeout: { type: "string" },
  workers: { type: "string" },
  seed: { type: "string" },
  "max-memory": { type: "string" },
  tune: { type: "string", multiple: true },
  "allow-vacuous": { type: "boolean" },
  end: { type: "string" },
  "bmc-max-k": { type: "string" },
  witness: { type: "boolean" },
  verbose: { type: "string", short: "v" },
  help: { type: "boolean", short: "h" },
} as const;

/** What SymbiYosys tells suprove in `mode live`. */
const LIVE_MODE = "+simple_liveness";

class UsageError extends Error {}

/**
 * SymbiYosys reads standard error too, crashes on a line that starts with a `u`, and drops the
 * others. It runs us in the task's folder, so they also go in the task's log.
 */
function log(message: string): void {
  const lines = `${message.replace(/^/gm, "kstep: ")}\n`;
  process.stderr.write(lines);
  if (existsSync("config.sby") && existsSync("logfile.txt")) appendFileSync("logfile.txt", lines);
}

function parseFlags(args: string[]) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

function toNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new UsageError(`${flag} takes a number, not "${text}".`);
}

function toSwitch(setting: string): [string, boolean | number | undefined] {
  const [, name, value] = /^([^=]+)=(.*)$/.exec(setting) ?? [];
  if (name === undefined) throw new UsageError(`--tune takes NAME=VALUE, not "${setting}".`);
  const isBoolean = value === "true" || value === "false";
  return [name, isBoolean ? value === "true" : toNumber(`--tune ${name}`, value)];
}

function toOptions(flags: ReturnType<typeof parseFlags>["values"]): CheckOptions {
  const lastStep = toNumber("--end", flags.end) ?? toNumber("--bmc-max-k", flags["bmc-max-k"]);
  const seconds = toNumber("--timeout", flags.timeout);
  // SymbiYosys's own `-e bmc` only names the mode. Any engine serves it: a proof answers any depth.
  const engines = flags.engine ?? [];
  const chosen = lastStep !== undefined && engines[0] === "bmc" ? engines.slice(1) : engines;
  return {
    engine: chosen.at(-1) as Engine | undefined,
    maxDepth: lastStep === undefined ? undefined : lastStep + 1,
    timeoutMs: seconds === undefined ? undefined : seconds * 1000,
    workers: toNumber("--workers", flags.workers),
    seed: toNumber("--seed", flags.seed),
    maxMemoryMb: toNumber("--max-memory", flags["max-memory"]),
    tuning: Object.fromEntries((flags.tune ?? []).map(toSwitch)),
  };
}

async function main(args: string[]): Promise<number> {
  const { values, positionals } = parseFlags(args);
  if (values.help) {
    process.stdout.write(HELP);
    return 0;
  }
  const [path, ...others] = positionals.filter((word) => word !== LIVE_MODE);
  if (path === undefined || others.length > 0) {
    throw new UsageError("Expected one model. See kstep-sby --help.");
  }
  const options = toOptions(values);
  const model = await readFile(path).catch((error: unknown) => {
    throw new UsageError(`Cannot read ${path}: ${(error as Error).message}`);
  });
  const { text, exitStatus } = await answer({
    model,
    options,
    isLive: positionals.includes(LIVE_MODE),
    allowVacuous: values["allow-vacuous"] ?? false,
    log,
  });
  process.stdout.write(text);
  return exitStatus;
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  const isBadInput =
    error instanceof UsageError ||
    (error instanceof KstepError && error.code !== "internal" && error.code !== "load-failed");
  log(isBadInput ? error.message : String((error as Error).stack ?? error));
  process.exitCode = isBadInput ? 2 : 1;
}
