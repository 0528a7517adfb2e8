/** The commands are never bundled again, and start sooner by reading the file beside them. */
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";

/**
 * A command has its process to itself, so it can tune V8. A function is validated only once it is
 * called, and optimised only once it is really hot: the long ones of the engines would otherwise
 * keep the optimiser from the solver's loops.
 */
const WHILE_COMPILING = "--wasm-lazy-validation --wasm-tiering-budget=60000000";
/** The defaults of Node 20. Under other flags, a thread takes twice as long to start. */
const AFTERWARDS = "--no-wasm-lazy-validation --wasm-tiering-budget=1800000";

export function compileBuiltIn(): Promise<WebAssembly.Module> {
  const bytes = readFileSync(new URL("kstep.wasm", import.meta.url));
  setFlagsFromString(WHILE_COMPILING);
  const module = new WebAssembly.Module(bytes);
  setFlagsFromString(AFTERWARDS);
  return Promise.resolve(module);
}
