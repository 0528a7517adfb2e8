/** The commands are never bundled again, and start sooner by reading the file beside them. */
import { readFileSync } from "node:fs";
import { compileLazily } from "./lazy-compile.js";

export function compileBuiltIn(): Promise<WebAssembly.Module> {
  return Promise.resolve(compileLazily(readFileSync(new URL("kstep.wasm", import.meta.url))));
}
