/** The imported tables: their columns' names, and which model each of their rows is about. */
import { group } from "d3-array";
import { baseName } from "../common/files.js";
import { labelsOf } from "./entrants.js";
import { matchPaths, type Alias } from "./paths.js";
import type { Expectation, Row, Setup, Table } from "./records.js";

/**
 * An import never passes for one of our own runs. It continues a column of the same name if it is
 * about other files, and otherwise gets a number.
 */
function withTable(tables: readonly Table[], added: Table): readonly Table[] {
  const isSame = ({ digest, name }: Table) =>
    digest === added.digest &&
    baseName(name) === baseName(added.name) &&
    (added.kind === "results" || name === added.name);
  if (tables.some(isSame)) return tables;
  const earlier = group(
    tables.flatMap(({ rows }) => rows),
    (row) => row.config,
  );
  const rows = [...group(added.rows, (row) => row.config.replace(/ \(imported\)$/, ""))].flatMap(
    ([tool, ofTool]) => {
      const files = new Set(ofTool.map((row) => row.file));
      let config = `${tool} (imported)`;
      for (let copy = 2; earlier.get(config)?.some((row) => files.has(row.file)); copy++) {
        config = `${tool} ${copy} (imported)`;
      }
      earlier.set(config, ofTool);
      return ofTool.map((row) => ({ ...row, config }));
    },
  );
  return [...tables, { ...added, rows }];
}

/** A table takes the place of an earlier one of its name. */
export function withTables(tables: readonly Table[], added: readonly Table[]): Table[] {
  const names = new Set(added.map(({ name }) => name));
  const kept = tables.filter(({ name }) => !names.has(name));
  return [...added.reduce(withTable, kept)];
}

/** How many of a table's rows met which fate. */
export interface Report {
  table: Table;
  matched: number;
  ambiguous: number;
  /** Matched, but an earlier row of the same tool is about the same content. */
  repeated: number;
}

/** Every `file` is a model's label here, or a name that no model of the race has. */
export interface Placed {
  rows: Row[];
  /** They count for disagreements, and not for times. */
  repeats: Row[];
  expected: Expectation[];
  reports: Report[];
}

/** What the paths of removed models are names of. */
const REMOVED = "";

/** Expected verdicts that came in one folder with models are about no model from elsewhere. */
function scopeOf({ kind, name }: Table, ours: readonly Alias[]): readonly Alias[] {
  const root = name.slice(0, name.indexOf("/") + 1);
  const neighbours = kind === "expected" ? ours.filter(([path]) => path.startsWith(root)) : [];
  return neighbours.length > 0 ? neighbours : ours;
}

export function placeTables({
  tables,
  models: entrants,
  removedPaths = [],
}: Pick<Setup, "tables" | "models" | "removedPaths">): Placed {
  const labels = labelsOf(entrants);
  const present = entrants.flatMap(({ id, paths }) => {
    const label = labels.get(id) ?? id;
    return [...new Set([label, ...paths])].map((path): Alias => [path, label]);
  });
  const ours = [...present, ...removedPaths.map((path): Alias => [path, REMOVED])];
  /** Files that only tables know. Two tools can be compared on them all the same. */
  const foreign = new Set<string>();

  function place<Entry extends { file: string }>(entries: readonly Entry[], report: Report) {
    const paths = entries.map(({ file }) => file);
    const { models, ambiguous } = matchPaths(paths, scopeOf(report.table, ours));
    for (const [path, model] of models) if (model === REMOVED) models.delete(path);
    const others = matchPaths(
      paths.filter((path) => !models.has(path)),
      [...foreign].map((path) => [path, path]),
    );
    report.matched += paths.filter((path) => models.has(path)).length;
    report.ambiguous += paths.filter((path) => ambiguous.has(path)).length;
    return entries.map((entry) => {
      const file = models.get(entry.file) ?? others.models.get(entry.file) ?? entry.file;
      return { entry: { ...entry, file }, path: entry.file, known: models.has(entry.file) };
    });
  }

  const reports = tables.map((table) => ({ table, matched: 0, ambiguous: 0, repeated: 0 }));
  const placed: Placed = { rows: [], repeats: [], expected: [], reports };
  const sources = new Map<string, string>();
  for (const [index, report] of reports.entries()) {
    for (const [config, rows] of group(report.table.rows, (row) => row.config)) {
      for (const { entry, path, known } of place(rows, report)) {
        const [cell, source] = [JSON.stringify([config, entry.file]), `${index} ${path}`];
        if (!sources.has(cell)) sources.set(cell, source);
        const first = sources.get(cell) === source;
        (first ? placed.rows : placed.repeats).push(entry);
        if (!first) report.repeated++;
        if (!known) foreign.add(entry.file);
      }
    }
  }
  placed.expected = reports.flatMap((report) =>
    place(report.table.expected, report).map(({ entry }) => entry),
  );
  return placed;
}
