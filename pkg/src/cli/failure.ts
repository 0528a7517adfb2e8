/** A failure as it is read in a terminal: the statement, and its signals over the last steps. */
import { readTrace, type Bus } from "../design/waveform.js";
import type { AssertionResult, VerilogResult } from "../verilog/types.js";
import type { Line, Span } from "./terminal.js";

const MAX_STEPS = 8;
const MAX_READS = 16;
const MAX_INPUTS = 8;
const MAX_TEXT_LINES = 8;
const MAX_COLUMNS = 100;
/** A wider value is most likely data or an address, and not a count. */
const MAX_DECIMAL_BITS = 16;
const INDENT = "    ";

/** The statement as it is written, moved to the margin. */
export function quoteStatement({ text }: AssertionResult): string[] {
  const [first = "", ...rest] = text.replaceAll("\t", " ").split("\n");
  const shown = rest.slice(0, MAX_TEXT_LINES - 1).map((line) => `  ${line.trim()}`);
  return [first, ...shown, ...(shown.length < rest.length ? ["  ..."] : [])].map(
    (line) => INDENT + line,
  );
}

/** First what the statement reads, and then the inputs that are not 0 all the while. */
export function tabulate(result: VerilogResult, property: AssertionResult): Line[] {
  const { buses, length, loopStart } = readTrace(result, property);
  const last = property.markedStep ?? length - 1;
  const first = Math.max(0, last - MAX_STEPS + 1);
  const structs = new Set(buses.map(({ parent }) => parent));
  const leaves = buses.filter(
    ({ name, kind, isHelper }) => !isHelper && kind !== "clock" && !structs.has(name),
  );
  const reads = new Set(
    property.reads.flatMap((read) => leaves.filter(({ name }) => isPartOf(name, read))),
  );
  const isActive = ({ values }: Bus) =>
    values
      .slice(first, last + 1)
      .join("")
      .includes("1");
  const inputs = leaves.filter((bus) => bus.kind === "input" && !reads.has(bus) && isActive(bus));
  const shown = [...[...reads].slice(0, MAX_READS), ...inputs.slice(0, MAX_INPUTS)];
  if (shown.length === 0) return [];

  const names = ["step", ...shown.map(({ name }) => name)];
  const columns = fit(names, first, last, (step) => [
    String(step),
    ...shown.map((bus) => formatValue(bus, bus.values[step] ?? "")),
  ]);
  const rows = pad(names, "padEnd").map((name, row): Span[] => {
    const isRead = row > 0 && row <= Math.min(reads.size, MAX_READS);
    return [
      { text: INDENT + name, colour: isRead ? undefined : "faint" },
      ...columns.map((cells, at): Span => {
        const isMarked = at === columns.length - 1 && loopStart === undefined;
        return {
          text: `  ${cells[row]}`,
          colour: !isRead ? "faint" : isMarked ? "red" : undefined,
        };
      }),
    ];
  });
  const hidden = reads.size + inputs.length - shown.length;
  return [...rows, ...(hidden > 0 ? [`${INDENT}(and ${hidden} more)`] : [])];
}

/** The variable itself, one of its fields, or a word of it as a memory. */
function isPartOf(name: string, variable: string): boolean {
  return name.startsWith(variable) && /^($|[.[])/.test(name.slice(variable.length));
}

function pad(cells: string[], side: "padStart" | "padEnd"): string[] {
  const width = Math.max(...cells.map((cell) => cell.length));
  return cells.map((cell) => cell[side](width));
}

/** As many of the last steps as a line has room for, and at least two. */
function fit(
  names: string[],
  first: number,
  last: number,
  cellsOf: (step: number) => string[],
): string[][] {
  const columns: string[][] = [];
  let width = INDENT.length + Math.max(...names.map((name) => name.length));
  for (let step = last; step >= first; step--) {
    const cells = pad(cellsOf(step), "padStart");
    width += 2 + (cells[0]?.length ?? 0);
    if (width > MAX_COLUMNS && columns.length >= 2) break;
    columns.unshift(cells);
  }
  return columns;
}

function formatValue({ labels, width, isSigned }: Bus, bits: string): string {
  const label = labels?.[bits];
  if (label !== undefined || !/^[01]+$/.test(bits)) return label ?? bits;
  const value = BigInt(`0b${bits}`);
  if (isSigned) return BigInt.asIntN(width, value).toString();
  return width <= MAX_DECIMAL_BITS || value < 10 ? value.toString() : `'h${value.toString(16)}`;
}
