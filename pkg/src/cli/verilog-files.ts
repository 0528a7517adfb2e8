/** Reads Verilog files from disk, with those that they include or load. */
import { statSync } from "node:fs";
import {
  decode,
  includedNames,
  isVerilogName,
  normalize,
  searchPaths,
} from "../verilog/source/files.js";
import { tokenize } from "../verilog/source/tokens.js";
import { readInput } from "./files.js";

export interface DesignFiles {
  files: Record<string, Uint8Array>;
  /** Where they are on disk. */
  paths: string[];
}

export async function readDesignFiles(
  given: readonly string[],
  folders: readonly string[],
): Promise<DesignFiles> {
  const files = new Map<string, Uint8Array>();
  const sources = new Map(given.map((path) => [normalize(path), path]));
  const data = new Set<string>();
  let loadsData = false;
  for (const path of sources.values()) {
    const content = await readInput(path);
    files.set(path, content);
    const tokens = tokenize(decode(content), path);
    const find = (name: string) => searchPaths(name, path, folders).find(isFile) ?? [];
    for (const found of includedNames(tokens).flatMap(find))
      if (!sources.has(found)) sources.set(found, found);
    loadsData ||= tokens.some(({ text }) => text.startsWith("$readmem"));
    // The name of a data file often comes through a parameter, so any string may be one.
    const strings = tokens.filter(({ text }) => text.startsWith('"'));
    for (const found of strings.flatMap(({ text }) => find(text.slice(1, -1)))) data.add(found);
  }
  const loaded = [...data].filter(
    (path) => loadsData && !isVerilogName(path) && !sources.has(path),
  );
  for (const path of loaded) files.set(path, await readInput(path));
  return { files: Object.fromEntries(files), paths: [...sources.values(), ...loaded] };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
