/** Gives a model's signals and properties the names that Yosys's maps hold for them. */
import type { Description } from "../bindings.js";
import { KstepError } from "../error.js";
import type { Design, Property, Signal, Warning } from "../result.js";
import { requireAgreement, requireFit, type SignalsByKind } from "./map-fit.js";
import { KIND_OF_ROLE, parseMap, prefixOf, type MapEntry, type ParsedMap } from "./map-formats.js";
import { isPlaceholder, mapWarnings } from "./map-warnings.js";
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
  /** The core's, and the maps'. */
  warnings: Warning[];
}

export function applyMap(description: Description, map: MapSource | undefined): NamedModel {
  const sources: unknown[] = map === undefined ? [] : [map].flat();
  if (description.words && sources.length > 0) {
    throw new KstepError("bad-map", "A map belongs to an AIGER model. BTOR2 has its own names.");
  }
  const maps = sources.map(parseMap);
  const signals = description.signals.map((signal) => ({ ...signal }));
  const byKind = groupByKind(signals);
  for (const parsed of maps) requireFit(parsed, byKind, description);
  requireAgreement(maps, signals, byKind);

  const entries = maps.flatMap((parsed) => parsed.entries);
  const spell = speller(entries, signals);
  // A `.aim` map has the last word: it knows aliases, and may number bits as the source does.
  const ofFormat = (isWitnessMap: boolean) =>
    maps.flatMap((parsed) =>
      (parsed.design !== undefined) === isWitnessMap ? parsed.entries : [],
    );
  nameSignals(ofFormat(true), byKind, spell);
  nameSignals(ofFormat(false), byKind, spell);
  nameStartedLatch(maps, byKind, description);
  const wires = innerWires(entries, spell);

  const hasNoAssertion = maps.some(({ hasAssertions }) => hasAssertions === false);
  const real = description.properties.filter(
    (property) => !(hasNoAssertion && isPlaceholder(property, byKind)),
  );
  const properties = real.map((property) => {
    const name =
      property.kind === "justice" ? undefined : byKind[property.kind][property.index]?.name;
    return name === undefined ? { ...property } : { ...property, name };
  });
  return {
    signals: [...signals, ...wires],
    properties,
    wires: wires.map(({ literal }) => literal),
    design: maps.find((parsed) => parsed.design)?.design,
    warnings: [...description.warnings, ...mapWarnings(maps, description.properties, byKind)],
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

/** A map numbers the bit of a single wire too. Only a bus shows the number in its name. */
function speller(entries: MapEntry[], signals: Signal[]): (entry: MapEntry) => string {
  const buses = new Set(entries.filter(({ bit }) => bit !== 0).map(({ bus }) => bus));
  const named = entries.length > 0 ? signals : [];
  const symbols = new Set(readNames(named).flatMap((names) => names.map(({ text }) => text)));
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
    names.set(signal, (names.get(signal) ?? new Set<string>()).add(prefixOf(entry) + spell(entry)));
  }
  for (const [signal, found] of names) {
    const [name, ...others] = byPreference([...found]);
    if (name === undefined || (isGenerated(name) && signal.name !== undefined)) continue;
    const aliases = others.filter((alias) => !isGenerated(alias));
    Object.assign(signal, { name }, aliases.length > 0 && { aliases });
  }
}

/**
 * Older maps and all symbol tables leave this latch out. Yosys puts it after the registers, and
 * before two latches for each justice property and one for each fairness constraint.
 */
function nameStartedLatch(
  maps: ParsedMap[],
  byKind: SignalsByKind,
  { properties }: Description,
): void {
  const later = 2 * properties.filter(({ kind }) => kind === "justice").length;
  const stated = maps.find((map) => map.startedLatch !== undefined)?.startedLatch;
  const implied = byKind.input.some(({ name }) => name?.startsWith(INITIAL_PREFIX));
  const latch = byKind.latch[stated ?? (implied ? byKind.latch.length - later - 1 : -1)];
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
