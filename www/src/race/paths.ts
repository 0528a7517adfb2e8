/** Tables name a file from wherever they were written, so paths are matched from their ends. */

const segments = (path: string) => path.split(/[/\\]/).reverse();

function sharedEnd(one: string[], other: string[]): number {
  const differing = one.findIndex((segment, index) => segment !== other[index]);
  return differing < 0 ? one.length : differing;
}

/** For each path of `from`, the one of `to` that shares the longest end with it, unless two tie. */
function closest(from: Iterable<string>, to: Iterable<string>): Map<string, string> {
  const byName = new Map<string | undefined, { path: string; parts: string[] }[]>();
  for (const path of new Set(to)) {
    const parts = segments(path);
    const namesakes = byName.get(parts[0]) ?? [];
    namesakes.push({ path, parts });
    byName.set(parts[0], namesakes);
  }
  const found = new Map<string, string>();
  for (const path of new Set(from)) {
    const parts = segments(path);
    const [best, second] = (byName.get(parts[0]) ?? [])
      .map((other) => ({
        path: other.path,
        score: other.path === path ? Infinity : sharedEnd(parts, other.parts),
      }))
      .sort((one, other) => other.score - one.score);
    if (best && best.score !== second?.score) found.set(path, best.path);
  }
  return found;
}

/** Pairs a table's paths with our own where each is the other's closest. */
export function matchPaths(
  theirs: readonly string[],
  ours: readonly string[],
): Map<string, string> {
  const back = closest(ours, theirs);
  return new Map([...closest(theirs, ours)].filter(([their, our]) => back.get(our) === their));
}
