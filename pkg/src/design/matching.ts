/** Finds the signals of an earlier model in the present one. */
import type { Signal } from "../result.js";
import { isGenerated, readNames, type Name } from "./names.js";

export interface Match {
  signal: Signal;
  /** An edit to a register's initial value makes its latch hold the inverse. */
  inverted: boolean;
}

export interface NamedSignal {
  signal: Signal;
  names: Name[];
}

export function namedOfKind(signals: readonly Signal[], kind: Signal["kind"]): NamedSignal[] {
  const names = readNames(signals);
  return signals.flatMap((signal, at) =>
    signal.kind === kind ? [{ signal, names: names[at] ?? [] }] : [],
  );
}

/** A wire that grows into a bus becomes its bit 0. */
function matchKey(name: Name): string {
  return name.text.replace(/\[0\]$/, "");
}

/** For each earlier signal, in order, what it has become. No signal is matched twice. */
export function matchSignals(
  earlier: NamedSignal[],
  present: NamedSignal[],
): (Match | undefined)[] {
  // Each list is reversed, so that popping pairs repeated names in their order.
  const byName = new Map<string, Match[]>();
  for (const { signal, names } of [...present].reverse()) {
    for (const name of names) {
      const sharing = byName.get(matchKey(name)) ?? [];
      sharing.push({ signal, inverted: name.inverted });
      byName.set(matchKey(name), sharing);
    }
  }
  const free = new Set(present.map(({ signal }) => signal));
  const matches = earlier.map(({ names }): Match | undefined => {
    for (const name of names) {
      const found = byName.get(matchKey(name))?.pop();
      if (found && free.delete(found.signal)) {
        return { signal: found.signal, inverted: found.inverted !== name.inverted };
      }
    }
    return undefined;
  });

  const pairInOrder = (isOfInterest: (named: NamedSignal) => boolean) => {
    const lost = earlier.flatMap((named, at) => (!matches[at] && isOfInterest(named) ? [at] : []));
    const unclaimed = present.filter((named) => free.has(named.signal) && isOfInterest(named));
    if (lost.length !== unclaimed.length) return;
    for (const [rank, at] of lost.entries()) take(at, unclaimed[rank]?.signal);
  };
  const take = (at: number, signal: Signal | undefined) => {
    if (signal && free.delete(signal)) matches[at] = { signal, inverted: false };
  };
  // Order survives a new register, or a renamed one, where the index does not.
  pairInOrder(({ names }) => names.every(({ text }) => isGenerated(text)));
  pairInOrder(() => true);
  for (const at of earlier.keys()) if (!matches[at]) take(at, present[at]?.signal);
  return matches;
}
