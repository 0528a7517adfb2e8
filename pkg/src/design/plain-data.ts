/** Tests for data that comes from files and storage, whose types promise nothing. */

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

export function isListOf<T>(value: unknown, isItem: (item: unknown) => item is T): value is T[] {
  return isList(value) && value.every(isItem);
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

export function isText(value: unknown): value is string {
  return typeof value === "string";
}

/** The text of a string or of UTF-8 bytes, and nothing for any other value. */
export function asText(value: unknown): string | undefined {
  if (isText(value)) return value;
  // Unlike `instanceof`, the tag also recognises a buffer from another realm.
  const isBuffer = Object.prototype.toString.call(value) === "[object ArrayBuffer]";
  if (isBuffer || ArrayBuffer.isView(value)) return new TextDecoder().decode(value as ArrayBuffer);
  return undefined;
}
