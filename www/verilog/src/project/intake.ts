/** Files, folders and zip archives on their way into a project. */
import { sort } from "d3-array";
import * as v from "valibot";
import { entriesOf } from "../../../src/common/archive.js";
import { baseName, isModelName, type NamedFile } from "../../../src/common/files.js";
import { formatList, messageOf, plural } from "../../../src/common/format.js";
import { fileOf, isScript, isSource, projectOf, toName } from "./project.js";
import type { Project, ProjectFile } from "./project.js";
import { MANIFEST, MANIFEST_NAME } from "./zip.js";

/** The checker takes no more. */
const MAX_MEGABYTES = 32;

/** What version control and file managers leave in a folder. */
const HOUSEKEEPING = /(^|\/)((\.git|\.svn|\.hg|__MACOSX)\/|\.DS_Store$)/;

export interface Intake {
  files: ProjectFile[];
  /** What was left out, and why. */
  remarks: string[];
  manifest: v.InferOutput<typeof MANIFEST> | undefined;
}

/** An archive in a folder is data, but one that is given by itself is unpacked. */
async function unpacked(file: NamedFile): Promise<NamedFile[]> {
  if (!/^[^/]+\.zip$/i.test(file.path)) return [file];
  const entries = await entriesOf(file).catch((cause: unknown) => {
    throw new Error(`${file.path} cannot be unpacked: ${messageOf(cause)}.`, { cause });
  });
  return entries.map((entry) => ({ ...entry, path: entry.path.slice(file.path.length + 1) }));
}

export async function readFiles(given: NamedFile[]): Promise<Intake> {
  const all = (await Promise.all(given.map(unpacked))).flat();
  const wanted = all.filter(({ path }) => !HOUSEKEEPING.test(path));
  const read = new Map<string, ProjectFile>();
  const remarks = [];
  let size = 0;
  for (const file of wanted) {
    const name = toName(file.path);
    const bytes = await file.read().catch((cause: unknown) => {
      throw new Error(`${name} cannot be read: ${messageOf(cause)}`, { cause });
    });
    if ((size += bytes.length) > MAX_MEGABYTES * 2 ** 20) {
      throw new Error(
        `These files have more than ${MAX_MEGABYTES} MB. Give those of the design alone.`,
      );
    }
    if (read.has(name))
      throw new Error(`Two of these files are named ${name}. Give their folders.`);
    read.set(name, fileOf(name, bytes));
  }
  if (wanted.length < all.length) {
    remarks.push(
      `Left out ${plural(all.length - wanted.length, "file")} of version control or the file manager.`,
    );
  }
  const own = [...read.values()].find(({ name }) => baseName(name) === MANIFEST_NAME);
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), MANIFEST), own?.text);
  const manifest = parsed.success ? parsed.output : undefined;
  if (own) read.delete(own.name);
  if (own && !manifest)
    remarks.push(`${own.name} is damaged or of a newer kstep, so its settings are not used.`);
  if (own && manifest?.list) read.delete(own.name.replace(MANIFEST_NAME, manifest.list));
  if (read.size === 0) throw new Error("There is no file among these.");
  return { files: [...read.values()], remarks, manifest };
}

/** The project is named after the folder that holds all its files, and their names start there. */
export function toProject({ files: given, manifest }: Intake): Project {
  if (!given.some((file) => isSource(file) || isScript(file))) {
    const names = given.map(({ name }) => baseName(name));
    const advice = names.some(isModelName)
      ? "Models in AIGER or BTOR2 go to index.html."
      : "To add them to the open project, drop them on the editor.";
    throw new Error(`There is no .v, .sv or .sby file among ${formatList(names)}. ${advice}`);
  }
  const [root, ...others] = new Set(given.map(({ name }) => /^[^/]+\//.exec(name)?.[0]));
  const folder = others.length === 0 ? root : undefined;
  const files = given.map((file) => ({ ...file, name: file.name.slice(folder?.length) }));
  if (manifest) {
    const order = new Map(manifest.files.map((name, position) => [name, position]));
    return { ...manifest.settings, files: sort(files, ({ name }) => order.get(name) ?? Infinity) };
  }
  // A folder's files come in no order, but those that were picked keep theirs.
  const project = projectOf(folder ? sort(files, ({ name }) => name) : files, folder?.slice(0, -1));
  const script = project.files.find(isScript);
  return script ? { ...project, script: { file: script.name } } : project;
}
