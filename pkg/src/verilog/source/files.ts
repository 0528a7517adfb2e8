/** The user's files as text and tokens, and how one finds another. */
import { DesignError } from "../design-error.js";
import type { VerilogFiles } from "../types.js";
import { tokenize, type Token } from "./tokens.js";

export interface SourceFile {
  name: string;
  text: string;
  tokens: Token[];
}

export function isSourceName(name: string): boolean {
  return /\.s?v$/i.test(name);
}

/** A source or a header. */
export function isVerilogName(name: string): boolean {
  return /\.s?vh?$/i.test(name);
}

export function decode(content: string | Uint8Array): string {
  const text = typeof content === "string" ? content : new TextDecoder().decode(content);
  return text.replace(/\r\n?/g, "\n");
}

/** The names that a file may include: those after an `include, and those that a macro holds. */
export function includedNames(tokens: readonly Token[]): string[] {
  let directive = "";
  return tokens.flatMap(({ text, startsLine }, at) => {
    if (startsLine) directive = text;
    if (!text.startsWith('"')) return [];
    const name = text.slice(1, -1);
    const isIncluded = tokens[at - 1]?.text === "`include";
    return isIncluded || (directive === "`define" && isVerilogName(name)) ? name : [];
  });
}

export function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && (part !== "" || parts.length === 0)) parts.push(part);
  }
  return parts.join("/");
}

/** Where the file `from` looks for the one called `name`, in order. */
export function searchPaths(name: string, from: string, folders: readonly string[]): string[] {
  if (name.startsWith("/")) return [normalize(name)];
  return [`${from}/..`, ".", ...folders].map((folder) => normalize(`${folder}/${name}`));
}

/** All that the user gave. A file is decoded and split when it is first opened. */
export class Library {
  readonly names: string[];
  readonly #files: VerilogFiles;
  readonly #folders: readonly string[];
  readonly #byPath: Map<string, string>;
  readonly #opened = new Map<string, SourceFile>();

  constructor(files: VerilogFiles, folders: readonly string[]) {
    this.#files = files;
    this.#folders = folders;
    this.#byPath = new Map(Object.keys(files).map((name) => [normalize(name), name]));
    this.names = [...this.#byPath.values()];
  }

  open(name: string): SourceFile {
    let file = this.#opened.get(name);
    if (file === undefined) {
      const text = this.textOf(name);
      this.#opened.set(name, (file = { name, text, tokens: tokenize(text, name) }));
    }
    return file;
  }

  textOf(name: string): string {
    const text = decode(this.#files[name] ?? "");
    if (!text.includes("\0")) return text;
    const start = { file: name, line: 1, column: 1 };
    throw new DesignError("The file is not UTF-8 text. Save it as that.", start);
  }

  /** The name of the file that `from` means by `name`. */
  find(name: string, from: string): string | undefined {
    const path = searchPaths(name, from, this.#folders).find((each) => this.#byPath.has(each));
    return path === undefined ? undefined : this.#byPath.get(path);
  }

  /** The name of a data file may come through a parameter, and so be from another source's folder. */
  findData(name: string, from: string): string | undefined {
    const near = this.find(name, from);
    if (near !== undefined) return near;
    const others = this.names.filter(isSourceName).flatMap((each) => this.find(name, each) ?? []);
    return new Set(others).size === 1 ? others[0] : undefined;
  }

  isInIncludeFolder(name: string): boolean {
    return this.#folders.some((folder) => normalize(name).startsWith(`${normalize(folder)}/`));
  }
}
