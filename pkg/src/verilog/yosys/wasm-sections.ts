/** The layout of a module in WebAssembly's binary format. */

const [HEADER_BYTES, CUSTOM_SECTION] = [8, 0];

export interface Section {
  id: number;
  start: number;
  content: number;
  end: number;
}

/** An unsigned number, and where it ends. */
export function numberAt(bytes: Uint8Array, at: number): [value: number, end: number] {
  let [value, scale, byte] = [0, 1, 128];
  for (; byte >= 128; scale *= 128) value += ((byte = bytes[at++] ?? 0) & 127) * scale;
  return [value, at];
}

/** Up to the first custom section. A linker puts those last, and a module runs without them. */
export function* sectionsOf(module: Uint8Array): Generator<Section> {
  for (let start = HEADER_BYTES; ;) {
    const id = module[start] ?? CUSTOM_SECTION;
    if (id === CUSTOM_SECTION) return;
    const [size, content] = numberAt(module, start + 1);
    yield { id, start, content, end: content + size };
    start = content + size;
  }
}
