/** The imported tables: their columns' names, and which model each of their rows is about. */
import { group } from "d3-array";
import { baseName } from "../common/files.js";
import { labelsOf } from "./entrants.js";
import { matchPaths, type Alias } from "./paths.js";
import type { Entrant, Expectation, Row, Table } from "./records.js";

/**
 * An import never passes for one of our own runs, and replaces nothing. It continues a column of
 * the same name if it is about other files, and otherwise gets a number.
 */
export function withTable(tables: readonly Table[], added: Table): readonly Table[] {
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

export function placeTables(tables: readonly Table[], entrants: readonly Entrant[]): Placed {
  const labels = labelsOf(entrants);
  const ours = entrants.flatMap(({ id, paths }) => {
    const label = labels.get(id) ?? id;
    return [...new Set([label, ...paths])].map((path): Alias => [path, label]);
  });
  /** Files that only tables know. Two tools can be compared on them all the same. */
  const foreign = new Set<string>();

  function place<Entry extends { file: string }>(entries: readonly Entry[], report: Report) {
    const paths = entries.map(({ file }) => file);
    const { models, ambiguous } = matchPaths(paths, ours);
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
