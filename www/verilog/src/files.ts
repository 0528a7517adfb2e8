/** What is done to the files of the open project. */
import { batch, signal } from "@preact/signals";
import type { SourceLine } from "kstep/verilog";
import type { NamedFile } from "../../src/common/files.js";
import { formatList } from "../../src/common/format.js";
import { readFiles } from "./project/intake.js";
import { freeName, isScript, toName, type ProjectFile } from "./project/project.js";
import { withScriptInPlace } from "./project/tasks.js";
import { complain, edit, message, project, shownFile } from "./workspace.js";

export type Place = SourceLine & { column?: number | undefined };

/** A place to bring into view. */
export const wantedPlace = signal<Place | undefined>(undefined);

const names = () => project.value.files.map(({ name }) => name);

function replace(name: string, change: (file: ProjectFile) => ProjectFile): ProjectFile[] {
  return project.value.files.map((file) => (file.name === name ? change(file) : file));
}

export function editFile(name: string, text: string): void {
  edit({ files: replace(name, () => ({ name, text })) });
}

export function newFile(): void {
  const name = freeName(names(), (suffix) => `new${suffix}.sv`);
  batch(() => {
    edit({ files: [...project.value.files, { name, text: "" }] });
    shownFile.value = name;
  });
}

/** No archive can hold a file that is also a folder. */
const clashes = (one: string, other: string) =>
  `${one}/`.startsWith(`${other}/`) || other.startsWith(`${one}/`);

export function renameFile(from: string, typed: string): void {
  const name = toName(typed);
  if (name === "" || name === from) return;
  if (names().some((other) => other !== from && clashes(name, other))) {
    complain(`There is already a file or a folder named ${name}.`);
    return;
  }
  const { script } = project.value;
  const renamed = isScript({ name }) ? { ...script, file: name } : undefined;
  batch(() => {
    edit({
      files: replace(from, (file) => ({ ...file, name })),
      script: script?.file === from ? renamed : script,
    });
    if (shownFile.value === from) shownFile.value = name;
  });
}

export function removeFile(name: string): void {
  const { script, files: all } = project.value;
  const isEmpty = all.some((file) => file.name === name && file.text === "");
  if (!isEmpty && !confirm(`Remove ${name} and all that it holds?`)) return;
  const files = all.filter((file) => file.name !== name);
  batch(() => {
    edit({ files, script: script?.file === name ? undefined : script });
    if (shownFile.value === name) shownFile.value = files[0]?.name ?? "";
  });
}

export function moveFile(name: string, by: number): void {
  const { files } = project.value;
  const from = names().indexOf(name);
  edit({ files: files.toSpliced(from, 1).toSpliced(from + by, 0, ...files.slice(from, from + 1)) });
}

/** A file takes the place of the one of its name, if the visitor agrees. */
export async function addFiles(given: NamedFile[]): Promise<void> {
  try {
    const { files: added, remarks } = await readFiles(given);
    const byName = new Map(project.value.files.map((file) => [file.name, file]));
    const replaced = added.flatMap(({ name, text, raw }) => {
      const old = byName.get(name);
      return old && (old.text !== text || old.raw !== raw) ? name : [];
    });
    if (replaced.length > 0 && !confirm(`Replace ${formatList(replaced)} in this project?`)) return;
    for (const file of added) byName.set(file.name, file);
    const [script, another] = added.filter(isScript);
    const joined = { ...project.value, files: [...byName.values()] };
    if (script && !another) joined.script ??= { file: script.name };
    const placed = withScriptInPlace(joined);
    const first = placed.files[joined.files.findIndex(({ name }) => name === added[0]?.name)];
    batch(() => {
      edit(placed);
      shownFile.value = first?.name ?? "";
      message.value = remarks.length > 0 ? { text: remarks.join(" ") } : undefined;
    });
  } catch (error) {
    complain(error);
  }
}

export function reveal(place: Place): void {
  if (!names().includes(place.file)) return;
  batch(() => {
    shownFile.value = place.file;
    wantedPlace.value = { ...place };
  });
}
