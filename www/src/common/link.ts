/** A model in a URL's fragment, which a browser never sends to a server. */
import { fromBase64any, toBase64url } from "@exodus/bytes/base64.js";
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { messageOf } from "./format.js";
import { stemOf, type Model } from "./model.js";

/** Chat and mail programs cut longer ones. */
export const MAX_LENGTH = 32_000;
/** Spares the attempt to pack what cannot fit. */
export const MAX_UNPACKED_BYTES = 1_000_000;
/** The settings of a link are never longer. */
const SETTINGS_LENGTH = 80;

export const pack = (bytes: Uint8Array) => toBase64url(deflateSync(bytes, { level: 9 }));

export function unpack(text: string): Uint8Array {
  try {
    if (text === "" || text.length > MAX_LENGTH) throw new RangeError(`${text.length} characters`);
    return inflateSync(fromBase64any(text));
  } catch (cause) {
    throw new Error("This link is damaged. Was it cut short when it was copied?", { cause });
  }
}

/** The model comes last, so that a link that was cut short fails instead of losing a setting. */
export function writeFields(settings: Record<string, string>, model: Model): string {
  if (model.bytes.length <= MAX_UNPACKED_BYTES) {
    const fragment = new URLSearchParams([
      ...Object.entries(settings),
      ["name", model.name],
      ...model.maps.map(({ name }) => ["mapname", name]),
      ...model.maps.map(({ text }) => ["map", pack(strToU8(text))]),
      ["model", pack(model.bytes)],
    ]).toString();
    if (fragment.length <= MAX_LENGTH) return fragment;
  }
  throw new Error("This model is too large for a link. Share the file instead.");
}

/** Why no link can hold the model, if none can. */
export function objectionToLink(model: Model): string | undefined {
  try {
    writeFields({ settings: "x".repeat(SETTINGS_LENGTH) }, model);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

export function readFields(fragment: string, versions = ["1"]): URLSearchParams {
  const fields = new URLSearchParams(fragment);
  const version = fields.get("v");
  if (!version) throw new Error("This link is damaged: it has no version.");
  if (!versions.includes(version))
    throw new Error(`This link has version ${version} and needs a newer kstep.`);
  return fields;
}

export function modelIn(fields: URLSearchParams): Model {
  const name = fields.get("name") ?? "model";
  const names = fields.getAll("mapname");
  const maps = fields.getAll("map").map((packed, index) => {
    const text = strFromU8(unpack(packed));
    const extension = text.trimStart().startsWith("{") ? "ywa" : "aim";
    return { name: names[index] ?? `${stemOf({ name })}.${extension}`, text };
  });
  return { name, bytes: unpack(fields.get("model") ?? ""), maps };
}
