/** Joins rows into one line per model, and scores each configuration. */
import { group } from "d3-array";
import { matchPaths } from "./paths.js";
import { ALL, isDecided, type Expectation, type Row } from "./rows.js";

export interface Line {
  file: string;
  expected: string | undefined;
  /** By configuration. */
  cells: Map<string, Row>;
  /** The configurations that contradict an expected verdict. */
  wrong: Set<string>;
  /** Some property is called both safe and unsafe, by the configurations or the expected verdicts. */
  disagrees: boolean;
}

export interface Score {
  config: string;
  finished: number;
  safe: number;
  unsafe: number;
  wrong: number;
  /** The seconds of each solved line, in ascending order. */
  times: number[];
  /** The mean seconds of the finished lines, where an unsolved one counts twice the limit. */
  par2: number | undefined;
}

/** Gives a table's entries the paths under which the race knows the same files. */
function relocate<Entry extends { file: string }>(entries: readonly Entry[], files: string[]) {
  const ours = matchPaths(
    entries.map((entry) => entry.file),
    files,
  );
  return entries.map((entry) => ({ ...entry, file: ours.get(entry.file) ?? entry.file }));
}

/** Our rows, then the imported ones under our paths. */
export function joinRows(own: readonly Row[], imported: readonly Row[], models: string[]): Row[] {
  let rows = [...own];
  for (const config of new Set(imported.map((row) => row.config))) {
    const theirs = imported.filter((row) => row.config === config);
    rows = rows.concat(relocate(theirs, [...models, ...rows.map((row) => row.file)]));
  }
  return rows;
}

/** Verdicts by property. Under `all` is the verdict of the whole file. */
type Claims = Map<string, string>;

function claimsOf(entries: readonly (Row | Expectation)[], properties: string[]): Claims {
  const claims: Claims = new Map();
  for (const entry of entries) {
    claims.set(entry.property, entry.verdict);
    const each = "verdicts" in entry ? Object.entries(entry.verdicts ?? {}) : [];
    for (const [property, verdict] of each) claims.set(property, verdict);
  }
  if ([...claims.values()].includes("unsafe")) claims.set(ALL, "unsafe");
  else if (properties.length > 0 && properties.every((label) => claims.get(label) === "safe")) {
    claims.set(ALL, "safe");
  }
  return claims;
}

const conflict = (one: Claims, other: Claims) =>
  [...one].some(
    ([property, verdict]) =>
      isDecided(verdict) && isDecided(other.get(property)) && other.get(property) !== verdict,
  );

/** From the verdict that says most about a file to the one that says least. */
const PRECEDENCE = ["unsafe", "error", "unknown", "safe"];

/** One row for a tool that took a file's properties one at a time. */
function combine(one: Row, other: Row): Row {
  const leading =
    PRECEDENCE.indexOf(one.verdict) <= PRECEDENCE.indexOf(other.verdict) ? one : other;
  return { ...leading, seconds: one.seconds + other.seconds, queries: undefined };
}

function toLine(file: string, rows: readonly Row[], expectations: readonly Expectation[]): Line {
  const named = (rows.length > 0 ? rows : expectations).flatMap((row) =>
    "verdicts" in row ? Object.keys(row.verdicts ?? {}) : row.property,
  );
  const properties = [...new Set(named)].filter((label) => label !== ALL);
  const expected = claimsOf(expectations, properties);
  const line: Line = {
    file,
    expected: expected.get(ALL),
    cells: new Map(),
    wrong: new Set(),
    disagrees: false,
  };
  const earlier = [expected];
  for (const [config, ofConfig] of group(rows, (row) => row.config)) {
    const claims = claimsOf(ofConfig, properties);
    line.cells.set(config, ofConfig.reduce(combine));
    if (conflict(claims, expected)) line.wrong.add(config);
    line.disagrees ||= earlier.some((other) => conflict(claims, other));
    earlier.push(claims);
  }
  return line;
}

/** Lines come in the order of their first rows, then one for each model that has none yet. */
export function toLines(
  rows: readonly Row[],
  expected: readonly Expectation[],
  models: readonly string[],
): Line[] {
  const rowsOf = group(rows, (row) => row.file);
  const files = [...new Set([...rowsOf.keys(), ...models])];
  const expectedOf = group(relocate(expected, files), (entry) => entry.file);
  return files.map((file) => toLine(file, rowsOf.get(file) ?? [], expectedOf.get(file) ?? []));
}

/** A wrong verdict solves nothing, nor does one that came after the limit. */
export const isSolved = (line: Line, row: Row, limitSeconds: number) =>
  isDecided(row.verdict) && !line.wrong.has(row.config) && row.seconds <= limitSeconds;

export function scoreOf(lines: readonly Line[], config: string, limitSeconds: number): Score {
  const finished = lines.flatMap((line) => {
    const row = line.cells.get(config);
    return row ? [{ line, row }] : [];
  });
  const solved = finished.filter(({ line, row }) => isSolved(line, row, limitSeconds));
  const times = solved.map(({ row }) => row.seconds).sort((one, other) => one - other);
  const safe = solved.filter(({ row }) => row.verdict === "safe").length;
  const penalty = 2 * limitSeconds * (finished.length - solved.length);
  const total = times.reduce((sum, seconds) => sum + seconds, penalty);
  return {
    config,
    finished: finished.length,
    safe,
    unsafe: solved.length - safe,
    wrong: finished.filter(({ line }) => line.wrong.has(config)).length,
    times,
    par2: finished.length > 0 ? total / finished.length : undefined,
  };
}
