/** In the worker: Yosys fetches its wasm, and the page's policy allows no request at all. */
import { fromBase64 } from "@exodus/bytes/base64.js";

const files = new Map<string, string>();

/** `packed` is gzip in base64. */
export function inline(name: string, packed: string): URL {
  files.set(name, packed);
  return new URL(`inline:${name}`);
}

/** Stands in for `fetch`. */
export function fetchInline({ pathname }: URL): Promise<Response> {
  const packed = new Response(fromBase64(files.get(pathname) ?? ""));
  const body = packed.body?.pipeThrough(new DecompressionStream("gzip"));
  return Promise.resolve(new Response(body, { headers: { "content-type": "application/wasm" } }));
}
