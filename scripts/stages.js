/** The build, in order: wasm, package, types, page. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundlePackage, dist } from "./bundle.js";
import { wasmFile, wasmFolder } from "./config.js";
import { crateNotices, NOTICES_NAME, pageNotices } from "./notices.js";
import { root, runTool, SetupError } from "./programs.js";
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
  const notices = `${readFileSync(wasmNotices, "utf8")}\n${"=".repeat(80)}\n${pageNotices()}`;
  writeFileSync(join(dist, NOTICES_NAME), notices);
  if (types) runTool("typescript/bin/tsc", ["--project", "pkg"]);

  if (page) {
    const { buildPage } = await import("../www/build.js");
    await buildPage();
    writeFileSync(join(root, "www", "dist", NOTICES_NAME), notices);
  }
}
