/** Joins rows into one line per model, and finds where they contradict each other. */
import { group } from "d3-array";
import { ALL, isDecided, type Entrant, type Expectation, type Row } from "./records.js";
import type { Placed } from "./tables.js";

export interface Cell extends Row {
  /** Our own rows know the limit that they ran under. */
  limitSeconds?: number;
  /** Set where another tool's rows leave out some of the model's properties. */
  coverage?: { covered: number; total: number };
}

export interface Line {
  file: string;
  /** Absent for a file that only a table names. */
  entrant: Entrant | undefined;
  expected: string | undefined;
  /** By configuration. */
  cells: Map<string, Cell>;
  /** The configurations that contradict an expected verdict, each with what it says. */
  wrong: Map<string, Denial[]>;
  /** The properties that are called both safe and unsafe, by configurations or expected verdicts. */
  disputed: string[];
}

/** A verdict that is the opposite of the expected one. */
export interface Denial {
  property: string;
  verdict: "safe" | "unsafe";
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

/** What `one` calls unsafe and `other` safe. It is the whole file only if no property is named. */
function denied(one: Claims, other: Claims): string[] {
  const labels = [...one.unsafe].filter((label) => other.safe.has(label) || other.safe.has(ALL));
  return labels.length > 1 ? labels.filter((label) => label !== ALL) : labels;
}

/** From the verdict that says most about a file to the one that says least. */
const PRECEDENCE = ["unsafe", "error", "unknown", "safe"];

/** One row for a tool that took a file's properties one at a time. */
function combine(one: Cell, other: Cell): Cell {
  const leading =
    PRECEDENCE.indexOf(one.verdict) <= PRECEDENCE.indexOf(other.verdict) ? one : other;
  return { ...leading, seconds: one.seconds + other.seconds, queries: undefined };
}

/** Rows about some properties cannot call the file safe, though one failure makes it unsafe. */
function cellOf(rows: readonly Cell[], properties: readonly string[]): Cell {
  const cell = rows.reduce(combine);
  if (rows.some(({ property }) => property === ALL)) return cell;
  // A table may call a property by its name, which is then taken to be one of the model's.
  const isOwn = ({ property }: Row) => properties.includes(property) || !/^[bj]\d+$/.test(property);
  const coverage = { covered: rows.filter(isOwn).length, total: properties.length };
  if (coverage.covered >= coverage.total) return cell;
  return { ...cell, verdict: cell.verdict === "safe" ? "unknown" : cell.verdict, coverage };
}

/** The model's own list of its properties, or else all that tables name. */
function propertiesOf(
  entrant: Entrant | undefined,
  rows: readonly Row[],
  expectations: readonly Expectation[],
): string[] {
  const verdicts = rows.find((row) => row.verdicts)?.verdicts;
  const own = entrant?.properties ?? (verdicts && Object.keys(verdicts));
  if (own) return own;
  // Beside rows about the whole file, nothing says that the expected verdicts cover all of it.
  if (rows.length > 0 && rows.every(({ property }) => property === ALL)) return [];
  const named = new Set([...rows, ...expectations].map(({ property }) => property));
  return [...named].filter((label) => label !== ALL);
}

function judge(rows: readonly Row[], expectations: readonly Expectation[], properties: string[]) {
  const expected = claimsOf(expectations, properties);
  const all = [expected];
  const wrong: Line["wrong"] = new Map();
  for (const [config, ofConfig] of group(rows, (row) => row.config)) {
    const claims = claimsOf(ofConfig, properties);
    const denials = [
      ...denied(claims, expected).map((property): Denial => ({ property, verdict: "unsafe" })),
      ...denied(expected, claims).map((property): Denial => ({ property, verdict: "safe" })),
    ];
    if (denials.length > 0) wrong.set(config, denials);
    all.push(claims);
  }
  return {
    expected: (["unsafe", "safe"] as const).find((verdict) => expected[verdict].has(ALL)),
    wrong,
    disputed: [...new Set(all.flatMap((one) => all.flatMap((other) => denied(one, other))))],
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
    const entrant = entrants.get(file);
    const all = [...rowsOf(file), ...repeatsOf(file)];
    const properties = propertiesOf(entrant, all, expectedOf(file));
    const configs = [...group(rowsOf(file), (row) => row.config)];
    return {
      file,
      entrant,
      cells: new Map(configs.map(([config, cells]) => [config, cellOf(cells, properties)])),
      ...judge(all, expectedOf(file), properties),
    };
  });
}
