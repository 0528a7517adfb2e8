/** `kstep MODEL... --csv FILE`: one row for each model, written as soon as it is known. */
import { withCovers } from "../design/select.js";
import { check } from "../index.js";
import type { CheckOptions } from "../options.js";
import type { Result, Verdict } from "../result.js";
import { labelOf } from "../selection.js";
import { isVerilogName } from "../verilog/source/files.js";
import type { Flags } from "./arguments.js";
import { readInput, requireWritable, writeOutput } from "./files.js";
import { withProgress, type OnProgress } from "./progress.js";
import { describeError, EXIT_STATUS, statusOf, tally } from "./summary.js";
import { printable, printLines } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import { checkAlone, statusOfDesign } from "./verilog.js";

const COLUMNS = [
  "file",
  "property",
  "config",
  "verdict",
  "seconds",
  "queries",
  "depth",
  "memory_mb",
  "note",
] as const;

const ONE_MODEL_FLAGS = [
  "json",
  "witness",
  "vcd",
  "yw",
  "certificate",
  "map",
  "hints",
  "model",
] as const;

/** From the worst. The run as a whole gets the worst status of its rows. */
const RANKING = [
  ["error", EXIT_STATUS.fault],
  ["error", EXIT_STATUS.badInput],
  ["unsafe", EXIT_STATUS.unsafe],
  ["unknown", EXIT_STATUS.unknown],
  ["safe", EXIT_STATUS.unreachable],
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string | number>> & {
  verdict: Verdict | "error";
  note: string;
  status: number;
};

export async function checkMany(
  paths: readonly string[],
  csv: string,
  flags: Flags,
  options: CheckOptions,
): Promise<number> {
  const misplaced = ONE_MODEL_FLAGS.find((flag) => flags[flag] !== undefined);
  if (misplaced)
    throw new UsageError(`--${misplaced} is for one model, and does not go with --csv.`);
  // In `kstep --csv *.aig`, the first model would be taken for the table and overwritten.
  if (/\.(aag|aig|btor2?|gz|xz)$/i.test(csv))
    throw new UsageError(`--csv needs a file to write, but ${csv} is a model's name.`);
  requireWritable(csv, paths);
  writeOutput(csv, `${COLUMNS.join(",")}\n`);

  const rows: Row[] = [];
  for (const file of paths) {
    const row = { file, config: describeConfig(flags), ...(await checkRow(file, flags, options)) };
    rows.push(row);
    writeOutput(csv, `${COLUMNS.map((column) => cell(row[column])).join(",")}\n`, "a");
    const details = [row.verdict, row.seconds === undefined ? "" : `${row.seconds} s`, row.note];
    printLines([`${file}: ${details.filter(Boolean).join(", ")}`]);
  }
  const worst = RANKING.find(([, status]) => rows.some((row) => row.status === status));
  const [verdict, status] = worst ?? ["safe", EXIT_STATUS.safe];
  printLines([`${verdict}: ${tally(rows.map((row) => row.verdict))}`]);
  return status;
}

async function checkFile(
  file: string,
  flags: Flags,
  options: CheckOptions & { onProgress: OnProgress },
) {
  if (isVerilogName(file)) {
    const result = await checkAlone(file, flags, options);
    return { result, status: statusOfDesign(result) };
  }
  const result = await check(await readInput(file), options);
  return { result, status: EXIT_STATUS[result.verdict] };
}

async function checkRow(file: string, flags: Flags, options: CheckOptions): Promise<Row> {
  const property = options.properties?.map((each) =>
    typeof each === "number" ? `b${each}` : each,
  );
  try {
    const { result, status } = await withProgress((onProgress) =>
      checkFile(file, flags, { ...options, onProgress }),
    );
    const { verdict, stats } = result;
    return {
      property: property ? withCovers(result).map(labelOf).join(" ") : "all",
      verdict,
      seconds: (stats.elapsedMs / 1000).toFixed(3),
      queries: stats.queries,
      depth: stats.depth,
      memory_mb: stats.peakMemoryMb.toFixed(1),
      note: noteOn(result),
      status,
    };
  } catch (error) {
    const note = describeError(error);
    return {
      property: property?.join(" ") ?? "all",
      verdict: "error",
      note,
      status: statusOf(error),
    };
  }
}

/** The reasons for `unknown`, then the codes of the warnings. */
function noteOn(result: Result): string {
  const reasons = withCovers(result).flatMap((property) =>
    "reason" in property ? property.reason : [],
  );
  return [...new Set([...reasons, ...result.warnings.map(({ code }) => code)])].join(" ");
}

/** The engine, and whatever else sets this run apart from another with the same time limit. */
function describeConfig(flags: Flags): string {
  const settings = (["workers", "seed", "max-depth", "max-queries", "max-memory"] as const).flatMap(
    (flag) => (flags[flag] === undefined ? [] : `${flag}=${flags[flag]}`),
  );
  const shortest = flags.shortest ? ["shortest"] : [];
  return [flags.engine ?? "auto", ...settings, ...shortest, ...(flags.tune ?? [])].join(" ");
}

function cell(value: string | number | undefined): string {
  // A spreadsheet would run what starts like a formula. The apostrophe keeps it text.
  const text = printable(String(value ?? "")).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
