/** Gives a model's signals and properties the names that Yosys's maps hold for them. */
import type { Description } from "../bindings.js";
import { KstepError } from "../error.js";
import type { Design, Property, Signal } from "../result.js";
import { parseMap, type MapEntry, type ParsedMap } from "./map-formats.js";
import { byPreference, INITIAL_PREFIX, isGenerated, readNames, STARTED_LATCH } from "./names.js";

type OneMap = string | Uint8Array | ArrayBuffer | { input_count: number; latch_count: number };

/** The contents of a `.aim` or `.ywa` file, a parsed `.ywa` file, or several of these. */
export type MapSource = OneMap | readonly OneMap[];

export interface NamedModel {
  signals: Signal[];
  properties: Property[];
  /** The literals of the signals of kind `"wire"`. */
  wires: number[];
  design: Design | undefined;
}

type SignalsByKind = Record<Signal["kind"], Signal[]>;

const KIND_OF_ROLE = {
  input: "input",
  init: "input",
  latch: "latch",
  invlatch: "latch",
  output: "output",
  assert: "bad",
  assume: "constraint",
  wire: "wire",
} as const satisfies Record<MapEntry["role"], Signal["kind"]>;

export function applyMap(description: Description, map: MapSource | undefined): NamedModel {
  const sources: unknown[] = map === undefined ? [] : [map].flat();
  const maps = sources.map(parseMap);
  const signals = description.signals.map((signal) => ({ ...signal }));
  const byKind = groupByKind(signals);
  for (const parsed of maps) requireFit(parsed, byKind, description);

  const entries = maps.flatMap((parsed) => parsed.entries);
  const spell = speller(entries, signals);
  // A `.aim` map has the last word: it knows aliases, and may number bits as the source does.
  const ofFormat = (isWitnessMap: boolean) =>
    maps.flatMap((parsed) =>
      (parsed.design !== undefined) === isWitnessMap ? parsed.entries : [],
    );
  nameSignals(ofFormat(true), byKind, spell);
  nameSignals(ofFormat(false), byKind, spell);
  nameStartedLatch(maps, byKind);
  const wires = innerWires(entries, spell);

  const properties = description.properties.map((property) => {
    const name =
      property.kind === "justice" ? undefined : byKind[property.kind][property.index]?.name;
    return name === undefined ? { ...property } : { ...property, name };
  });
  return {
    signals: [...signals, ...wires],
    properties,
    wires: wires.map(({ literal }) => literal),
    design: maps.find((parsed) => parsed.design)?.design,
  };
}

function groupByKind(signals: Signal[]): SignalsByKind {
  const groups: SignalsByKind = {
    input: [],
    latch: [],
    output: [],
    bad: [],
    constraint: [],
    wire: [],
  };
  for (const signal of signals) groups[signal.kind].push(signal);
  return groups;
}

/** A map left over from another build would put wrong names on a right trace. */
function requireFit(map: ParsedMap, byKind: SignalsByKind, description: Description): void {
  const misfit = (detail: string, line?: number) =>
    new KstepError(
      "bad-map",
      `The map is not for this model: ${detail}.`,
      line === undefined ? {} : { line },
    );
  for (const kind of ["input", "latch", "bad"] as const) {
    const expected = map.counts?.[kind];
    const found = byKind[kind].length;
    // Without `-B`, a design with no assumptions may have its assertions as outputs.
    if (expected !== undefined && expected !== found && (kind !== "bad" || found > 0)) {
      throw misfit(`its ${kind} count is ${expected}, and the model's is ${found}`);
    }
  }
  if (map.startedLatch !== undefined && map.startedLatch >= byKind.latch.length) {
    throw misfit(`the model has no latch ${map.startedLatch}`);
  }
  const literals = 2 * (1 + byKind.input.length + byKind.latch.length + description.gates);
  for (const { role, index, bus, line } of map.entries) {
    if (role === "assert" || role === "assume") continue;
    const kind = KIND_OF_ROLE[role];
    if (index >= (kind === "wire" ? literals : byKind[kind].length)) {
      const what = kind === "wire" ? "literal" : kind;
      throw misfit(`it gives the name ${bus} to ${what} ${index}, which the model lacks`, line);
    }
  }
}

/** A map numbers the bit of a single wire too. Only a bus shows the number in its name. */
function speller(entries: MapEntry[], signals: Signal[]): (entry: MapEntry) => string {
  const buses = new Set(entries.filter(({ bit }) => bit !== 0).map(({ bus }) => bus));
  const symbols = new Set(readNames(signals).flatMap((names) => names.map(({ text }) => text)));
  return ({ bus, bit }) => (buses.has(bus) || symbols.has(`${bus}[0]`) ? `${bus}[${bit}]` : bus);
}

function nameSignals(
  entries: MapEntry[],
  byKind: SignalsByKind,
  spell: (entry: MapEntry) => string,
): void {
  const names = new Map<Signal, Set<string>>();
  for (const entry of entries) {
    const signal = byKind[KIND_OF_ROLE[entry.role]][entry.index];
    if (signal === undefined) continue;
    const prefix = entry.role === "init" ? INITIAL_PREFIX : entry.role === "invlatch" ? "!" : "";
    names.set(signal, (names.get(signal) ?? new Set<string>()).add(prefix + spell(entry)));
  }
  for (const [signal, found] of names) {
    const [name, ...others] = byPreference([...found]);
    if (name === undefined || (isGenerated(name) && signal.name !== undefined)) continue;
    const aliases = others.filter((alias) => !isGenerated(alias));
    Object.assign(signal, { name }, aliases.length > 0 && { aliases });
  }
}

/** Older maps and all symbol tables leave this latch out, but Yosys always adds it last. */
function nameStartedLatch(maps: ParsedMap[], byKind: SignalsByKind): void {
  const stated = maps.find((map) => map.startedLatch !== undefined)?.startedLatch;
  const implied = byKind.input.some(({ name }) => name?.startsWith(INITIAL_PREFIX));
  const latch = byKind.latch[stated ?? (implied ? byKind.latch.length - 1 : -1)];
  if (latch !== undefined) latch.name ??= STARTED_LATCH;
}

/** The wires of a `-vmap` file, less Yosys's own temporaries and what has a name already. */
function innerWires(entries: MapEntry[], spell: (entry: MapEntry) => string): Signal[] {
  const taken = new Set(entries.filter(({ role }) => role !== "wire").map(spell));
  const wires: Signal[] = [];
  for (const entry of entries) {
    const name = spell(entry);
    if (taken.has(name) || name.startsWith("$")) continue;
    taken.add(name);
    wires.push({ kind: "wire", index: wires.length, literal: entry.index, name });
  }
  return wires;
}
