import { KstepError } from "./error.js";
import { messageOf } from "./message.js";
import type { ModelSource } from "./options.js";
import { MEGABYTE } from "./worker/protocol.js";

/** The core's limit for a model once unpacked. Keeping it here too saves copying what it refuses. */
const MAX_MEGABYTES = 256;

export function requireSize(bytes: number): void {
  if (bytes <= MAX_MEGABYTES * MEGABYTE) return;
  throw new KstepError("too-large", `The file is larger than the limit of ${MAX_MEGABYTES} MB.`);
}

/** Unlike `instanceof`, this also recognises a value from another frame or realm. */
export function isTagged(value: unknown, tag: string): value is object {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function isBytes(value: unknown): value is ArrayBufferView | ArrayBuffer {
  return ArrayBuffer.isView(value) || isTagged(value, "ArrayBuffer");
}

/**
 * Copies the content now, so that the caller may reuse its buffer at once. A blob cannot change,
 * and is read only when the call has its turn.
 */
export function snapshot(source: ModelSource, subject: string): () => Promise<Uint8Array> {
  if (isTagged(source, "Blob") || isTagged(source, "File")) {
    requireSize((source as Blob).size);
    return () => readBlob(source as Blob, subject);
  }
  const bytes = copy(source, subject);
  return () => Promise.resolve(bytes);
}

export function snapshotModel(model: ModelSource): () => Promise<Uint8Array> {
  if (typeof model === "string" && /^[^\n]{1,1000}\.(aag|aig|btor2?|gz|xz)$/i.test(model)) {
    const message = `A string must hold the model itself, but "${model}" is a file's name. Pass its content.`;
    throw new KstepError("not-aiger", message);
  }
  return snapshot(model, "model");
}

function copy(source: unknown, subject: string): Uint8Array {
  if (typeof source === "string") return new TextEncoder().encode(source);
  if (!isBytes(source)) {
    const message = `The ${subject} must be a Uint8Array, an ArrayBuffer, a Blob or a string.`;
    throw new KstepError("bad-option", message);
  }
  requireSize(source.byteLength);
  // A buffer that was transferred away has no length, and cannot even be viewed.
  if (source.byteLength === 0) return new Uint8Array();
  return ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice()
    : new Uint8Array(source).slice();
}

async function readBlob(blob: Blob, subject: string): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    const message = `The ${subject} could not be read: ${messageOf(cause)}`;
    throw new KstepError("bad-option", message, { cause });
  }
}
