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
  const data = new Map<string, string>();
  let loadsData = false;
  for (const path of sources.values()) {
    const content = await readInput(path);
    files.set(path, content);
    const tokens = tokenize(decode(content));
    const included = new Set(includedNames(tokens));
    loadsData ||= tokens.some(({ text }) => text.startsWith("$readmem"));
    // The name of a data file often comes through a parameter, so any string may be one.
    for (const token of tokens.filter(({ text }) => text.startsWith('"'))) {
      const found = searchPaths(token, path, folders).find(isFile);
      if (found === undefined) continue;
      if (!included.has(token)) data.set(token.text.slice(1, -1), found);
      else if (!sources.has(found)) sources.set(found, found);
    }
  }
  for (const [name, path] of loadsData ? data : []) {
    if (!isVerilogName(name) && !files.has(name)) files.set(name, await readInput(path));
  }
  return { files: Object.fromEntries(files), paths: [...sources.values(), ...data.values()] };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
