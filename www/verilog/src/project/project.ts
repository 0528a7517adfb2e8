/** A project: its files in order, and how they are checked. */
import { fromBase64, toBase64 } from "@exodus/bytes/base64.js";
import * as v from "valibot";
import { baseName, toText } from "../../../src/common/files.js";
import { attempt } from "../../../src/common/storage.js";

export const FILE = v.object({
  /** With its folders, separated by `/`. */
  name: v.string(),
  /** Absent for a file that is not text. */
  text: v.optional(v.string()),
  /** The bytes in base64, where they are not the text in UTF-8. An edit drops them. */
  raw: v.optional(v.string()),
});

export const SETTINGS = v.object({
  name: v.string(),
  top: v.string(),
  /** As typed: `NAME=VALUE`, with spaces between. */
  defines: v.string(),
  parameters: v.string(),
  reset: v.string(),
  timeoutSeconds: v.pipe(v.number(), v.gtValue(0)),
  /** An `.sby` file, which then takes the place of the top, the defines, the parameters and the reset. */
  script: v.optional(v.object({ file: v.string(), task: v.optional(v.string()) })),
});

export const PROJECT = v.object({
  ...SETTINGS.entries,
  files: v.pipe(v.array(FILE), v.minLength(1)),
});

export type ProjectFile = v.InferOutput<typeof FILE>;
export type Project = v.InferOutput<typeof PROJECT>;

export const isSource = ({ name }: ProjectFile) => /\.s?v$/i.test(name);

export const isScript = ({ name }: ProjectFile) => /\.sby$/i.test(name);

/** A path that stays inside the project. */
export const toName = (path: string) =>
  path
    .split(/[/\\]/)
    .filter((part) => !["", ".", ".."].includes(part))
    .join("/");

/** With its last `/`, or empty. */
export const folderOf = (name: string) => name.slice(0, name.lastIndexOf("/") + 1);

export function projectOf(files: ProjectFile[], name = nameFor(files)): Project {
  return { name, files, top: "", defines: "", parameters: "", reset: "", timeoutSeconds: 60 };
}

function nameFor(files: ProjectFile[]): string {
  const leading = files.find(isScript) ?? files.find(isSource) ?? files[0];
  return baseName(leading?.name ?? "").replace(/\.\w+$/, "") || "project";
}

/** Version 1 had no name, no reset and no script. Drafts and links hold it, so it is read forever. */
export const FIRST_PROJECT = v.pipe(
  v.omit(PROJECT, ["name", "reset", "script"]),
  v.transform((first): Project => ({
    ...projectOf(first.files),
    ...first,
    // It also took a bare word for a string.
    parameters: first.parameters.replace(/"[^"]*"|=\s*([A-Za-z_][^\s,]*)/g, (all, word?: string) =>
      word === undefined ? all : `="${word}"`,
    ),
  })),
);

const UTF_8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Windows-1252 has a letter for every byte, so an edit loses nothing of what is not UTF-8. */
export function fileOf(name: string, bytes: Uint8Array): ProjectFile {
  const plain = attempt(() => UTF_8.decode(bytes));
  const text = toText(bytes, plain === undefined ? "windows-1252" : "utf-8");
  if (text.includes("\0")) return { name, raw: toBase64(bytes) };
  return text === plain ? { name, text } : { name, text, raw: toBase64(bytes) };
}

export const bytesOf = ({ text, raw }: ProjectFile): Uint8Array =>
  raw === undefined ? new TextEncoder().encode(text) : fromBase64(raw);

/** The files as the checker takes them. */
export const textsOf = (files: ProjectFile[]): Record<string, string> =>
  Object.fromEntries(files.flatMap(({ name, text }) => (text === undefined ? [] : [[name, text]])));

/** The name, with the lowest number that sets it apart from those that are taken. */
export function freeName(taken: Iterable<string>, spell: (suffix: string) => string): string {
  const names = new Set(taken);
  let count = 1;
  while (names.has(spell(count > 1 ? `_${count}` : ""))) count++;
  return spell(count > 1 ? `_${count}` : "");
}
