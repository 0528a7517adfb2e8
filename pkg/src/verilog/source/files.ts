/** The user's files as text and tokens, and how one finds another. */
import { DesignError } from "../design-error.js";
import type { VerilogFiles } from "../types.js";
import { tokenize, type Token } from "./tokens.js";

export interface SourceFile {
  name: string;
  /** Its name for Yosys, which would read quotes, spaces and stars in the user's own. */
  alias: string;
  text: string;
  tokens: Token[];
  /** The file that each `include names, by the token of that name. */
  includes: Map<Token, SourceFile>;
}

export function isVerilogName(name: string): boolean {
  return /\.s?v$/i.test(name);
}

export function decode(content: string | Uint8Array): string {
  const text = typeof content === "string" ? content : new TextDecoder().decode(content);
  return text.replace(/\r\n?/g, "\n").replace(/[^\S\n]/g, " ");
}

/** The tokens that name a file to include. */
export function includedNames(tokens: readonly Token[]): Token[] {
  return tokens.filter(({ text }, at) => text[0] === '"' && tokens[at - 1]?.text === "`include");
}

export function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && (part !== "" || parts.length === 0)) parts.push(part);
  }
  return parts.join("/");
}

/** Where the file `from` looks for the one that `quoted` names, in order. */
export function searchPaths(quoted: Token, from: string, folders: readonly string[]): string[] {
  const name = quoted.text.slice(1, -1);
  if (name.startsWith("/")) return [normalize(name)];
  return [`${from}/..`, ".", ...folders].map((folder) => normalize(`${folder}/${name}`));
}

export interface Sources {
  /** Those that Yosys is told to read. */
  roots: SourceFile[];
  /** With those that they include. */
  all: SourceFile[];
}

export function readSources(files: VerilogFiles, folders: readonly string[]): Sources {
  const given = new Map(Object.entries(files).map((entry) => [normalize(entry[0]), entry]));
  const opened = new Map<string, SourceFile>();
  const open = (name: string, content: string | Uint8Array): SourceFile => {
    const known = opened.get(name);
    if (known) return known;
    const text = decode(content);
    if (text.includes("\0")) {
      throw new DesignError("The file is not UTF-8 text. Save it as that.", {
        file: name,
        line: 1,
      });
    }
    const alias = `kstep-file-${opened.size}`;
    const file: SourceFile = { name, alias, text, tokens: tokenize(text), includes: new Map() };
    opened.set(name, file);
    for (const quoted of includedNames(file.tokens)) {
      const [found] = searchPaths(quoted, name, folders).filter((path) => given.has(path));
      const entry = found === undefined ? undefined : given.get(found);
      if (entry) file.includes.set(quoted, open(...entry));
    }
    return file;
  };
  const named = Object.entries(files)
    .filter(([name]) => isVerilogName(name))
    .map((entry) => open(...entry));
  const all = [...opened.values()];
  // Read on its own as well, an included file would define its modules twice.
  const included = new Set(all.flatMap((file) => [...file.includes.values()]));
  const roots = named.filter((file) => !included.has(file));
  if (roots.length > 0) return { roots, all };
  throw new DesignError("There is no .v or .sv file to start from: one that no other includes.");
}
