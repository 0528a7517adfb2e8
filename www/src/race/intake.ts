/** Sorts what was dropped on a race into models, tables and exported races. */
import { entriesOf } from "../common/archive.js";
import {
  baseName,
  isMapName,
  isModelName,
  isVerilogName,
  readText,
  type NamedFile,
} from "../common/files.js";
import { messageOf } from "../common/format.js";
import { formatOf } from "../common/model.js";
import { digestOf, fingerprintOf, type ModelFile } from "./entrants.js";
import { readRace } from "./export.js";
import { readTable } from "./read-table.js";
import type { Race, Table } from "./records.js";

export interface Intake {
  models: ModelFile[];
  tables: Table[];
  race?: Race;
  problems: string[];
  /** The paths of sources, maps and the like. */
  skipped: string[];
}

/** Enough to get past the comments that open a BTOR2 file. */
const HEAD_BYTES = 4096;

async function takeExport(file: NamedFile, intake: Intake): Promise<void> {
  const race = readRace(await readText(file));
  if (Array.isArray(race)) {
    const digest = digestOf(await file.read());
    intake.tables.push({
      name: file.path,
      kind: "results",
      columns: [],
      rows: race,
      expected: [],
      digest,
    });
  } else if (intake.race) {
    throw new Error("only one race can be open.");
  } else {
    intake.race = race;
  }
}

async function take(file: NamedFile, intake: Intake, fingerprints: boolean): Promise<void> {
  const { path } = file;
  // A file that was picked on its own is meant to be used, and gets an answer if it cannot be.
  const picked = !path.includes("/");
  if (picked && isVerilogName(path)) throw new Error("it is Verilog.");
  if (picked && /\.(xlsx?|ods)$/i.test(path)) throw new Error("save the spreadsheet as CSV.");
  if (picked && /\.json$/i.test(path)) return takeExport(file, intake);
  if (isMapName(path) || (!picked && baseName(path).startsWith("."))) {
    intake.skipped.push(path);
    return;
  }
  const bytes = await file.read();
  const isModel =
    isModelName(path) || formatOf(new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES)));
  if (/\.[ct]sv$/i.test(path) || (picked && !isModel && /\.txt$/i.test(path))) {
    intake.tables.push({ ...readTable(path, bytes), digest: digestOf(bytes) });
  } else if (picked || isModel) {
    const fingerprint = fingerprints ? fingerprintOf(bytes) : undefined;
    intake.models.push({ ...file, digest: digestOf(bytes), fingerprint });
  } else {
    intake.skipped.push(path);
  }
}

/** With `fingerprints`, the models can also be matched to those that version 1 stored. */
export async function sortFiles(
  files: readonly NamedFile[],
  fingerprints: boolean,
): Promise<Intake> {
  const intake: Intake = { models: [], tables: [], problems: [], skipped: [] };
  const report = (file: NamedFile) => (error: unknown) => {
    intake.problems.push(`${file.path} was not used: ${messageOf(error)}`);
  };
  for (const file of files) {
    const isArchive = /\.zip$/i.test(file.path);
    const contents = isArchive ? await entriesOf(file).catch(report(file)) : [file];
    for (const entry of contents ?? [])
      await take(entry, intake, fingerprints).catch(report(entry));
  }
  return intake;
}
