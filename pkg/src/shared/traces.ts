/** Many properties may fail on one run. It is kept once, and spelled out only when it is read. */
import type { Signal, Trace } from "../result.js";
import type { PackedTrace } from "../wire.js";
import { withLazy } from "./lazy.js";

/** A trace with no more values than this is plain data from the start. */
const SMALL = 4096;

export interface Widths {
  columns: number;
  inputs: number;
}

export interface SharedTrace {
  run: PackedTrace;
  length: number;
}

type Rows = Pick<Trace, "steps" | "dontCare">;

const unread = new WeakMap<object, SharedTrace>();
const spelled = new WeakMap<PackedTrace, Rows>();

export function widthsOf(signals: readonly Signal[]): Widths {
  return { columns: signals.length, inputs: signals.filter(({ kind }) => kind === "input").length };
}

/** The first `length` steps of a run. */
export function traceOf(
  shared: SharedTrace,
  widths: Widths,
  others: Omit<Trace, keyof Rows>,
): Trace {
  const { run, length } = shared;
  const cells = run.cells?.map((cell) => ({
    ...cell,
    changes: cell.changes.filter(([step]) => step < length),
  }));
  const rest = { ...others, ...(cells && { cells }) };
  const read = (): Rows => {
    const rows = spelled.get(run) ?? {
      steps: spell(run.steps, widths.columns, 0),
      dontCare: spell(run.matters, widths.inputs, 1),
    };
    spelled.set(run, rows);
    return { steps: rows.steps.slice(0, length), dontCare: rows.dontCare.slice(0, length) };
  };
  if (run.steps.length * widths.columns <= SMALL) return { ...read(), ...rest };
  const trace: Trace = withLazy(rest, ["steps", "dontCare"], () => {
    // From now on its owner may change it.
    unread.delete(trace);
    return read();
  });
  unread.set(trace, shared);
  return trace;
}

/** Nothing once the trace has been spelled out. */
export function sharedTraceOf(trace: object): SharedTrace | undefined {
  return unread.get(trace);
}

export function lengthOf(trace: Trace): number {
  return sharedTraceOf(trace)?.length ?? trace.steps.length;
}

/** `src/wire/trace.rs` has the form of the rows. With `flip`, each value is inverted. */
function spell(rows: string[], width: number, flip: 0 | 1): string[] {
  const decoder = new TextDecoder();
  const values = new Uint8Array(width).fill("0".charCodeAt(0) ^ flip);
  return rows.map((row) => {
    if (!row.startsWith("^")) {
      for (let column = 0; column < width; column++) values[column] = row.charCodeAt(column) ^ flip;
    } else if (row !== "^") {
      let column = 0;
      for (const distance of row.slice(1).split(" ")) {
        column += Number(distance);
        values[column] = (values[column] ?? 0) ^ 1;
      }
    }
    return decoder.decode(values);
  });
}
