/** A trace as the designer sees it: buses and registers, with a value in each step. */
import type { Recurring, Source, Trace } from "../result.js";
import { layOut, type BitSource, type BusLayout } from "./buses.js";
import { selectTrace, type PropertyChoice, type Traced } from "./select.js";
import { declareBus, indexVariables } from "./variables.js";
import { layOutWords, readCells } from "./words.js";

export interface Bus {
  /** A signal without a name is called by its position: `i0`, `l3`, `b1`. */
  name: string;
  /** A clock ticks once in each step, so its `values` say nothing. */
  kind:
    "clock" | "input" | "register" | "output" | "wire" | "bad" | "constraint" | Recurring["kind"];
  width: number;
  /** The number of the lowest bit. */
  offset: number;
  /** For Verilog, the range as it is declared. The first bit of a value is the bit `left`. */
  left?: number;
  right?: number;
  isSigned?: boolean;
  /** For an enum, the names of its members by their bits. */
  labels?: Record<string, string>;
  /** For the field of a struct, the name of the bus that holds it. */
  parent?: string;
  /** For Verilog: the design has no such signal. */
  isHelper?: boolean;
  /** The property does not depend on it, and it may not repeat with the loop of a lasso. */
  isOutsideLoop?: boolean;
  /** One string per step, highest bit first. A bit that the model lacks is `x`. */
  values: string[];
  /** Like `values`, with a `1` for each bit that does not matter. Absent when all of them do. */
  dontCare?: string[];
  source?: Source;
}

export interface Waveform {
  /** The number of steps. The property fails in the last one. */
  length: number;
  /** For a justice property, the step to which the last one returns. */
  loopStart?: number;
  /** The designer's signals, then bad states and constraints, then what tools have added. */
  buses: Bus[];
  /** Where a name repeats, the first bus that has it. */
  byName: Map<string, Bus>;
}

/** A trace by name. By default, that of the first unsafe property. */
export function readTrace(result: Traced, property?: PropertyChoice): Waveform {
  const { trace } = selectTrace(result, property);
  const buses = readBuses(result, trace).map(({ bus }) => bus);
  const byName = new Map<string, Bus>();
  for (const bus of buses) if (!byName.has(bus.name)) byName.set(bus.name, bus);
  const { steps, loopStart } = trace;
  return { length: steps.length, ...(loopStart !== undefined && { loopStart }), buses, byName };
}

export interface PlacedBus {
  bus: Bus;
  layout: BusLayout;
  /** For a variable of a Verilog design: its scopes, then its own name. */
  path?: readonly string[];
}

export function readBuses(result: Traced, trace: Trace): PlacedBus[] {
  const { signals, words } = result;
  const { buses, startedColumn } = words ? layOutWords(signals, words, trace) : layOut(signals);
  const started = trace.steps.map((row, step) =>
    startedColumn === undefined ? step > 0 || !trace.fromReset : row[startedColumn] === "1",
  );
  const outside = new Set(trace.outsideLoop);
  const read = buses.map((layout) => {
    const { name, offset, bits, source } = layout;
    const kind = layout.kind === "latch" ? "register" : layout.kind;
    const values = readValues(bits, trace.steps, started);
    const bus: Bus = { name, kind, width: bits.length, offset, values, ...(source && { source }) };
    if (bits.some((bit) => bit && outside.has(bit.column))) bus.isOutsideLoop = true;
    if (kind === "input" || bits.some((bit) => bit?.initialColumn !== undefined)) {
      const marks = readMarks(bits, trace.dontCare, started);
      if (marks.some((mark) => mark.includes("1"))) bus.dontCare = marks;
    }
    return { bus, layout };
  });
  // A clock reaches each instance under another name, as an inner wire.
  const literalOf = ({ bits }: BusLayout) =>
    bits.length === 1 && bits[0] ? result.signals[bits[0].column]?.literal : undefined;
  const clocks = new Set(
    read
      .filter(({ bus, layout }) => isClock(bus, layout, result))
      .map(({ layout }) => literalOf(layout)),
  );
  for (const { bus, layout } of read) {
    const isNet = bus.kind === "input" || bus.kind === "wire";
    if (isNet && clocks.has(literalOf(layout))) bus.kind = "clock";
  }
  const rank = ({ kind, designed }: BusLayout) =>
    kind === "bad" || kind === "constraint" ? 1 : designed ? 0 : 2;
  const all = [...read, ...(words ? readCells(words, trace) : [])];
  const placed = result.top === undefined ? all : withDeclarations(all, result);
  placed.push(...readRecurring(result, trace));
  return placed.sort((left, right) => rank(left.layout) - rank(right.layout));
}

/** They are no signals of the model, and stand with its bad states and constraints. */
function readRecurring({ top }: Traced, { conditions = [] }: Trace): PlacedBus[] {
  return conditions.map(({ kind, index, name = `${kind}_${index}`, values }) => ({
    bus: {
      name,
      kind,
      width: 1,
      offset: 0,
      values: values.split(""),
      ...(top !== undefined && { isHelper: true }),
    },
    layout: { name, kind: "constraint", designed: true, offset: 0, bits: [] },
  }));
}

/** The source says which words are the designer's, so no name has to be guessed at. */
function withDeclarations(buses: PlacedBus[], { variables }: Traced): PlacedBus[] {
  const variableOf = indexVariables(variables ?? []);
  return buses.flatMap(({ bus, layout }): PlacedBus[] => {
    const isCondition = bus.kind === "bad" || bus.kind === "constraint";
    const variable = isCondition ? undefined : variableOf(bus.name);
    if (variable) {
      const own = { ...layout, designed: true };
      return declareBus(bus, variable, variable.path).map((each) => ({ ...each, layout: own }));
    }
    // A result that an earlier release stored lists no variables.
    const isHelper = isCondition || !layout.designed;
    return [{ bus: isHelper ? { ...bus, isHelper } : bus, layout }];
  });
}

function columnOf(bit: BitSource, started: boolean | undefined): number {
  return started ? bit.column : (bit.initialColumn ?? bit.column);
}

function readValues(bits: BusLayout["bits"], rows: string[], started: boolean[]): string[] {
  return rows.map((row, step) => {
    let value = "";
    for (const bit of bits) {
      if (bit === undefined) value = `x${value}`;
      else
        value = ((row[columnOf(bit, started[step])] === "1") === bit.inverted ? "0" : "1") + value;
    }
    return value;
  });
}

/** Inputs come first among the signals, so only their columns lie within a row of marks. */
function readMarks(bits: BusLayout["bits"], rows: string[], started: boolean[]): string[] {
  return started.map((hasStarted, step) => {
    const row = rows[step] ?? "";
    let mark = "";
    for (const bit of bits)
      mark = (bit && row[columnOf(bit, hasStarted)] === "1" ? "1" : "0") + mark;
    return mark;
  });
}

/**
 * Only a `.ywa` map lists clocks. Without one, a clock is an input so named that never matters, or
 * that never changes: SymbiYosys adds an assumption that holds it at the level before its edge.
 */
function isClock(bus: Bus, { bits }: BusLayout, { design, signals }: Traced): boolean {
  if (bus.kind !== "input" || bus.width !== 1) return false;
  if (design) return design.clocks.some(({ input }) => input === bits[0]?.column);
  if (!/^(clk|clock)$/i.test(bus.name)) return false;
  if (bus.dontCare) return !bus.dontCare.includes("0");
  return new Set(bus.values).size === 1 && signals.some(({ kind }) => kind === "constraint");
}

/** For a clock that no map lists. */
export function guessEdge({ values, dontCare }: Bus): "posedge" | "negedge" {
  return dontCare === undefined && values[0] === "1" ? "negedge" : "posedge";
}
