/** A model as Check and Learn hold it: its file, and the maps that name its signals. */
import { inspect, KstepError } from "kstep";
import {
  baseName,
  isMapName,
  isModelName,
  readText,
  toText,
  withoutExtension,
  type NamedFile,
} from "./files.js";
import { formatList, messageOf } from "./format.js";

/** Yosys's `.aim` or `.ywa`. */
export interface MapFile {
  name: string;
  text: string;
}

export interface Model {
  name: string;
  bytes: Uint8Array;
  maps: MapFile[];
  /** The Verilog that an example was made from. */
  source?: string | undefined;
}

/** A text area is slow beyond this. */
const MAX_EDITABLE_BYTES = 500_000;

export const fromText = (name: string, text: string): Model => ({
  name,
  bytes: new TextEncoder().encode(text),
  maps: [],
});

/** The model as text, unless it is binary, compressed or too long to edit. */
export function editableText({ bytes }: Model): string | undefined {
  if (bytes.length > MAX_EDITABLE_BYTES) return undefined;
  const text = toText(bytes);
  // An edit would store the replacement character in place of the bytes that are not text.
  const binary = text.startsWith("aig ") || /[\0\ufffd]/.test(text);
  return binary ? undefined : text.replaceAll("\r\n", "\n");
}

/** The format that a text begins like, as its extension. Only the reader can say if it is right. */
export function formatOf(text: string): "aag" | "btor2" | undefined {
  if (/^\s*a[ai]g\s+\d/.test(text)) return "aag";
  const first = /^[ \t]*[^;\s].*/m.exec(text)?.[0] ?? "";
  return /^\s*\d+\s+sort\s/.test(first) ? "btor2" : undefined;
}

/** What else is dropped here, by its name or its beginning, with what to do about it. */
const STRANGERS: readonly [name: RegExp, start: RegExp | undefined, advice: string][] = [
  [/\.s?vh?$/i, /\bendmodule\b/, "is Verilog."],
  [/\.sby$/i, undefined, "is a project in Verilog."],
  [
    /\.(vcd|fst)$/i,
    /^\s*\$(date|version|timescale)/,
    "is a waveform: open it in a viewer such as GTKWave.",
  ],
  [/\.(aiw|wit|yw)$/i, undefined, "is a witness: give the model that it is about."],
  [/\.(zip|csv|tsv)$/i, undefined, "is an archive or a table: Race takes those."],
];

/** Enough to get past the comments that open a BTOR2 file. */
const HEAD_BYTES = 65_536;

/** A model with a fault in it passes, as its reader will say where. */
async function requireModel(name: string, bytes: Uint8Array): Promise<void> {
  const head = toText(bytes.subarray(0, HEAD_BYTES));
  if (formatOf(head)) return;
  const stranger = STRANGERS.find(([named, start]) => named.test(name) || start?.test(head));
  if (stranger) throw new Error(`${name} ${stranger[2]}`);
  if (isModelName(name)) return;
  await inspect(bytes).catch((cause: unknown) => {
    const advice = "Give a model in one of those formats, or a Yosys map named .aim, .map or .ywa.";
    throw new Error(`${name} is neither AIGER nor BTOR2. ${advice}`, { cause });
  });
}

/** Reads a model with its maps. Maps on their own join those of the model that is `open`. */
export async function readModel(files: NamedFile[], open: Model | undefined): Promise<Model> {
  const others = files.filter(({ path }) => !isMapName(path));
  const [file, another] = others.toSorted(
    (one, other) => Number(isModelName(other.path)) - Number(isModelName(one.path)),
  );
  if (file && another) {
    await requireModel(baseName(another.path), await another.read()).catch((cause: unknown) => {
      const rest = isModelName(file.path) ? ` Give ${baseName(file.path)} without it.` : "";
      throw new Error(messageOf(cause) + rest, { cause });
    });
    throw new Error("This view takes one model and its maps. Race takes many models.");
  }
  const maps = await Promise.all(
    files
      .filter(({ path }) => isMapName(path))
      .map(async (map) => ({ name: baseName(map.path), text: await readText(map) })),
  );
  if (file) {
    const [name, bytes] = [baseName(file.path), await file.read()];
    await requireModel(name, bytes);
    return { name, bytes, maps };
  }
  if (maps.length === 0) throw new Error("No file was given.");
  if (!open) {
    const names = formatList(maps.map(({ name }) => name));
    throw new Error(`A map needs its model: give ${names} together with it.`);
  }
  const added = maps.filter(({ text }) => !open.maps.some((map) => map.text === text));
  return { ...open, maps: [...open.maps, ...added] };
}

export interface FittedMaps {
  /** Of two that fit and have one name, only the later. */
  used: MapFile[];
  /** Why each of the others is left out. */
  unused: Map<MapFile, string>;
}

/** Tries each map on its own, so that a wrong one can be named and left out. */
export async function fitMaps({ bytes, maps }: Model, signal?: AbortSignal): Promise<FittedMaps> {
  const used = new Map<string, MapFile>();
  const unused = new Map<MapFile, string>();
  for (const map of maps) {
    try {
      await inspect(bytes, { map: map.text, signal });
      const earlier = used.get(map.name);
      if (earlier) unused.set(earlier, "A later map of the same name has taken its place.");
      used.set(map.name, map);
    } catch (error) {
      if (!(error instanceof KstepError && error.code === "bad-map")) throw error;
      unused.set(map, error.message);
    }
  }
  return { used: [...used.values()], unused };
}

/** The name without its extensions, for the files that are made from the model. */
export const stemOf = ({ name }: Pick<Model, "name">) => withoutExtension(name);
