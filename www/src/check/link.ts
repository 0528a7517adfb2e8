/**
 * A model and its settings in a URL's fragment, which a browser never sends to a server.
 * Links are out of our hands once they are shared: version 1 is read forever.
 */
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { fromBase64, toBase64Url } from "../common/base64.js";
import { ENGINES } from "../common/engines.js";
import type { Model, Settings } from "./model.js";

/** Chat and mail programs cut longer ones. */
const MAX_LENGTH = 32_000;
/** Spares the attempt to pack what cannot fit. */
const MAX_MODEL_BYTES = 1_000_000;

const pack = (bytes: Uint8Array) => toBase64Url(deflateSync(bytes, { level: 9 }));

function unpack(text: string): Uint8Array {
  try {
    if (text === "" || text.length > MAX_LENGTH) throw new RangeError(`${text.length} characters`);
    return inflateSync(fromBase64(text));
  } catch (cause) {
    throw new Error("This link is damaged. Was it cut short when it was copied?", { cause });
  }
}

export const isLink = (fragment: string) => fragment.startsWith("v=");

export function writeLink(model: Model, settings: Settings): string {
  if (model.bytes.length <= MAX_MODEL_BYTES) {
    // The model comes last, so that a link that was cut short fails instead of losing a setting.
    const fragment = new URLSearchParams([
      ["v", "1"],
      ["name", model.name],
      ["engine", settings.engine],
      ["timeout", String(settings.timeoutSeconds)],
      ["shortest", settings.shortest ? "1" : "0"],
      ...model.maps.map((map) => ["map", pack(strToU8(map))]),
      ["model", pack(model.bytes)],
    ]).toString();
    if (fragment.length <= MAX_LENGTH) return fragment;
  }
  throw new Error("This model is too large for a link. Share the file instead.");
}

export function readLink(fragment: string): { model: Model; settings: Settings } {
  const fields = new URLSearchParams(fragment);
  const version = fields.get("v");
  if (version !== "1") throw new Error(`This link has version ${version} and needs a newer kstep.`);
  const bytes = unpack(fields.get("model") ?? "");
  const engine = ENGINES.find((name) => name === fields.get("engine"));
  if (!engine) throw new Error(`This link names an unknown engine, “${fields.get("engine")}”.`);
  const timeoutSeconds = Number(fields.get("timeout"));
  if (!(timeoutSeconds > 0)) throw new Error("This link's time limit is not a positive number.");
  return {
    model: {
      name: fields.get("name") ?? "model",
      bytes,
      maps: fields.getAll("map").map((map) => strFromU8(unpack(map))),
    },
    settings: { engine, timeoutSeconds, shortest: fields.get("shortest") === "1" },
  };
}
