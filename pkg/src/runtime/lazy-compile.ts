/** A command has its process to itself, so it can tune V8. */
import { setFlagsFromString } from "node:v8";

/**
 * Node 20 optimises a function so soon that the long ones of the engines keep the optimiser from
 * the solver's loops. Later versions wait long enough.
 */
const budget = (bytes: number) =>
  process.versions.node.startsWith("20.") ? ` --wasm-tiering-budget=${bytes}` : "";
/** A function is validated only once it is called. */
const WHILE_COMPILING = `--wasm-lazy-validation${budget(60_000_000)}`;
/** These are the defaults. Under other flags, a thread takes twice as long to start. */
const AFTERWARDS = `--no-wasm-lazy-validation${budget(1_800_000)}`;

export function compileLazily(bytes: BufferSource): WebAssembly.Module {
  setFlagsFromString(WHILE_COMPILING);
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    setFlagsFromString(AFTERWARDS);
  }
}
