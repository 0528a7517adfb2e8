/** In the worker: Yosys fetches its wasm, and the page's policy allows no request at all. */
import { fromBase64 } from "@exodus/bytes/base64.js";

/** By name, each as gzip in base64. `build.js` defines it. */
declare const YOSYS_FILES: Record<string, string | undefined>;

/** Stands in for `fetch`. A file that the page leaves out is empty. */
export function fetchInline({ pathname }: URL): Promise<Response> {
  const packed = YOSYS_FILES[pathname.slice(1)];
  if (packed === undefined) return Promise.resolve(new Response(new Uint8Array()));
  const body = new Response(fromBase64(packed)).body?.pipeThrough(new DecompressionStream("gzip"));
  return Promise.resolve(new Response(body, { headers: { "content-type": "application/wasm" } }));
}
