/** Which files are read, and in which order, so that the order they were given in does not matter. */
import { includedNames, isSourceName, isVerilogName, type Library } from "./files.js";

/** What a file does with macros, together with the files that it includes. */
interface Needs {
  /** Defined whatever came before. */
  defines: Set<string>;
  /** Defined unless they already are. */
  defaults: Set<string>;
  uses: Set<string>;
}

/**
 * The files that no other names, and then the sources that another may leave out. A header in an
 * include folder is there to be included.
 */
export function chooseRoots(library: Library): { first: string[]; ifLeftOut: string[] } {
  const given = library.names.filter(isVerilogName);
  const named = new Set(given.flatMap((name) => includesOf(library, name)));
  const headers = given.filter((name) => !isSourceName(name) && !library.isInIncludeFolder(name));
  const sources = given.filter(isSourceName);
  const roots = [...headers, ...sources].filter((name) => !named.has(name));
  return { first: byMacros(library, roots), ifLeftOut: sources.filter((name) => named.has(name)) };
}

function includesOf(library: Library, from: string): string[] {
  return includedNames(library.open(from).tokens).flatMap((name) => library.find(name, from) ?? []);
}

/** A file comes after those that define its macros. In a circle, the given order holds. */
function byMacros(library: Library, roots: string[]): string[] {
  const own = new Map<string, Needs>();
  const needs = new Map(roots.map((root) => [root, needsOf(library, root, own)]));
  const definers = new Map<string, string[]>();
  const defaulters = new Map<string, string[]>();
  for (const [root, { defines, defaults }] of needs) {
    for (const macro of defines) definers.set(macro, [...(definers.get(macro) ?? []), root]);
    for (const macro of defaults) if (!defaulters.has(macro)) defaulters.set(macro, [root]);
  }
  const awaited = new Map(
    [...needs].map(([root, { defines, defaults, uses }]) => {
      const others = [...uses].flatMap((macro) => {
        if (defines.has(macro)) return [];
        return definers.get(macro) ?? (defaults.has(macro) ? [] : (defaulters.get(macro) ?? []));
      });
      return [root, [...new Set(others)]];
    }),
  );
  const sorted = new Set<string>();
  for (let rest = roots; rest.length > 0; rest = rest.filter((root) => !sorted.has(root))) {
    const before = sorted.size;
    for (const root of rest)
      if (awaited.get(root)?.every((other) => sorted.has(other))) sorted.add(root);
    if (sorted.size === before) sorted.add(rest[0] ?? "");
  }
  return [...sorted];
}

function needsOf(library: Library, root: string, known: Map<string, Needs>): Needs {
  const all: Needs = { defines: new Set(), defaults: new Set(), uses: new Set() };
  const files = new Set([root]);
  for (const name of files) {
    for (const included of includesOf(library, name)) files.add(included);
    const own = known.get(name) ?? ownNeeds(library, name);
    known.set(name, own);
    for (const key of ["defines", "defaults", "uses"] as const)
      for (const macro of own[key]) all[key].add(macro);
  }
  return all;
}

function ownNeeds(library: Library, name: string): Needs {
  const needs: Needs = { defines: new Set(), defaults: new Set(), uses: new Set() };
  const { tokens } = library.open(name);
  for (const [at, { text }] of tokens.entries()) {
    if (!text.startsWith("`")) continue;
    const next = tokens[at + 1]?.text ?? "";
    if (text === "`define") needs[needs.uses.has(next) ? "defaults" : "defines"].add(next);
    else needs.uses.add(/^`(ifn?def|elsif)$/.test(text) ? next : text.slice(1));
  }
  return needs;
}
