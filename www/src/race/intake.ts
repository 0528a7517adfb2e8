/** Sorts what was dropped on a race into models and tables, and opens zip archives. */
import { unzipSync } from "fflate";
import { baseName, isMapName, isModelName, readText, type NamedFile } from "../common/files.js";
import { messageOf } from "../common/format.js";
import { readTable, type Expectation, type Row } from "./rows.js";

export interface Intake {
  models: NamedFile[];
  expected: Expectation[];
  imported: Row[];
  problems: string[];
  /** Sources, maps and the like. */
  skipped: number;
}

const MAX_ENTRY_BYTES = 256 * 2 ** 20;

/** Entries are unpacked when their turn comes, so that an archive costs only its packed size. */
async function entriesOf(file: NamedFile): Promise<NamedFile[]> {
  const archive = await file.read();
  const entries: NamedFile[] = [];
  const unpack = (name: string, size: number) => {
    if (size > MAX_ENTRY_BYTES) throw new Error("The file unpacks to more than 256 MB.");
    const [bytes] = Object.values(unzipSync(archive, { filter: (entry) => entry.name === name }));
    if (!bytes) throw new Error("The file cannot be unpacked.");
    return bytes;
  };
  unzipSync(archive, {
    filter: ({ name, originalSize }) => {
      const read = () => Promise.resolve().then(() => unpack(name, originalSize));
      if (!name.endsWith("/")) entries.push({ path: `${file.path}/${name}`, read });
      return false;
    },
  });
  return entries;
}

async function isModel(file: NamedFile): Promise<boolean> {
  // A file that was picked on its own is meant as a model, and gets a row that says what it is.
  if (!file.path.includes("/")) return !isMapName(file.path);
  if (baseName(file.path).startsWith(".")) return false;
  if (isModelName(file.path)) return true;
  return /^a[ai]g \d/.test(new TextDecoder().decode((await file.read()).subarray(0, 5)));
}

async function take(file: NamedFile, intake: Intake): Promise<void> {
  const name = baseName(file.path);
  if (/^[^.].*\.[ct]sv$/i.test(name)) {
    const table = readTable(await readText(file), name.slice(0, -".csv".length));
    if ("rows" in table) {
      intake.imported = intake.imported.concat(table.rows);
    } else {
      const folder = file.path.slice(0, -name.length);
      const placed = table.expected.map((entry) => ({ ...entry, file: folder + entry.file }));
      intake.expected = intake.expected.concat(placed);
    }
  } else if (await isModel(file)) {
    intake.models.push(file);
  } else {
    intake.skipped++;
  }
}

export async function sortFiles(files: readonly NamedFile[]): Promise<Intake> {
  const intake: Intake = { models: [], expected: [], imported: [], problems: [], skipped: 0 };
  const report = (file: NamedFile) => (error: unknown) => {
    intake.problems.push(`${file.path} was not used: ${messageOf(error)}`);
  };
  for (const file of files) {
    const isArchive = /\.zip$/i.test(file.path);
    const contents = isArchive ? await entriesOf(file).catch(report(file)) : [file];
    for (const entry of contents ?? []) await take(entry, intake).catch(report(entry));
  }
  return intake;
}

/** FNV-1a and the length: enough to notice that a name now stands for another file. */
export function fingerprint(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  return `${bytes.length}:${(hash >>> 0).toString(16)}`;
}
