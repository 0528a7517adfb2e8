/**
 * Yosys's module defines its own memory, which may grow to 4 GB, and its loader takes no limit. So
 * the module is made to import its memory as it is compiled, and each run is given one with a cap.
 */

const PAGES_PER_MB = 16;
const MAX_PAGES = 65536;
const [IMPORT_SECTION, MEMORY_SECTION, MEMORY_IMPORT] = [2, 5, 2];

let capMb: number | undefined;

/** The cap is on what Yosys allocates beside its own tables. */
export function setMemoryCap(megabytes: number | undefined): void {
  capMb = megabytes;
}

/** Must come before Yosys is loaded. It affects only this worker. */
export function interceptMemory(): void {
  const { instantiate } = WebAssembly;
  const initialPages = new WeakMap<object, number>();
  Object.assign(WebAssembly, {
    async compileStreaming(response: Response) {
      const { bytes, pages } = importMemory(new Uint8Array(await response.arrayBuffer()));
      const module = await WebAssembly.compile(bytes);
      if (pages !== undefined) initialPages.set(module, pages);
      return module;
    },
    instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports) {
      const pages = initialPages.get(module);
      if (pages === undefined) return instantiate(module, imports);
      const maximum = Math.min(MAX_PAGES, Math.ceil(pages + (capMb ?? Infinity) * PAGES_PER_MB));
      const own = new WebAssembly.Memory({ initial: pages, maximum });
      return instantiate(module, { ...imports, k: { m: own } });
    },
  });
}

/** Moves a module's memory from its own section to the end of its imports, as `k.m`. */
function importMemory(module: Uint8Array<ArrayBuffer>): {
  bytes: Uint8Array<ArrayBuffer>;
  pages?: number;
} {
  let at = 8;
  const number = () => {
    let [value, scale, byte] = [0, 1, 128];
    for (; byte >= 128; scale *= 128) value += ((byte = module[at++] ?? 0) & 127) * scale;
    return value;
  };
  const padded = (value: number) =>
    [0, 7, 14, 21, 28].map((shift) => ((value >>> shift) & 127) | (shift < 28 ? 128 : 0));
  const sections = new Map<number | undefined, { start: number; content: number; end: number }>();
  while (at < module.length) {
    const [start, id, size] = [at, module[at++], number()];
    sections.set(id, { start, content: at, end: (at += size) });
  }
  const [imports, own] = [sections.get(IMPORT_SECTION), sections.get(MEMORY_SECTION)];
  if (imports === undefined || own === undefined) return { bytes: module };

  // The section holds a count of one, the kind of its limits, and the first of those.
  at = own.content + 2;
  const pages = number();
  at = imports.content;
  const count = number();
  const entry = [
    1,
    ...new TextEncoder().encode("k"),
    1,
    ...new TextEncoder().encode("m"),
    MEMORY_IMPORT,
    0,
    ...padded(pages),
  ];
  const content = [...padded(count + 1), ...module.subarray(at, imports.end), ...entry];
  const parts = [
    module.subarray(0, imports.start),
    [IMPORT_SECTION, ...padded(content.length), ...content],
    module.subarray(imports.end, own.start),
    module.subarray(own.end),
  ];
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let length = 0;
  for (const part of parts) {
    bytes.set(part, length);
    length += part.length;
  }
  return { bytes, pages };
}
