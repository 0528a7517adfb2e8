/**
 * The folder of a task. SymbiYosys copies each line of [files] there, perhaps under a new name, so
 * that is where the script and `include look.
 */
import { normalize } from "../source/files.js";
import type { VerilogFiles } from "../types.js";
import { refusal, wordsOf, type Line } from "./lines.js";
import type { Read } from "./script.js";

export interface Entry {
  /** In the task's folder. */
  name: string;
  /** As it is written. */
  path: string;
  place: Line;
}

export interface Folder {
  files: Record<string, string | Uint8Array>;
  /** For each of them, the user's own file, or the lines of its section [file NAME]. */
  origins: Map<string, string | Line[]>;
}

export function readEntries(lines: readonly Line[], reads: readonly Read[]): Entry[] {
  const listed = lines.map((place) => {
    const [first = "", second, ...more] = wordsOf(place.text);
    if (more.length > 0) throw refusal(place, 'A line of [files] is "path" or "new-name path".');
    const name = second === undefined ? (normalize(first).split("/").at(-1) ?? "") : first;
    return { name: normalize(name), path: second ?? first, place };
  });
  // SymbiYosys runs the script two folders below the .sby file, so it can reach out to any file.
  const outside = reads
    .filter(({ pattern }) => /^(\/|\.\.\/\.\.\/)/.test(pattern))
    .map(({ pattern, place }) => {
      return { name: normalize(pattern), path: pattern.replace(/^\.\.\/\.\.\//, ""), place };
    });
  return [...listed, ...outside];
}

/** Where a path may lead: from the working directory as in SymbiYosys, or else from the .sby file. */
export function candidatesFor(path: string, project: string): string[] {
  const beside = path.startsWith("/") ? [] : [normalize(`${project}/../${path}`)];
  return [normalize(path), ...beside];
}

/** The given files, found by their normal paths. */
export class FileIndex {
  readonly #keys = new Map<string, string>();
  readonly #folders = new Map<string, string[]>();

  constructor(readonly files: VerilogFiles) {
    for (const key of Object.keys(files)) {
      const path = normalize(key);
      this.#keys.set(path, key);
      const parts = path.split("/");
      for (let length = 0; length < parts.length; length++) {
        const folder = parts.slice(0, length).join("/");
        const members = this.#folders.get(folder) ?? [];
        this.#folders.set(folder, members);
        members.push(key);
      }
    }
  }

  keyOf(path: string): string | undefined {
    return this.#keys.get(normalize(path));
  }

  /** The file or folder that an entry names, with its files under their names for the task. */
  find({ name, path, place }: Entry): { path: string; members: [string, string][] } | undefined {
    for (const candidate of candidatesFor(path, place.file)) {
      const key = this.#keys.get(candidate);
      if (key !== undefined) return { path: key, members: [[name, key]] };
      const members = this.#folders.get(candidate)?.map((each): [string, string] => {
        return [normalize(`./${name}/${normalize(each).slice(candidate.length)}`), each];
      });
      if (members) return { path: candidate, members };
    }
    return undefined;
  }
}

export function fillFolder(
  entries: readonly Entry[],
  inline: Map<string, Line[]>,
  index: FileIndex,
): Folder {
  const origins: Folder["origins"] = new Map();
  for (const [name, lines] of inline) origins.set(normalize(name), lines);
  for (const entry of entries) {
    const found = index.find(entry);
    if (!found) throw refusal(entry.place, `There is no file ${entry.path}.`);
    for (const [name, key] of found.members) origins.set(name, key);
  }
  const contentOf = (origin: string | Line[]) =>
    typeof origin === "string"
      ? (index.files[origin] ?? "")
      : origin.map(({ text }) => `${text}\n`).join("");
  const files = Object.fromEntries([...origins].map(([name, each]) => [name, contentOf(each)]));
  return { files, origins };
}

/** The names in the folder that a `read` stands for. */
export function expandPattern({ pattern, place }: Read, { origins }: Folder): string[] {
  const name = normalize(pattern);
  if (origins.has(name)) return [name];
  const isPattern = /[*?]/.test(name) && name.split("*").length <= 4;
  const source = name
    .replace(/[^\w*?]/g, "\\$&")
    .replaceAll("?", "[^/]")
    .replaceAll("*", "[^/]*");
  const expression = isPattern ? new RegExp(`^${source}$`) : undefined;
  const matches = [...origins.keys()].filter((each) => expression?.test(each));
  if (matches.length > 0) return matches.sort();
  throw refusal(place, `The script reads ${pattern}, which is not under [files].`);
}

/** Makes each `{ file, line }` in plain data name the user's own file. */
export function restoreSources(data: object, origins: Folder["origins"]): void {
  // A set visits what is added to it later, and an object that is shared only once.
  const objects = new Set<{ file?: unknown; line?: unknown }>([data]);
  for (const each of objects) {
    for (const value of Object.values(each))
      if (typeof value === "object" && value !== null) objects.add(value);
    const origin = typeof each.file === "string" ? origins.get(each.file) : undefined;
    if (typeof origin === "string") each.file = origin;
    else if (origin) {
      const place = origin[Number(each.line) - 1] ?? origin.at(-1);
      if (place) Object.assign(each, { file: place.file, line: place.line });
    }
  }
}
