/** Reads another tool's results, or expected verdicts. What could be read in two ways is refused. */
import { detect } from "chardet";
import Papa from "papaparse";
import { baseName } from "../common/files.js";
import { isExpected, isHeader, mentionsTime, readHeader, unitOf } from "./columns.js";
import type { Columns, Role } from "./columns.js";
import { unguard } from "./csv.js";
import { isAbsent, numberReader } from "./numbers.js";
import { ALL, isDecided, type Row, type Table } from "./records.js";

/** Titles and notes may come before the header. */
const HEADER_WITHIN = 30;

/** A tool gave up. These stand in place of a verdict, or of a time. */
const GAVE_UP = /^(timed?[ _-]?out|mem[ _-]?out|time|mem|[tm][/.]?o\.?|oom|dnf|>\s*[\d.,]+ ?s?)$/i;

/** Other tools report whether the bad state is satisfiable. */
const VERDICTS: readonly [Row["verdict"], RegExp][] = [
  ["safe", /^(safe|uns|unsat|unsatisfiable|proved|proven|pass|passed|holds)$/i],
  ["unsafe", /^(unsafe|sat|satisfiable|cex|falsified|violated|fail|failed|fails)$/i],
  ["unknown", /^(unknown|unk|undecided|[-–—?])$/i],
  ["unknown", GAVE_UP],
  ["error", /^(error|err|crash|crashed)$/i],
];

/** How a row that sums up the others begins. */
const TOTAL = /^(totals?|sum|average|mean):?$/i;

interface SheetRow {
  /** As a spreadsheet counts. */
  number: number;
  cells: string[];
}

interface Sheet {
  headings: string[];
  body: SheetRow[];
  delimiter: string;
}

/** Columns that blanks set apart. A unit in brackets stays with its heading. */
const blanksToTabs = (line: string) =>
  line.match(/("[^"]*"|\S+)( [([]\S+[)\]])?/g)?.join("\t") ?? "";

const headerIn = (lines: string[]) =>
  lines.slice(0, HEADER_WITHIN).findIndex((line) => {
    const cells = Papa.parse<string[]>(line).data[0] ?? [];
    return isHeader(cells);
  });

function splitSheet(bytes: Uint8Array): Sheet {
  const text = new TextDecoder(detect(bytes) ?? undefined).decode(bytes);
  const given = text.split(/\r\n?|\n/);
  const lines = headerIn(given) < 0 ? given.map(blanksToTabs) : given;
  const start = headerIn(lines);
  if (start < 0) throw new Error("it has no header that names a column “file” and one “verdict”.");
  const { delimiter } = Papa.parse(lines[start] ?? "").meta;
  const { data, errors } = Papa.parse<string[]>(lines.slice(start).join("\n"), { delimiter });
  if (errors[0])
    throw new Error(`in row ${start + 1 + (errors[0].row ?? 0)}, a quote is not closed.`);
  const [header, ...body] = data.map((cells, at) => ({
    number: start + at + 1,
    cells: cells.map((cell) => unguard(cell).trim()),
  }));
  const headings = header?.cells ?? [];
  // Tables that were joined repeat their header.
  const isData = ({ cells }: SheetRow) => cells.some(Boolean) && cells.join() !== headings.join();
  return { headings, body: body.filter(isData), delimiter };
}

function rowReader({ headings, body, delimiter }: Sheet, columns: Columns, tool: string) {
  const cellOf = (cells: string[], role: Role) => cells[columns.get(role) ?? -1] ?? "";
  const secondsPerUnit = unitOf(cellOf(headings, "time")).seconds;
  const numbers = (role: Role, notation: Parameters<typeof numberReader>[1]) => {
    const suffix = role === "time" && secondsPerUnit === 1 ? /(?<=\d) ?s(ec)?$/ : /$/;
    const textOf = (cells: string[]) =>
      cellOf(cells, role).replace(GAVE_UP, "").replace(suffix, "");
    const read = numberReader(
      body.map(({ cells }) => textOf(cells)),
      notation,
    );
    return (cells: string[]) => (isAbsent(textOf(cells)) ? undefined : read(textOf(cells)));
  };
  // A point may group thousands where semicolons separate, and in a unit that runs into thousands.
  const expectsPoint = delimiter !== ";";
  const time = numbers("time", { expectsPoint: expectsPoint && secondsPerUnit >= 1 });
  const memory = numbers("memory", { expectsPoint });
  const [queries, depth] = [numbers("queries", { whole: true }), numbers("depth", { whole: true })];

  return (cells: string[]): Row => {
    const cell = (role: Role) => cellOf(cells, role);
    if (cells.slice(headings.length).some(Boolean)) {
      throw new Error(
        `there are more cells than the header has: ${cells.length} for ${headings.length}. If a comma is decimal, quote the number or write a point`,
      );
    }
    const word = cell("verdict") || (GAVE_UP.exec(cell("time"))?.[0] ?? "");
    const [verdict] = VERDICTS.find(([, pattern]) => pattern.test(word)) ?? [];
    if (!verdict) {
      throw new Error(`the verdict “${cell("verdict")}” is not safe, unsafe, unknown or error`);
    }
    if (cell("file") === "") throw new Error("the file's name is missing");
    const taken = time(cells);
    if (columns.has("time") && taken === undefined && isDecided(verdict)) {
      throw new Error("there is a verdict but no time");
    }
    const property = cell("property") || ALL;
    return {
      file: cell("file"),
      property: property.replace(/^([bj]?\d+|all)$/i, (label) =>
        label.toLowerCase().replace(/^(?=\d)/, "b"),
      ),
      config: [cell("tool"), cell("config")].filter(Boolean).join(" ") || tool,
      verdict,
      seconds: (taken ?? 0) * secondsPerUnit,
      queries: queries(cells),
      depth: depth(cells),
      memoryMb: memory(cells),
      note: cell("note"),
    };
  };
}

/** The times of a file's properties are added, so no row may cover what another does. */
function repeatGuard(): (row: Row, number: number) => void {
  const seen = new Map<string, Map<string, number>>();
  return ({ config, file, property }, number) => {
    const key = JSON.stringify([config, file]);
    const earlier = seen.get(key) ?? new Map<string, number>();
    const [first] = earlier.values();
    const repeated = property === ALL ? first : (earlier.get(property) ?? earlier.get(ALL));
    if (repeated !== undefined) {
      throw new Error(
        `${file} is repeated from row ${repeated}. Keep one, or tell them apart by a column “tool”`,
      );
    }
    seen.set(key, earlier.set(property, number));
  };
}

/** A table with times holds results, which go by the file's name unless they name their tool. */
export function readTable(path: string, bytes: Uint8Array): Table {
  const { headings, body: all, delimiter } = splitSheet(bytes);
  const columns = readHeader(headings);
  const isTotal = (cells: string[]) =>
    !cells[columns.get("verdict") ?? -1] && TOTAL.test(cells.find(Boolean) ?? "");
  const body = all.filter(({ cells }) => !isTotal(cells));
  if (body.length === 0) throw new Error("it has no row below its header.");
  const headingOf = (role: Role) => headings[columns.get(role) ?? -1] ?? "";
  if (isExpected(headingOf("verdict"))) {
    for (const role of ["time", "tool", "config"] as const) columns.delete(role);
  } else if (!columns.has("time") && headings.some(mentionsTime)) {
    throw new Error(
      `“${headings.find(mentionsTime)}” is not the time that a run took. Call that column “seconds”, or that of the verdicts “expected”.`,
    );
  }
  const timed = columns.has("time");
  if (!timed && (columns.has("tool") || columns.has("config"))) {
    throw new Error("it names tools, but no column of times. Call that one “seconds”.");
  }

  const name = baseName(path);
  const read = rowReader({ headings, body, delimiter }, columns, name.replace(/\.\w+$/, ""));
  const refuseRepeat = repeatGuard();
  const rows = body.map(({ number, cells }) => {
    try {
      const row = read(cells);
      if (timed) refuseRepeat(row, number);
      return row;
    } catch (cause) {
      throw new Error(`in row ${number}, ${(cause as Error).message}.`, { cause });
    }
  });

  const roles = new Map([...columns].map(([role, at]) => [at, role]));
  const described = headings.flatMap((heading, at) => {
    const role = roles.get(at) === "time" ? unitOf(heading).name : roles.get(at);
    return heading === "" ? [] : [{ heading, role }];
  });
  const table = { name: path, columns: described, rows: [], expected: [] };
  if (timed) return { ...table, kind: "results", rows };
  // Expected verdicts name their files from where the table lies.
  const folder = path.slice(0, -name.length);
  const expected = rows.flatMap(({ file, property, verdict }) =>
    isDecided(verdict) ? [{ file: folder + file, property, verdict }] : [],
  );
  return { ...table, kind: "expected", expected };
}
