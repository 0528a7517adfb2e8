/** Turns wasm-bindgen's glue, which can serve one instance only, into a function that makes copies. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { wasmFolder } from "./config.js";

export async function glueFactory() {
  const glue = readFileSync(join(wasmFolder, "kstep.js"), "utf8");
  const initialPages = /new WebAssembly\.Memory\(\{\s*initial:\s*(\d+)/.exec(glue)?.[1];
  if (!initialPages) throw new Error("The wasm must import its memory. See wasm-pack.toml.");
  const { outputFiles } = await build({
    stdin: {
      contents: `
        import { initSync, Model, Run, tuningTable } from "./kstep.js";
        glue = { initSync, Model, Run, tuningTable };`,
      resolveDir: wasmFolder,
    },
    bundle: true,
    format: "esm",
    write: false,
    // An instance is dropped whole. A finalizer would call into it later, even after a trap.
    define: { FinalizationRegistry: "undefined" },
  });
  // The parameter hides the global console, so that a panic's message comes to us.
  return `
    export const initialPages = ${initialPages};
    export function createGlue(console) {
      let glue;
      ${outputFiles.map(({ text }) => text).join("")}
      return glue;
    }`;
}
