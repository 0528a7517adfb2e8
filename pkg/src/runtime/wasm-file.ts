/** The commands are never bundled again, and start sooner by reading the file beside them. */
import { readFileSync } from "node:fs";

export function builtInWasm(): Promise<Uint8Array<ArrayBuffer>> {
  return Promise.resolve(readFileSync(new URL("kstep.wasm", import.meta.url)));
}
