/** The build, in order: wasm, package, types, notices, page. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { bundlePackage } from "./bundle.js";
import { wasmFile } from "./config.js";
import { root, run, SetupError } from "./programs.js";
import { ensureToolchain } from "./toolchain.js";
import { buildWasm } from "./wasm.js";

export async function build({ wasm = true, types = true, page = true } = {}) {
  if (wasm) {
    ensureToolchain();
    buildWasm();
  } else if (!existsSync(wasmFile)) {
    throw new SetupError("There is no wasm yet. Build once without --no-wasm.");
  }
  await bundlePackage();
  if (types) runTool("typescript/bin/tsc", ["--project", "pkg/tsconfig.json"]);
  if (page) {
    const { buildPage } = await import("../www/build.js");
    await buildPage();
  }
}

/**
 * Runs a package's command without a shell, which Windows would need for `node_modules/.bin`.
 * @param {string} script
 * @param {string[]} args
 */
export function runTool(script, args) {
  run(process.execPath, [join(root, "node_modules", script), ...args]);
}
