/** Tables name a file from wherever they were written, so paths are matched from their ends. */
import { isModelName, withoutExtension } from "../common/files.js";

/** A path, and the model that it is a name of. */
export type Alias = readonly [path: string, model: string];

/** The ends of a path, the longest first. The first is marked, to match only the same path. */
function endsOf(path: string): string[] {
  const parts = path.split(/[/\\]/);
  return [`\0${parts.join("/")}`, ...parts.map((_, start) => parts.slice(start).join("/"))];
}

/** Gives a look-up of the entries whose paths share the longest end with a path. */
function closestAmong<Entry>(entries: readonly Entry[], pathOf: (entry: Entry) => string) {
  const byEnd = new Map<string, Entry[]>();
  for (const entry of entries) {
    for (const end of endsOf(pathOf(entry))) {
      if (!byEnd.get(end)?.push(entry)) byEnd.set(end, [entry]);
    }
  }
  return (path: string) => byEnd.get(endsOf(path).find((end) => byEnd.has(end)) ?? "") ?? [];
}

type Reading = [read: (path: string) => string, suits: (path: string) => boolean];

const CASED_READINGS: readonly Reading[] = [
  [(path) => path, () => true],
  [(path) => path.replace(/\.(gz|xz)$/i, ""), isModelName],
  [withoutExtension, (path) => !isModelName(path)],
];

/** From the strictest reading of a name to the loosest, and the names that each is for. */
const READINGS = [
  ...CASED_READINGS,
  ...CASED_READINGS.map(([read, suits]): Reading => [(path) => read(path).toLowerCase(), suits]),
];

export interface Matches {
  /** The model of each path that is matched. */
  models: Map<string, string>;
  /** The paths that fit several models, or share their model with another path, equally well. */
  ambiguous: Set<string>;
}

/** Pairs a table's paths with our own where each is the other's closest. */
export function matchPaths(theirs: readonly string[], ours: readonly Alias[]): Matches {
  const matches: Matches = { models: new Map(), ambiguous: new Set() };
  const paths = [...new Set(theirs)];
  for (const [read, suits] of READINGS) {
    const open = paths.filter(
      (path) => suits(path) && !matches.models.has(path) && !matches.ambiguous.has(path),
    );
    if (open.length === 0) continue;
    const forth = closestAmong(ours, ([path]) => read(path));
    const back = closestAmong(paths, read);
    for (const path of open) {
      const closest = forth(read(path));
      const model = closest[0]?.[1];
      if (model === undefined) continue;
      if (closest.some(([, other]) => other !== model)) {
        matches.ambiguous.add(path);
        continue;
      }
      const rivals = closest
        .map(([our]) => back(read(our)))
        .filter((found) => found.includes(path));
      if (rivals.some(({ length }) => length === 1)) matches.models.set(path, model);
      else if (rivals.length > 0) matches.ambiguous.add(path);
    }
  }
  return matches;
}
