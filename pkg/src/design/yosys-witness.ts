/** Yosys's witness format, `.yw`, which `sim -r` replays on the design. */
import { KstepError } from "../error.js";
import type { Design, DesignBit, Trace } from "../result.js";
import { INITIAL_PREFIX, splitBit } from "./names.js";
import { selectFailure, type PropertyChoice, type Traced } from "./select.js";
import { readBuses } from "./waveform.js";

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
  const drive = (bits: DesignBit[], initOnly: boolean) =>
    joinBits(bits).map(({ path, offset, columns }) => ({
      path,
      offset,
      initOnly,
      values: trace.steps
        .slice(0, initOnly ? 1 : undefined)
        .map((row) => columns.reduce((value, column) => row.charAt(column) + value, "")),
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
  for (const { bus, layout } of readBuses(result, trace)) {
    if (!layout.designed || (layout.kind !== "input" && layout.kind !== "latch")) continue;
    const isInitial = bus.name.startsWith(INITIAL_PREFIX);
    const whole = isInitial ? bus.name.slice(INITIAL_PREFIX.length) : bus.name;
    const lone = bus.width === 1 ? splitBit(whole) : undefined;
    const path = toPath(lone?.bus ?? whole);
    const offset = lone?.bit ?? bus.offset;
    if (bus.kind === "clock") witness.clocks.push({ path, edge: "posedge", offset });
    const initOnly = isInitial || bus.kind === "register";
    witness.stimuli.push({ path, offset, initOnly, values: bus.values });
  }
  if (witness.stimuli.length > 0) return witness;
  throw new KstepError(
    "bad-map",
    "A Yosys witness refers to signals by name, and this model has none. Check it with its .ywa file as the map.",
  );
}

/** `core.mem[3]` is word 3 of the memory `mem` in the instance `core`. */
function toPath(name: string): string[] {
  const word = splitBit(name);
  const parts = [...(word?.bus ?? name).split("."), ...(word ? [`[${word.bit}]`] : [])];
  return parts.map((part) => `\\${part}`);
}
