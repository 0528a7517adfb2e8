#!/usr/bin/env node
import { version } from "kstep:version";
import { isProjectName } from "../verilog/project/read.js";
import { isVerilogName } from "../verilog/source/files.js";
import { checkOptions, DESIGN_FLAGS, parseCommandLine, type Flags } from "./arguments.js";
import { checkMany } from "./batch.js";
import { expandFileLists } from "./file-list.js";
import { isAmong, writeOutput } from "./files.js";
import { HELP, listTuning } from "./help.js";
import { toJunit } from "./junit.js";
import { checkModel } from "./model.js";
import { checkSby } from "./project.js";
import { Session, type Outcome, type Surroundings } from "./session.js";
import { describeError, EXIT_STATUS, statusOf } from "./summary.js";
import { eraseLiveLine, printDiagnostic, printLines } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import { checkDesign } from "./verilog.js";
import { checkOnEachSave } from "./watch.js";

const VERILOG_FLAGS = [...Object.keys(DESIGN_FLAGS), "only", "model"];
const INPUT_NAME = /\.(aag|aig|btor2?|gz|xz|s?vh?|sby|f)$/i;

async function main(args: string[]): Promise<number> {
  const { flags, paths } = parseCommandLine(args);
  if (flags.help) return print(HELP);
  if (flags.version) return print(version);
  if (flags["list-tuning"]) return print(await listTuning());
  requireUsage(flags, paths);

  // A second Ctrl-C finds no listener, and so ends the command.
  const interruption = new AbortController();
  process.once("SIGINT", () => interruption.abort());
  const stop = interruption.signal;
  const check = (surroundings: Surroundings) => runSession(flags, paths, surroundings);
  if (flags.watch) return checkOnEachSave(check, stop);
  const { status } = await check({ stop });
  return stop.aborted ? EXIT_STATUS.interrupted : status;
}

function requireUsage(flags: Flags, paths: readonly string[]): void {
  if (paths.length === 0 && !flags["file-list"])
    throw new UsageError("Name a model to check. See kstep --help.");
  checkOptions(flags);
  if (flags.packed && !flags.json) throw new UsageError("--packed goes with --json.");
  if (flags.watch && paths.includes("-")) throw new UsageError("--watch needs a file to watch.");
  if (flags.watch && flags.csv) throw new UsageError("--watch does not go with --csv.");
  // In `kstep --csv *.aig`, the first model would be taken for the table and overwritten.
  for (const flag of ["csv", "junit"] as const) {
    const path = flags[flag] ?? "";
    if (INPUT_NAME.test(path))
      throw new UsageError(`--${flag} needs a file to write, but ${path} is a model's name.`);
  }
}

/** Bad input is an outcome too: it has a JUnit report, and `--watch` outlives it. */
async function runSession(
  given: Flags,
  named: string[],
  surroundings: Surroundings,
): Promise<Outcome> {
  const session = new Session(given, surroundings);
  const outcome = await checkInputs(named, session)
    .catch((error: unknown): Outcome => {
      if (surroundings.signal?.aborted) throw error;
      const name = [...(given["file-list"] ?? []), ...named].join(" ");
      return { status: fail(error), suites: [{ name, error: describeError(error) }] };
    })
    .finally(eraseLiveLine);
  const { junit } = given;
  if (junit !== undefined && !isAmong(junit, [...named, ...session.inputs]))
    writeOutput(junit, toJunit(outcome.suites));
  return outcome;
}

async function checkInputs(named: string[], session: Session): Promise<Outcome> {
  const [first = "", ...rest] = named;
  if (isProjectName(first)) return checkSby(first, rest, session);
  if (rest.some(isProjectName))
    throw new UsageError("An .sby file comes first, and then its tasks.");

  const { flags, paths } = await expandFileLists(session.flags, named, session.read);
  session.flags = flags;
  const [path, ...more] = paths;
  if (path === undefined) throw new UsageError("The file list names no file.");
  const misplaced = paths.some(isVerilogName)
    ? undefined
    : VERILOG_FLAGS.find((flag) => flag in flags);
  if (misplaced) throw new UsageError(`--${misplaced} is for .v and .sv files.`);
  if (flags.csv !== undefined) return checkMany(paths, flags.csv, session);
  if (paths.every(isVerilogName)) return checkDesign(paths, session);
  if (more.length > 0) throw new UsageError("To check several models, add --csv FILE.");
  if (/\.f$/i.test(path)) throw new UsageError(`For a file list, write kstep -f ${path}.`);
  return checkModel(path, session);
}

function print(text: string): number {
  printLines(text.split("\n"));
  return 0;
}

function fail(error: unknown): number {
  for (const line of describeError(error)) printDiagnostic(line);
  return statusOf(error);
}

// A reader that has seen enough, such as `head`, changes neither the files nor the exit status.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

void main(process.argv.slice(2))
  .catch(fail)
  .then((status) => (process.exitCode = status));
