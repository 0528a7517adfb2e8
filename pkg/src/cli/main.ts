#!/usr/bin/env node
import { version } from "kstep:version";
import { KstepError } from "../error.js";
import { isVerilogName } from "../verilog/source/files.js";
import { checkOptions, parseCommandLine } from "./arguments.js";
import { checkMany } from "./batch.js";
import { HELP, listTuning } from "./help.js";
import { checkOne } from "./single.js";
import { describeError, statusOf } from "./summary.js";
import { printDiagnostic, printLines } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import { checkDesign, VERILOG_FLAGS } from "./verilog.js";

async function main(args: string[]): Promise<number> {
  const { flags, models } = parseCommandLine(args);
  if (flags.help) return print(HELP);
  if (flags.version) return print(version);
  if (flags["list-tuning"]) return print(await listTuning());

  const [model, ...more] = models;
  if (model === undefined) throw new UsageError("Name a model to check. See kstep --help.");
  const options = checkOptions(flags);
  const hasVerilog = models.some(isVerilogName);
  const misplaced = hasVerilog ? undefined : VERILOG_FLAGS.find((flag) => flag in flags);
  if (misplaced) throw new UsageError(`--${misplaced} is for .v and .sv files.`);
  if (flags.csv !== undefined) return checkMany(models, flags.csv, flags, options);
  if (flags.packed && !flags.json) throw new UsageError("--packed goes with --json.");
  if (hasVerilog && models.every((path) => /\.s?vh?$/i.test(path)))
    return checkDesign(models, flags, options);
  if (more.length > 0) throw new UsageError("To check several models, add --csv FILE.");
  return checkOne(model, flags, options).catch((error: unknown) => {
    const isAboutModel =
      error instanceof KstepError && !error.code.startsWith("bad-") && model !== "-";
    return fail(error, isAboutModel ? `${model}: ` : "");
  });
}

function print(text: string): number {
  printLines(text.split("\n"));
  return 0;
}

function fail(error: unknown, prefix = ""): number {
  const text = prefix + describeError(error);
  // Advice about Verilog has several lines, each indented.
  for (const line of text.split(/\n(?= )/)) printDiagnostic(line);
  return statusOf(error);
}

// A reader that has seen enough, such as `head`, changes neither the files nor the exit status.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

void main(process.argv.slice(2))
  .catch(fail)
  .then((status) => (process.exitCode = status));
