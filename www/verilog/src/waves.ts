/** The trace that is shown, and how it is being read. The editor's values come from it too. */
import { computed, signal } from "@preact/signals";
import { readTrace, type Bus } from "kstep";
import type { Radix } from "../../src/check/waveform/values.js";
import { selected } from "./listing.js";
import { run } from "./run.js";
import { opened } from "./workspace.js";

const outline = computed(() => run.value.outline);

/** A failure, or a cover that is reached. */
const traced = computed(() => {
  const decided = selected.value?.decided;
  return decided?.verdict === "unsafe" ? decided : undefined;
});

const isOfDesign = ({ isHelper, kind }: Bus) =>
  !isHelper && ["clock", "input", "register", "output", "wire"].includes(kind);

export const waves = computed(() => {
  const [design, property] = [outline.value, traced.value];
  if (!design || !property) return undefined;
  const result = { ...design, properties: [property] };
  // The waveform paints an output as a bad state, which it is only in AIGER.
  const buses = readTrace(result, property)
    .buses.filter(isOfDesign)
    .map((bus): Bus => (bus.kind === "output" ? { ...bus, kind: "wire" } : bus));
  return { result, property, buses };
});

export const radix = signal<Radix>("hex");
export const cursor = signal<number | undefined>(undefined);

/** The signals that the visitor has added, which stay through edits, in the order of adding. */
const added = signal<ReadonlySet<string>>(new Set());
/** Those that the property reads and the visitor has taken away. */
const removed = signal<ReadonlySet<string>>(new Set());

const tracedKey = computed(() => traced.value && selected.value?.key);

opened.subscribe(() => (added.value = new Set()));
tracedKey.subscribe(() => {
  cursor.value = undefined;
  removed.value = new Set();
});

/** Whether a bus is one of the variables, or a field or a cell of one. */
function isPartOf({ name }: Bus, variables: ReadonlySet<string>): boolean {
  return [...`${name}.`.matchAll(/[.[]/g)].some(({ index }) => variables.has(name.slice(0, index)));
}

/** The clock and what the property reads, then what was added. */
export const rows = computed(() => {
  if (!waves.value) return [];
  const { buses, property, result } = waves.value;
  const reads = new Set(property.reads);
  const clocks = buses.filter(({ name }) => result.clocking.clocks.includes(name));
  const read = buses.filter((bus) => bus.kind !== "clock" && isPartOf(bus, reads));
  const first = read.length > 0 ? read : buses.filter(({ kind }) => kind === "input");
  const byName = new Map(buses.map((bus) => [bus.name, bus]));
  const later = [...added.value].flatMap((name) => byName.get(name) ?? []);
  return [...new Set([...clocks, ...first, ...later])].filter(
    ({ name }) => !removed.value.has(name),
  );
});

export function showBuses(buses: Bus[], isShown: boolean): void {
  const names = new Set(buses.map(({ name }) => name));
  const [grown, shrunk] = isShown ? [added, removed] : [removed, added];
  grown.value = new Set([...grown.value, ...names]);
  shrunk.value = new Set([...shrunk.value].filter((name) => !names.has(name)));
}
