/** Reads an .sby file from disk, with the files that the chosen tasks name. */
import { readdirSync } from "node:fs";
import { candidatesFor } from "../verilog/project/folder.js";
import { Project } from "../verilog/project/read.js";
import { requireTotalSize } from "../verilog/request.js";
import { normalize } from "../verilog/source/files.js";
import { attempt, expandPath, kindOf } from "./files.js";
import type { Session } from "./session.js";

/** A file that is not there is left out, and so becomes the error of the tasks that name it. */
export async function readProjectFiles(
  path: string,
  tasks: readonly string[] | undefined,
  session: Session,
): Promise<Record<string, Uint8Array>> {
  const content = await session.read(path);
  const files = new Map([[path, content]]);
  let size = content.length;
  const plans = new Project(path, content).plans(tasks);
  const written = new Set(plans.flatMap(({ entries }) => entries.map((entry) => entry.path)));
  for (const entry of written) {
    const expanded = expandPath(entry);
    const candidates = candidatesFor(expanded, path).map((each) => each || ".");
    const found = candidates.find(kindOf);
    for (const candidate of found === undefined ? candidates : [found]) session.addInput(candidate);
    if (found === undefined) continue;
    // `checkProject` knows no environment, so it looks for a path with variables as it is written.
    const key = expanded === entry ? found : entry;
    for (const member of membersOf(found)) {
      const bytes = await session.read(found + member);
      requireTotalSize((size += bytes.length));
      files.set(normalize(key + member), bytes);
    }
  }
  return Object.fromEntries(files);
}

/** What to add to a path to get its files. Hidden folders, such as `.git`, are no source. */
function* membersOf(path: string): Generator<string> {
  if (kindOf(path) === "file") yield "";
  if (kindOf(path) !== "folder") return;
  for (const name of attempt("read", path, () => readdirSync(path))) {
    if (name.startsWith(".")) continue;
    for (const member of membersOf(`${path}/${name}`)) yield `/${name}${member}`;
  }
}
