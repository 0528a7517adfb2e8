/** Refuses a map left over from another build: it would put wrong names on a right trace. */
import type { Description } from "../bindings.js";
import { KstepError } from "../error.js";
import type { Signal } from "../result.js";
import { KIND_OF_ROLE, prefixOf, type MapEntry, type ParsedMap } from "./map-formats.js";
import { isGenerated, splitBit } from "./names.js";

export type SignalsByKind = Record<Signal["kind"], Signal[]>;

/** What ABC calls a signal that had no name: `pi03`, `lo7`, `n12`. */
const NUMBERED = /^(pi|po|li|lo|[ilon])\d+$/;

function misfit(detail: string, line?: number): KstepError {
  return new KstepError("bad-map", `The map is not for this model: ${detail}.`, { line });
}

export function requireFit(map: ParsedMap, byKind: SignalsByKind, description: Description): void {
  for (const kind of ["input", "latch", "bad", "constraint"] as const) {
    const expected = map.counts?.[kind];
    const found = byKind[kind].length;
    // A later tool may have turned assertions into outputs, and folded the assumptions into them.
    const isFolded = found === 0 && (kind === "bad" || kind === "constraint");
    if (expected !== undefined && expected !== found && !isFolded) {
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

/**
 * Where the symbol table and the maps name the same signal, they must share a name for it. Bit
 * numbers are not compared, as a map may count them as the source does.
 */
export function requireAgreement(
  maps: ParsedMap[],
  signals: Signal[],
  byKind: SignalsByKind,
): void {
  if (maps.length === 0) return;
  const known = new Map(signals.map((signal) => [signal, symbolNames(signal)]));
  for (const map of maps) {
    for (const [signal, entries] of entriesBySignal(map, byKind)) {
      const earlier = known.get(signal) ?? [];
      const names = entries.map((entry) => prefixOf(entry) + entry.bus);
      if (earlier.length > 0 && !names.some((name) => earlier.includes(name))) {
        const source = symbolNames(signal).length > 0 ? "the symbol table" : "the other map";
        throw misfit(
          `it calls ${signal.kind} ${signal.index} ${names[0]}, and ${source} calls it ${earlier[0]}`,
          entries[0]?.line,
        );
      }
      known.set(signal, [...earlier, ...names]);
    }
  }
}

/** Each word of the symbol, with and without its bit number. */
function symbolNames({ name = "" }: Signal): string[] {
  if (NUMBERED.test(name)) return [];
  const words = name.split(" ").filter((word) => word !== "" && !isGenerated(word));
  return words.flatMap((word) => [word, splitBit(word)?.bus ?? word]);
}

function entriesBySignal({ entries }: ParsedMap, byKind: SignalsByKind): Map<Signal, MapEntry[]> {
  const found = new Map<Signal, MapEntry[]>();
  for (const entry of entries) {
    if (entry.role === "assert" || entry.role === "assume" || isGenerated(entry.bus)) continue;
    const signal = byKind[KIND_OF_ROLE[entry.role]][entry.index];
    if (signal === undefined) continue;
    const own = found.get(signal) ?? [];
    own.push(entry);
    found.set(signal, own);
  }
  return found;
}
