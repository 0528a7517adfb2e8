/** `kstep MODEL... --csv FILE`: one row for each model, written as soon as it is known. */
import { withCovers } from "../design/select.js";
import type { Result, Verdict } from "../result.js";
import { labelOf } from "../selection.js";
import { runTask } from "../task/run.js";
import { plainModel } from "../task/subject.js";
import { isVerilogName } from "../verilog/source/files.js";
import type { Flags } from "./arguments.js";
import { writeOutput } from "./files.js";
import type { Suite } from "./junit.js";
import type { Outcome, Session } from "./session.js";
import { describeError, EXIT_STATUS, statusOf, tally, worstStatus } from "./summary.js";
import { printable, printLines } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import { decideDesign, statusOfDesign } from "./verilog.js";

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

type Row = Partial<Record<(typeof COLUMNS)[number], string | number>> & {
  verdict: Verdict | "error";
  note: string;
  status: number;
  suite: Suite;
};

export async function checkMany(
  paths: readonly string[],
  csv: string,
  session: Session,
): Promise<Outcome> {
  const { flags, surroundings } = session;
  const misplaced = ONE_MODEL_FLAGS.find((flag) => flags[flag] !== undefined);
  if (misplaced)
    throw new UsageError(`--${misplaced} is for one model, and does not go with --csv.`);
  for (const path of paths) session.addInput(path);
  session.requireOutputs();
  writeOutput(csv, `${COLUMNS.join(",")}\n`);

  const rows: Row[] = [];
  for (const file of paths) {
    const row = { file, config: describeConfig(flags), ...(await checkRow(file, session)) };
    rows.push(row);
    writeOutput(csv, `${COLUMNS.map((column) => cell(row[column])).join(",")}\n`, "a");
    const details = [row.verdict, row.seconds === undefined ? "" : `${row.seconds} s`, row.note];
    if (!flags.quiet || row.status !== EXIT_STATUS.safe)
      printLines([`${file}: ${details.filter(Boolean).join(", ")}`]);
    if (surroundings.stop.aborted || (flags["first-failure"] && row.verdict === "unsafe")) break;
  }
  const verdicts = rows.map((row) => row.verdict);
  const worst = (["error", "unsafe", "unknown"] as const).find((each) => verdicts.includes(each));
  printLines([`${worst ?? "safe"}: ${tally(verdicts)}`]);
  const status = worstStatus(rows.map((row) => row.status));
  return { status, suites: rows.map((row) => row.suite) };
}

async function checkFile(file: string, session: Session) {
  if (isVerilogName(file)) {
    const result = await decideDesign([file], session);
    return { result, status: statusOfDesign(result) };
  }
  const { task, options, onProgress } = session;
  const result = await runTask(plainModel(await session.read(file)), task, {
    ...options,
    onProgress,
  });
  return { result, status: EXIT_STATUS[result.verdict] };
}

async function checkRow(file: string, session: Session): Promise<Row> {
  const property = session.options.properties?.map((each) =>
    typeof each === "number" ? `b${each}` : each,
  );
  try {
    const { result, status } = await checkFile(file, session);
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
      suite: { name: file, result: session.flags.junit === undefined ? undefined : result },
    };
  } catch (error) {
    const lines = describeError(error);
    return {
      property: property?.join(" ") ?? "all",
      verdict: "error",
      note: lines.join(" "),
      status: statusOf(error),
      suite: { name: file, error: lines },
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
