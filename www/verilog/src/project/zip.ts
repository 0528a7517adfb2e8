/** A project as a zip archive, which the command checks and the page opens again. */
import { strToU8, zipSync } from "fflate";
import * as v from "valibot";
import { isVerilogName } from "../../../src/common/files.js";
import { attempt } from "../../../src/common/storage.js";
import { bytesOf, freeName, SETTINGS, toName, type Project } from "./project.js";
import { optionsOf } from "./settings.js";

/** The settings and the order of the files. Version 1 is read forever. */
export const MANIFEST_NAME = ".kstep.json";
export const MANIFEST = v.object({
  version: v.literal(1),
  settings: SETTINGS,
  files: v.array(v.string()),
  /** The file list that was written for the command. */
  list: v.optional(v.string()),
});

/** A word with a Verilog string in it has its quotes already. */
const forList = (word: string) => (/^[\w./=-]+$|"/.test(word) ? word : `"${word}"`);
const forShell = (word: string) =>
  /^\w[\w./-]*$/.test(word) ? word : `'${word.replace(/^-/, "./-").replaceAll("'", `'\\''`)}'`;

/** While a field cannot be read, the list has the files alone: the sources must still get out. */
function fileList(project: Project): string {
  const options = attempt(() => optionsOf(project));
  const pairs = (table = {}) => Object.entries<string>(table).map((pair) => pair.join("="));
  const flags = (flag: string, ...values: (string | undefined)[]) =>
    values.flatMap((value) => (value === undefined ? [] : `${flag} ${forList(value)}`));
  return [
    ...flags("--top", options?.top),
    ...flags("--reset", options?.reset),
    ...flags("--parameter", ...pairs(options?.parameters)),
    ...flags("-D", ...pairs(options?.defines)),
    ...flags("-I", ...(options?.includes ?? [])),
    ...project.files
      .filter(({ name }) => isVerilogName(name))
      .map(({ name }) => forList(name.replace(/^[-+#]/, "./$&"))),
    "",
  ].join("\n");
}

/** `command` checks the project, in the folder that the archive unpacks to. */
export function toZip(given: Project, task: string | undefined) {
  // A link or an old draft may hold a name that would unpack outside the folder.
  const project = {
    ...given,
    files: given.files.map((file) => ({ ...file, name: toName(file.name) })),
  };
  const { files, ...settings } = project;
  const names = files.map(({ name }) => name);
  const script = settings.script?.file;
  const list = script === undefined ? freeName(names, (suffix) => `kstep${suffix}.f`) : undefined;
  const manifest: v.InferOutput<typeof MANIFEST> = { version: 1, settings, files: names, list };
  const entries = files.map((file): [string, Uint8Array] => [file.name, bytesOf(file)]);
  entries.push([MANIFEST_NAME, strToU8(JSON.stringify(manifest, undefined, 2))]);
  if (list !== undefined) entries.push([list, strToU8(fileList(project))]);
  const folder = settings.name.replace(/[^\p{L}\p{N}_-]+/gu, "_");
  const words = script === undefined ? ["-f", list] : [forShell(script), task && forShell(task)];
  return {
    name: `${folder}.zip`,
    bytes: zipSync(
      Object.fromEntries(entries.map(([name, bytes]) => [`${folder}/${name}`, bytes])),
    ),
    command: ["kstep", ...words].filter(Boolean).join(" "),
  };
}
