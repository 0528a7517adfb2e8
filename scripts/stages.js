/** The build, in order: wasm, package, types, page. */
import { copyFileSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundlePackage, dist } from "./bundle.js";
import { wasmFile, wasmFolder } from "./config.js";
import { crateNotices, NOTICES_NAME } from "./notices.js";
import { runTool, SetupError } from "./programs.js";
import { ensureToolchain } from "./toolchain.js";
import { buildWasm } from "./wasm.js";

export async function build({ wasm = true, types = true, page = true } = {}) {
  // Kept beside the wasm, so that the later stages need no Rust.
  const wasmNotices = join(wasmFolder, NOTICES_NAME);
  if (wasm) {
    ensureToolchain();
    buildWasm();
    writeFileSync(wasmNotices, crateNotices());
  } else if (!existsSync(wasmFile) || !existsSync(wasmNotices)) {
    throw new SetupError("There is no wasm yet. Build once without --no-wasm.");
  }

  await bundlePackage();
  copyFileSync(wasmNotices, join(dist, NOTICES_NAME));
  if (types) runTool("typescript/bin/tsc", ["--project", "pkg"]);

  if (page) {
    const { buildPage } = await import("../www/build.js");
    await buildPage();
    const { buildVerilogPage } = await import("../www/verilog/build.js");
    await buildVerilogPage();
  }
}
