/** The tasks of a project's `.sby` file. */
import { max } from "d3-array";
import { listTasks, type ProjectTask } from "kstep/verilog";
import { baseName } from "../../../src/common/files.js";
import { attempt } from "../../../src/common/storage.js";
import { folderOf, textsOf, type Project } from "./project.js";

export interface Tasks {
  /** None without a script, or if its list is broken: the check then says where. */
  all: ProjectTask[];
  chosen: ProjectTask | undefined;
}

export function tasksOf({ files, script }: Project): Tasks {
  const all = (script && attempt(() => listTasks(textsOf(files), script.file))) ?? [];
  const named = all.find(({ name }) => name === script?.task);
  return { all, chosen: named ?? all.find(({ isDefault }) => isDefault) ?? all[0] };
}

/** Gives the path without its `.` and `..`, unless it leaves the project. */
function resolve(path: string): string | undefined {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part !== "..") parts.push(...(part === "." || part === "" ? [] : [part]));
    else if (parts.pop() === undefined) return undefined;
  }
  return parts.join("/");
}

/**
 * Files that are picked one by one have lost their folders. This puts them where the script looks
 * for them, so that it runs unchanged, in the page and from the zip.
 */
export function withScriptInPlace(project: Project): Project {
  const { script, files } = project;
  if (!script) return project;
  const names = new Set(files.map(({ name }) => name));
  const wanted = tasksOf(project).all.flatMap((task) => task.files.map(({ path }) => path));
  const missing = wanted.filter((path) => !names.has(path) && !path.startsWith("/"));
  const climb = max(missing, (path) => /^(\.\.\/)*/.exec(path)?.[0].length) ?? 0;
  const below = climb > 0 ? `formal/${"sby/".repeat(climb / "../".length - 1)}` : "";
  const file = folderOf(script.file) === "" ? below + script.file : script.file;

  const moves = new Map<string, string>();
  for (const path of missing) {
    const target = resolve(folderOf(file) + path);
    const found = target && [target, baseName(path)].find((name) => names.has(name));
    if (found) moves.set(found, target);
  }
  if (moves.size === 0 || (file !== script.file && names.has(file))) return project;
  moves.set(script.file, file);
  return {
    ...project,
    script: { ...script, file },
    files: files.map((each) => ({ ...each, name: moves.get(each.name) ?? each.name })),
  };
}
