/** The library carries its wasm inside its JavaScript, so that no bundler needs configuring. */
import { packedWasm } from "kstep:packed-wasm";
import { platform } from "kstep:platform";

export function builtInWasm(): Promise<Uint8Array<ArrayBuffer>> {
  return platform.unpack(packedWasm);
}
