/** Scores compare like with like: the models that every column has, under one limit. */
import { max } from "d3-array";
import { formatCount, formatSeconds, plural } from "../common/format.js";
import type { Cell, Line } from "./board.js";
import { gaveUp, isDecided, type Row } from "./records.js";

export interface Score {
  config: string;
  /** The lines that are compared, or 0 for a column that has not started. */
  finished: number;
  safe: number;
  unsafe: number;
  /** On any line, compared or not. */
  wrong: number;
  /** The seconds of each solved line, in ascending order. */
  times: number[];
  /** The mean seconds of the compared lines, where an unsolved one counts twice the limit. */
  par2: number | undefined;
}

export interface Comparison {
  lines: Line[];
  scores: Score[];
  /** Where the columns are not alike. */
  remarks: string[];
}

/** It gave up under a lower limit, so nothing is known of it under this one. */
export const isOutdated = (cell: Cell, limit: number) =>
  gaveUp(cell) && (cell.limitSeconds ?? limit) < limit;

/** A wrong verdict solves nothing, nor does one that came after the limit. */
export const isSolved = (line: Line, row: Row, limit: number) =>
  isDecided(row.verdict) && !line.wrong.has(row.config) && row.seconds <= limit;

function scoreOf(lines: readonly Line[], config: string, limit: number): Omit<Score, "wrong"> {
  const solved = lines.flatMap((line) => {
    const row = line.cells.get(config);
    return row && isSolved(line, row, limit) ? [row] : [];
  });
  const times = solved.map((row) => row.seconds).sort((one, other) => one - other);
  const safe = solved.filter((row) => row.verdict === "safe").length;
  const penalty = 2 * limit * (lines.length - solved.length);
  const total = times.reduce((sum, seconds) => sum + seconds, penalty);
  const par2 = lines.length > 0 ? total / lines.length : undefined;
  return { config, finished: lines.length, safe, unsafe: solved.length - safe, times, par2 };
}

function remarksOn(lines: readonly Line[], config: string, limit: number): string[] {
  const cells = lines.flatMap((line) => line.cells.get(config) ?? []);
  if (cells.length === 0) return [];
  const remarks = [];
  if (cells.length < lines.length) {
    const lacking = formatCount(lines.length - cells.length);
    remarks.push(`${config} lacks ${lacking} of the ${plural(lines.length, "model")}.`);
  }
  const earlier = cells.filter(({ limitSeconds = limit }) => limitSeconds !== limit);
  if (earlier.length > 0) {
    const limits = [...new Set(earlier.map((cell) => `${cell.limitSeconds} s`))].join(" or ");
    const outdated = earlier.filter((cell) => isOutdated(cell, limit)).length;
    const effect =
      outdated > 0
        ? `The ${formatCount(outdated)} that gave up will count once run again`
        : `They are scored as under ${limit} s`;
    remarks.push(
      `The limit has changed since ${plural(earlier.length, "row")} of ${config} ran under ${limits}. ${effect}.`,
    );
  }
  // Another tool's limit is known only by when it gave up.
  const longest = max(cells, (cell) => cell.seconds) ?? 0;
  const timedOut = (cell: Cell) =>
    cell.verdict === "unknown" && !cell.coverage && cell.seconds >= 0.9 * longest;
  if (
    cells[0]?.limitSeconds === undefined &&
    longest > 0 &&
    longest < 0.9 * limit &&
    cells.some(timedOut)
  ) {
    remarks.push(
      `${config} gave up after ${formatSeconds(longest)}, so its limit seems lower than ${limit} s. Set the same limit to compare fairly.`,
    );
  }
  return remarks;
}

export function compare(
  all: readonly Line[],
  configs: readonly string[],
  limit: number,
): Comparison {
  const has = (line: Line, config: string) => {
    const cell = line.cells.get(config);
    return cell !== undefined && !isOutdated(cell, limit);
  };
  const started = configs.filter((config) => all.some((line) => has(line, config)));
  const lines = all.filter(
    (line) => started.length > 0 && started.every((config) => has(line, config)),
  );
  const scores = configs.map((config) => ({
    ...scoreOf(started.includes(config) ? lines : [], config, limit),
    wrong: all.filter((line) => line.wrong.has(config)).length,
  }));
  return { lines, scores, remarks: configs.flatMap((config) => remarksOn(all, config, limit)) };
}
