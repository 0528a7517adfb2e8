/** The library carries its wasm inside its JavaScript, so that no bundler needs configuring. */
import { packedWasm } from "kstep:packed-wasm";
import { platform } from "kstep:platform";

export async function compileBuiltIn(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await platform.unpack(packedWasm));
}
