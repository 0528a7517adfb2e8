/** A model as Check and Learn hold it: its file, and the maps that name its signals. */
import { inspect, KstepError } from "kstep";
import {
  baseName,
  isMapName,
  isVerilogName,
  readText,
  withoutExtension,
  type NamedFile,
} from "./files.js";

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
  const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    const binary = text.startsWith("aig ") || text.includes("\0");
    return binary ? undefined : text.replaceAll("\r\n", "\n");
  } catch {
    return undefined;
  }
}

/** The format that a text begins like, as its extension. Only the reader can say if it is right. */
export function formatOf(text: string): "aag" | "btor2" | undefined {
  if (/^\s*a[ai]g\s+\d/.test(text)) return "aag";
  const first = /^[ \t]*[^;\s].*/m.exec(text)?.[0] ?? "";
  return /^\s*\d+\s+sort\s/.test(first) ? "btor2" : undefined;
}

/** Reads a model with its maps. Maps on their own join those of the model that is `open`. */
export async function readModel(files: NamedFile[], open: Model | undefined): Promise<Model> {
  const verilog = files.find(({ path }) => isVerilogName(path));
  const [file, another] = files.filter((one) => !isMapName(one.path));
  if (verilog) throw new Error(`${baseName(verilog.path)} is Verilog.`);
  if (another) throw new Error("This view takes one model and its maps. Race takes many models.");
  const maps = await Promise.all(
    files
      .filter(({ path }) => isMapName(path))
      .map(async (map) => ({ name: baseName(map.path), text: await readText(map) })),
  );
  if (file) return { name: baseName(file.path), bytes: await file.read(), maps };
  if (maps.length === 0) throw new Error("No file was given.");
  if (!open) throw new Error("A map needs its model: give both together.");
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
