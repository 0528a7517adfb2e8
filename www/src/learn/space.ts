/** Every state and transition of a small circuit, found by trying all of them. */
import { range } from "d3-array";
import { positive, type Circuit } from "./circuit.js";

export interface Point {
  /** Bit i is latch i. */
  id: number;
  /** The values of the registers, the first on the left. */
  label: string;
  /** Some input meets the constraints here. Otherwise no run can be in this state. */
  allowed: boolean;
  initial: boolean;
  reachable: boolean;
  /** Some input breaks P here. */
  bad: boolean;
  /** Every input that the constraints allow keeps P here. */
  good: boolean;
  /** Some input breaks P here, and another keeps it. */
  depends: boolean;
  successors: Set<number>;
}

export interface Space {
  points: Point[];
  /** Whether a latch's literal is true in a state. */
  holds: (point: Point, literal: number) => boolean;
}

export const MAX_LATCHES = 7;
/** Latches and inputs together. */
export const MAX_VARIABLES = 16;

/** A literal's value in each row, where bit i of the row's number is variable i. */
function truthTables({ latches, inputs, gates }: Circuit): (literal: number) => boolean[] {
  const variables = [...latches, ...inputs];
  const rows = 2 ** variables.length;
  const ones = (1n << BigInt(rows)) - 1n;
  const tables = new Map<number, bigint>();
  const tableOf = (literal: number) =>
    (tables.get(positive(literal)) ?? 0n) ^ (literal % 2 ? ones : 0n);
  for (const [index, { literal }] of variables.entries()) {
    const period = "1".repeat(2 ** index) + "0".repeat(2 ** index);
    tables.set(literal, BigInt(`0b${period.repeat(rows / period.length)}`));
  }
  for (const [literal, [left, right]] of gates) tables.set(literal, tableOf(left) & tableOf(right));
  return (literal) =>
    Array.from(tableOf(literal).toString(2).padStart(rows, "0"), (bit) => bit === "1").reverse();
}

export function spaceOf(circuit: Circuit): Space | undefined {
  const { latches, inputs } = circuit;
  if (latches.length > MAX_LATCHES || latches.length + inputs.length > MAX_VARIABLES)
    return undefined;
  const column = truthTables(circuit);
  const [bad, constraints] = [column(circuit.bad), circuit.constraints.map(column)];
  const next = latches.map((latch) => column(latch.next));
  const reset = latches.map((latch) => column(latch.reset));
  const stateIn = (columns: boolean[][], row: number) =>
    columns.reduce((state, values, bit) => state | (Number(values[row]) << bit), 0);

  const count = 2 ** latches.length;
  const rowsOf = range(count).map((id) =>
    range(id, bad.length, count).filter((row) => constraints.every((values) => values[row])),
  );
  const successorsOf = (rows: number[]) =>
    new Set(rows.map((row) => stateIn(next, row)).filter((id) => rowsOf[id]?.length));
  // A reset may read an input, so the first step need not have every transition of its state.
  const firstRows = rowsOf.flat().filter((row) => stateIn(reset, row) === row % count);
  const initial = new Set(firstRows.map((row) => row % count));
  const reached = successorsOf(firstRows);
  for (const id of reached) for (const other of successorsOf(rowsOf[id] ?? [])) reached.add(other);

  const points = rowsOf.map((rows, id) => ({
    id,
    label: latches.map(({ inverted }, bit) => ((id >> bit) & 1) ^ Number(inverted)).join(""),
    allowed: rows.length > 0,
    initial: initial.has(id),
    reachable: initial.has(id) || reached.has(id),
    bad: rows.some((row) => bad[row]),
    good: rows.length > 0 && !rows.some((row) => bad[row]),
    depends: new Set(rows.map((row) => bad[row])).size > 1,
    successors: successorsOf(rows),
  }));
  const bits = new Map(latches.map(({ literal }, bit) => [literal, bit]));
  const holds = ({ id }: Point, literal: number) =>
    ((id >> (bits.get(positive(literal)) ?? latches.length)) & 1) !== literal % 2;
  return { points, holds };
}
