/**
 * Takes the noise out of traces. A solver leaves any value in an input that does not matter, so
 * each input is put to 0, or made to hold its value, wherever the failures stay as they are.
 */
import type { Inspection } from "../options.js";
import type { Trace, UnsafeProperty } from "../result.js";
import { lengthOf } from "../shared/traces.js";
import { LANES, Simulator, type Goal, type Stimulus } from "./simulator.js";

/** Operations of the simulator for all traces together, which take about half a second. */
const BUDGET = 150_000_000;
/** A longer trace stays as it is, since the list of its edits would not be small. */
const MAX_TRACE_BITS = 2 ** 22;

interface Columns {
  column: number;
  width: number;
}

/** In the steps from `first` to below `end`, the columns keep what they had before, or 0. */
interface Hold extends Columns {
  first: number;
  end: number;
}

/** Holds that are kept or dropped together. */
type Edit = Hold[];

/** Gives calm runs, as rows of inputs and latches. Failures that one run can show share it. */
export function calmRuns(model: Inspection, failures: readonly UnsafeProperty[]): string[][] {
  const simulator = new Simulator(model);
  const words = groupColumns(model, simulator);
  const literals = model.signals.filter(({ kind }) => kind === "bad").map(({ literal }) => literal);
  let open = failures.map(({ index, trace }) => ({
    trace,
    literal: literals[index] ?? 0,
    step: lengthOf(trace) - 1,
  }));
  const runs: string[][] = [];
  let budget = BUDGET;
  for (let first; budget > 0 && (first = open.shift());) {
    const { trace, step } = first;
    if (lengthOf(trace) * simulator.columnCount > MAX_TRACE_BITS) continue;
    const stimulus = toStimulus(trace, simulator.columnCount);
    const candidates = [first, ...open.filter((other) => other.step <= step)];
    const reached = simulator.run(stimulus, candidates);
    const goals = candidates.filter((_, at) => reached[at] !== 0);
    const calmer = new Calmer(simulator, stimulus, goals, open.length > 0 ? budget / 2 : budget);
    // Where large arrays are left out of the circuit, it may not show the failure.
    if (reached[0] !== 0) calmer.calm(trace.dontCare, words);
    budget -= calmer.spent;
    if (reached[0] === 0) continue;
    const rows = calmer.stimulus.map((row) => row.map((value) => value & 1).join(""));
    for (const last of new Set(goals.map((goal) => goal.step))) runs.push(rows.slice(0, last + 1));
    const shown = new Set(goals);
    open = open.filter((other) => !shown.has(other));
  }
  return runs;
}

function toStimulus({ steps }: Trace, columns: number): Stimulus {
  return steps.map((row) => Int32Array.from({ length: columns }, (_, at) => -Number(row[at])));
}

/** The words that a run is free to choose: inputs, and registers without an initial value. */
function groupColumns({ words = [] }: Inspection, simulator: Simulator): Columns[] {
  const widths = new Map<number, number>();
  for (const { kind, column, width, indexWidth = 0 } of words) {
    if (column === undefined || (kind !== "input" && kind !== "state")) continue;
    for (let cell = 0; cell < 2 ** indexWidth; cell++) widths.set(column + cell * width, width);
  }
  const groups: Columns[] = [];
  for (let column = 0; column < simulator.columnCount; column += widths.get(column) ?? 1) {
    if (column < simulator.inputCount || simulator.freeLatches.has(column))
      groups.push({ column, width: widths.get(column) ?? 1 });
  }
  return groups;
}

class Calmer {
  spent: number;

  constructor(
    private readonly simulator: Simulator,
    public stimulus: Stimulus,
    private readonly goals: readonly Goal[],
    private readonly budget: number,
  ) {
    this.spent = simulator.size * stimulus.length;
  }

  calm(dontCare: readonly string[], words: readonly Columns[]): void {
    const clear = (group: Columns): Hold => ({ ...group, first: 0, end: this.#stepsOf(group) });
    const settle = (groups: readonly Columns[]) => {
      this.#try(groups.map((group) => [clear(group)]));
      this.#try(groups.flatMap((group) => this.#holds(group)).map((hold) => [hold]));
    };
    this.#holdAll(dontCare);
    settle(words);
    // Words that must be equal, as data and the constant that tracks it, change only together.
    const alike = new Map<string, Edit>();
    for (const word of words.filter(({ width }) => width > 1)) {
      for (const [at, bit] of bitsOf(word).entries()) {
        const edit = alike.get(`${at} of ${word.width}`) ?? [];
        alike.set(`${at} of ${word.width}`, edit);
        edit.push(clear(bit));
      }
    }
    this.#try([...alike.values()].reverse());
    settle(words.flatMap(bitsOf));
  }

  #stepsOf({ column }: Columns): number {
    return column < this.simulator.inputCount ? this.stimulus.length : 1;
  }

  /** From each step on, and failing that in this step alone. */
  #holds(group: Columns): Hold[] {
    const { column, width } = group;
    const end = this.#stepsOf(group);
    const isZero = this.stimulus.every((row) => !row.subarray(column, column + width).includes(-1));
    if (isZero || end === 1 || this.spent > this.budget) return [];
    return Array.from({ length: end }, (_, first) => [
      { ...group, first, end },
      { ...group, first, end: first + 1 },
    ]).flat();
  }

  /** The core has marked many inputs that do not matter, and these take only one simulation. */
  #holdAll(dontCare: readonly string[]): void {
    const trial = this.stimulus.map((row) => row.slice());
    for (const [step, row] of trial.entries()) {
      for (let column = 0; column < this.simulator.inputCount; column++)
        if (dontCare[step]?.[column] === "1") row[column] = trial[step - 1]?.[column] ?? 0;
    }
    if (this.#passingLanes(trial) !== 0) this.stimulus = trial;
  }

  /** Keeps each edit that the goals survive. Lane n tries the next n + 1 edits together. */
  #try(edits: readonly Edit[]): void {
    for (let next = 0; next < edits.length && this.spent <= this.budget;) {
      const trial = this.stimulus.map((row) => row.slice());
      const positions: number[] = [];
      for (let edit; positions.length < LANES && (edit = edits[next]); next++) {
        for (const { width, first, end } of edit) this.spent += width * (end - first);
        const changes = edit.filter((hold) => apply(hold, trial, -1 << positions.length));
        if (changes.length > 0) positions.push(next);
      }
      if (positions.length === 0) return;
      const best = LANES - 1 - Math.clz32(this.#passingLanes(trial));
      if (best >= 0) this.stimulus = trial.map((row) => row.map((value) => -((value >> best) & 1)));
      const harmful = positions[best + 1];
      if (harmful !== undefined) next = harmful + 1;
    }
  }

  #passingLanes(trial: Stimulus): number {
    this.spent += this.simulator.size * trial.length;
    return this.simulator.run(trial, this.goals).reduce((all, lanes) => all & lanes, -1);
  }
}

function bitsOf({ column, width }: Columns): Columns[] {
  return Array.from({ length: width }, (_, at) => ({ column: column + at, width: 1 }));
}

/** Says whether the hold changed anything. */
function apply({ column, width, first, end }: Hold, stimulus: Stimulus, lanes: number): boolean {
  let changed = 0;
  for (const row of stimulus.slice(first, end)) {
    for (let at = column; at < column + width; at++) {
      const value = row[at] ?? 0;
      const difference = (value ^ (stimulus[first - 1]?.[at] ?? 0)) & lanes;
      row[at] = value ^ difference;
      changed |= difference;
    }
  }
  return changed !== 0;
}
