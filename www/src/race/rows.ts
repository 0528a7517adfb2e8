/** The rows of a race, and the tables that they are read from and written to. */
import { dsvFormat } from "d3-dsv";
import type { Verdict } from "kstep";

export interface Row {
  file: string;
  /** `all` for our own rows. Another tool's may be about one property, such as `b0`. */
  property: string;
  config: string;
  verdict: Verdict | "error";
  seconds: number;
  queries?: number | undefined;
  depth?: number | undefined;
  memoryMb?: number | undefined;
  note: string;
  /** The verdict of each property, by its label. A CSV file does not hold these. */
  verdicts?: Record<string, Verdict>;
}

export interface Expectation {
  file: string;
  property: string;
  verdict: "safe" | "unsafe";
}

export type Table = { rows: Row[] } | { expected: Expectation[] };

export const ALL = "all";

/** The same as `kstep --csv` writes. */
const COLUMNS = "file,property,config,verdict,seconds,queries,depth,memory_mb,note".split(",");

/** A spreadsheet would run a cell that starts like a formula. A leading quote keeps it text. */
const guard = (text: string) => (/^'*\s*[=+\-@]/.test(text) ? `'${text}` : text);
const unguard = (text: string) => (/^'+\s*[=+\-@]/.test(text) ? text.slice(1) : text);

/** In some locales a spreadsheet splits at semicolons, which would start a new, unguarded cell. */
const quote = (text: string) =>
  /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

export function toCsv(rows: readonly Row[]): string {
  const cells = rows.map((row) => [
    guard(row.file),
    guard(row.property),
    guard(row.config),
    row.verdict,
    row.seconds.toFixed(3),
    String(row.queries ?? ""),
    String(row.depth ?? ""),
    row.memoryMb?.toFixed(1) ?? "",
    guard(row.note),
  ]);
  return [COLUMNS, ...cells].map((line) => `${line.map(quote).join(",")}\n`).join("");
}

/** Other tools report whether the bad state is satisfiable. */
const VERDICTS = new Map<string, Row["verdict"]>([
  ["safe", "safe"],
  ["unsat", "safe"],
  ["unsafe", "unsafe"],
  ["sat", "unsafe"],
  ["unknown", "unknown"],
  ["timeout", "unknown"],
  ["memout", "unknown"],
  ["error", "error"],
]);

type Cells = (column: string) => string;

function readNumber(cell: Cells, column: string): number | undefined {
  if (cell(column) === "") return undefined;
  const value = Number(cell(column));
  if (Number.isFinite(value) && value >= 0) return value;
  throw new Error(`${column} is “${cell(column)}”, which is not a number from 0 up`);
}

function readRow(cell: Cells, tool: string, timed: boolean): Row {
  const verdict = VERDICTS.get(cell("verdict").toLowerCase());
  if (!verdict) {
    throw new Error(`the verdict “${cell("verdict")}” is not safe, unsafe, unknown or error`);
  }
  if (cell("file") === "") throw new Error("the file's name is missing");
  const seconds = readNumber(cell, "seconds");
  if (timed && seconds === undefined && isDecided(verdict)) throw new Error("seconds is empty");
  const property = cell("property") || ALL;
  return {
    file: cell("file"),
    property: /^\d+$/.test(property) ? `b${property}` : property,
    config: cell("config") || tool,
    verdict,
    seconds: seconds ?? 0,
    queries: readNumber(cell, "queries"),
    depth: readNumber(cell, "depth"),
    memoryMb: readNumber(cell, "memory_mb"),
    note: cell("note"),
  };
}

export const isDecided = (verdict: string | undefined): verdict is "safe" | "unsafe" =>
  verdict === "safe" || verdict === "unsafe";

/**
 * A table with a `seconds` column holds results, which go by the name `tool` unless they name their
 * configuration. One without holds expected verdicts.
 */
export function readTable(text: string, tool: string): Table {
  const separator = /^[^\n]*\t/.test(text) ? "\t" : ",";
  const [header = [], ...records] = dsvFormat(separator).parseRows(text);
  const columns = header.map((name) => name.trim().toLowerCase());
  for (const needed of ["file", "verdict"]) {
    if (!columns.includes(needed)) throw new Error(`its first line names no column “${needed}”`);
  }
  const timed = columns.includes("seconds");
  const rows = records.flatMap((record, index) => {
    if (record.every((value) => value.trim() === "")) return [];
    const cell = (column: string) => unguard(record[columns.indexOf(column)] ?? "").trim();
    try {
      return [readRow(cell, tool, timed)];
    } catch (cause) {
      throw new Error(`in row ${index + 2}, ${(cause as Error).message}`, { cause });
    }
  });
  if (timed) return { rows };
  return {
    expected: rows.flatMap(({ file, property, verdict }) =>
      isDecided(verdict) ? [{ file, property, verdict }] : [],
    ),
  };
}
