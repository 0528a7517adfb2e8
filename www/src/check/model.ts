import type { Engine } from "kstep";
import { baseName, isMapName, readText, type NamedFile } from "../common/files.js";

export interface Model {
  name: string;
  bytes: Uint8Array;
  /** Yosys's `.aim` and `.ywa`. */
  maps: string[];
  /** The Verilog that an example was made from. */
  source?: string | undefined;
}

export interface Settings {
  engine: Engine;
  timeoutSeconds: number;
  shortest: boolean;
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

/** Reads a model with its map. A map on its own is for the model that is `open`. */
export async function readModel(files: NamedFile[], open: Model | undefined): Promise<Model> {
  const [file, another] = files.filter((one) => !isMapName(one.path));
  if (another) throw new Error("This view takes one model and its map. Race takes many models.");
  const maps = await Promise.all(files.filter(({ path }) => isMapName(path)).map(readText));
  if (file) return { name: baseName(file.path), bytes: await file.read(), maps };
  if (maps.length === 0) throw new Error("No file was given.");
  if (!open) throw new Error("A map needs its model: give both together.");
  return { ...open, maps };
}

/** The name without its extensions, for the files that are made from the model. */
export const stemOf = ({ name }: Model) => name.replace(/\.a[ai]g(\.(gz|xz))?$/i, "");
