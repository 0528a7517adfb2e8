/** Joins rows into one line per model, and finds where they contradict each other. */
import { group } from "d3-array";
import { ALL, isDecided, type Entrant, type Expectation, type Row } from "./records.js";
import type { Placed } from "./tables.js";

/** Our own rows know the limit that they ran under. */
export type Cell = Row & { limitSeconds?: number };

export interface Line {
  file: string;
  /** Absent for a file that only a table names. */
  entrant: Entrant | undefined;
  expected: string | undefined;
  /** By configuration. */
  cells: Map<string, Cell>;
  /** The configurations that contradict an expected verdict. */
  wrong: Set<string>;
  /** Some property is called both safe and unsafe, by the configurations or the expected verdicts. */
  disagrees: boolean;
}

/** The properties that are called safe, and those called unsafe. `all` is the whole file. */
type Claims = Record<"safe" | "unsafe", Set<string>>;

function claimsOf(entries: readonly (Row | Expectation)[], properties: string[]): Claims {
  const claims: Claims = { safe: new Set(), unsafe: new Set() };
  for (const entry of entries) {
    const each = "verdicts" in entry ? Object.entries(entry.verdicts ?? {}) : [];
    for (const [property, verdict] of [[entry.property, entry.verdict] as const, ...each]) {
      if (isDecided(verdict)) claims[verdict].add(property);
    }
  }
  if (claims.unsafe.size > 0) claims.unsafe.add(ALL);
  if (properties.length > 0 && properties.every((label) => claims.safe.has(label))) {
    claims.safe.add(ALL);
  }
  return claims;
}

const denies = (one: Claims, other: Claims) =>
  [...one.unsafe].some((label) => other.safe.has(label));

const conflict = (one: Claims, other: Claims) => denies(one, other) || denies(other, one);

/** From the verdict that says most about a file to the one that says least. */
const PRECEDENCE = ["unsafe", "error", "unknown", "safe"];

/** One row for a tool that took a file's properties one at a time. */
function combine(one: Cell, other: Cell): Cell {
  const leading =
    PRECEDENCE.indexOf(one.verdict) <= PRECEDENCE.indexOf(other.verdict) ? one : other;
  return { ...leading, seconds: one.seconds + other.seconds, queries: undefined };
}

function judge(rows: readonly Row[], expectations: readonly Expectation[]) {
  const named = (rows.length > 0 ? rows : expectations).flatMap((row) =>
    "verdicts" in row && row.verdicts ? Object.keys(row.verdicts) : row.property,
  );
  const properties = [...new Set(named)].filter((label) => label !== ALL);
  const expected = claimsOf(expectations, properties);
  const all = [expected];
  const wrong = new Set<string>();
  for (const [config, ofConfig] of group(rows, (row) => row.config)) {
    const claims = claimsOf(ofConfig, properties);
    if (conflict(claims, expected)) wrong.add(config);
    all.push(claims);
  }
  return {
    expected: (["unsafe", "safe"] as const).find((verdict) => expected[verdict].has(ALL)),
    wrong,
    disagrees: all.some((one) => all.some((other) => denies(one, other))),
  };
}

/** Lines come in the order of their first rows, then one for each model that has none yet. */
export function toLines(
  rows: readonly Cell[],
  { repeats, expected }: Placed,
  entrants: ReadonlyMap<string, Entrant>,
): Line[] {
  const byFile = <Entry extends { file: string }>(entries: readonly Entry[]) => {
    const groups = group(entries, ({ file }) => file);
    return (file: string) => groups.get(file) ?? [];
  };
  const [rowsOf, repeatsOf, expectedOf] = [byFile(rows), byFile(repeats), byFile(expected)];
  return [...new Set([...rows.map(({ file }) => file), ...entrants.keys()])].map((file) => {
    const configs = [...group(rowsOf(file), (row) => row.config)];
    return {
      file,
      entrant: entrants.get(file),
      cells: new Map(configs.map(([config, cells]) => [config, cells.reduce(combine)])),
      ...judge([...rowsOf(file), ...repeatsOf(file)], expectedOf(file)),
    };
  });
}
