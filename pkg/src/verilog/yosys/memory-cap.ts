/**
 * Yosys's module defines its own memory, which may grow to 4 GB, and its loader takes no limit. So
 * the module is made to import its memory as it is compiled, and each run is given one with a cap.
 */
import { compile } from "kstep:yosys-port";
import { numberAt, sectionsOf } from "./wasm-sections.js";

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
      const module = await compile(bytes);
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

/**
 * Moves a module's memory from its own section to the end of its imports, as `k.m`. That is done in
 * place, and takes the room of the custom sections.
 */
function importMemory(module: Uint8Array<ArrayBuffer>): {
  bytes: Uint8Array<ArrayBuffer>;
  pages?: number;
} {
  const sections = [...sectionsOf(module)];
  const [imports, own] = [IMPORT_SECTION, MEMORY_SECTION].map((wanted) =>
    sections.find(({ id }) => id === wanted),
  );
  const end = sections.at(-1)?.end ?? module.length;
  if (imports === undefined || own === undefined) return { bytes: module.subarray(0, end) };

  const padded = (value: number) =>
    [0, 7, 14, 21, 28].map((shift) => ((value >>> shift) & 127) | (shift < 28 ? 128 : 0));
  const name = (text: string) => [text.length, ...new TextEncoder().encode(text)];
  // The section holds a count of one, the kind of its limits, and the first of those.
  const [pages] = numberAt(module, own.content + 2);
  const [count, first] = numberAt(module, imports.content);
  const entry = [...name("k"), ...name("m"), MEMORY_IMPORT, 0, ...padded(pages)];
  const content = [...padded(count + 1), ...module.subarray(first, imports.end), ...entry];
  const head = [IMPORT_SECTION, ...padded(content.length), ...content];
  const growth = head.length - (imports.end - imports.start);
  const shift = growth - (own.end - own.start);
  module.copyWithin(own.end + shift, own.end, end);
  module.copyWithin(imports.end + growth, imports.end, own.start);
  module.set(head, imports.start);
  return { bytes: module.subarray(0, end + shift), pages };
}
