/** Yosys's witness format, `.yw`, which `sim -r` replays on the design. */
import { KstepError } from "../error.js";
import type { Design, DesignBit, Trace } from "../result.js";
import { INITIAL_PREFIX, splitBit } from "./names.js";
import { selectFailure, type PropertyChoice, type Traced } from "./select.js";
import { guessEdge, readBuses } from "./waveform.js";

interface Stimulus {
  path: string[];
  offset: number;
  initOnly: boolean;
  /** One string per step, highest bit first. Only the first counts under `initOnly`. */
  values: string[];
}

interface Word {
  path: string[];
  offset: number;
  /** The inputs that drive it, lowest bit first. */
  columns: number[];
}

interface Witness {
  clocks: Omit<Design["clocks"][number], "input">[];
  stimuli: Stimulus[];
}

/** What Yosys expects as a clock's bit. */
const LEVEL_BEFORE = { posedge: "0", negedge: "1" };

/** A failure as a `.yw` file. By default, that of the first unsafe property. */
export function toYosysWitness(result: Traced, property?: PropertyChoice): string {
  const { trace } = selectFailure(result, property);
  const { clocks, stimuli } = result.design
    ? fromDesign(result.design, trace)
    : fromNames(result, trace);
  const signals = stimuli.map(({ path, offset, initOnly, values }) => ({
    path,
    width: values[0]?.length ?? 0,
    offset,
    init_only: initOnly,
  }));
  const steps = trace.steps.map((_, step) => {
    const driven = stimuli.filter(({ initOnly }) => step === 0 || !initOnly);
    // The first signal is the rightmost.
    return { bits: driven.reduce((bits, { values }) => (values[step] ?? "") + bits, "") };
  });
  return `${JSON.stringify({ format: "Yosys Witness Trace", generator: "kstep", clocks, signals, steps }, null, 2)}\n`;
}

function fromDesign({ clocks, inputs, inits }: Design, trace: Trace): Witness {
  // A clock that the logic reads keeps the trace's value.
  const levels = new Map(clocks.map(({ input, edge }) => [input, LEVEL_BEFORE[edge]]));
  const valueOf = (row: string, step: number, column: number) =>
    (trace.dontCare[step]?.[column] === "1" ? levels.get(column) : undefined) ?? row.charAt(column);
  const drive = (bits: DesignBit[], initOnly: boolean) =>
    joinBits(bits).map(({ path, offset, columns }) => ({
      path,
      offset,
      initOnly,
      values: trace.steps
        .slice(0, initOnly ? 1 : undefined)
        .map((row, step) =>
          columns.reduce((value, column) => valueOf(row, step, column) + value, ""),
        ),
    }));
  return {
    clocks: clocks.map(({ path, edge, offset }) => ({ path, edge, offset })),
    stimuli: [...drive(inputs, false), ...drive(inits, true)],
  };
}

/** Joins neighbouring bits: Yosys's `sim` loses those of a memory's word that come one by one. */
function joinBits(bits: DesignBit[]): Word[] {
  const words: Word[] = [];
  const latest = new Map<string, Word>();
  for (const { input, path, offset } of [...bits].sort(
    (left, right) => left.offset - right.offset,
  )) {
    const key = JSON.stringify(path);
    let word = latest.get(key);
    if (word === undefined || word.offset + word.columns.length !== offset) {
      word = { path, offset, columns: [] };
      latest.set(key, word);
      words.push(word);
    }
    word.columns.push(input);
  }
  return words;
}

/** Without a `.ywa` map, names are all there is to tell the design's paths by. */
function fromNames(result: Traced, trace: Trace): Witness {
  const witness: Witness = { clocks: [], stimuli: [] };
  const driven = readBuses(result, trace)
    .filter(({ layout }) => layout.designed && (layout.kind === "input" || layout.kind === "latch"))
    .map(({ bus }) => {
      const isInitial = bus.name.startsWith(INITIAL_PREFIX);
      const whole = isInitial ? bus.name.slice(INITIAL_PREFIX.length) : bus.name;
      const lone = bus.width === 1 ? splitBit(whole) : undefined;
      const initOnly = isInitial || bus.kind === "register";
      return { bus, name: lone?.bus ?? whole, lowest: lone?.bit ?? bus.offset, initOnly };
    });
  // Offsets count from 0. A port has all its bits, so one that starts elsewhere shows that the map
  // numbers bits as the source does. Otherwise a register has lost its lowest bits to synthesis.
  const followsSource = driven.some(
    ({ lowest, initOnly }) => lowest < 0 || (!initOnly && lowest > 0),
  );
  for (const { bus, name, lowest, initOnly } of driven) {
    const offset = followsSource ? 0 : lowest;
    const edge = bus.kind === "clock" ? guessEdge(bus) : undefined;
    const values = edge ? bus.values.map(() => LEVEL_BEFORE[edge]) : bus.values;
    // A port belongs to the top module, whatever its name holds.
    for (const path of initOnly ? guessPaths(name) : [[`\\${name}`]]) {
      if (edge) witness.clocks.push({ path, edge, offset });
      witness.stimuli.push({ path, offset, initOnly, values });
    }
  }
  if (witness.stimuli.length > 0) return witness;
  throw new KstepError(
    "bad-map",
    "A Yosys witness refers to signals by name, and this model has none. Check it with its .ywa file as the map.",
  );
}

/**
 * `core.mem[3]` is word 3 of the memory `mem` in the instance `core`. In `lane[0].hits`, `lane[0]`
 * is a generate block, and so part of the name, or one of an array of instances. Both paths are
 * given, and Yosys passes over the one that it cannot find.
 */
function guessPaths(name: string): string[][] {
  const word = splitBit(name);
  const whole = word?.bus ?? name;
  const separators = whole.includes("].") ? [/(?<!\])\./, "."] : ["."];
  return separators.map((separator) =>
    [...whole.split(separator), ...(word ? [`[${word.bit}]`] : [])].map((part) => `\\${part}`),
  );
}
