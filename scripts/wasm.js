/** Rust to optimised wasm and its glue. */
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { config, wasmFile, wasmFolder } from "./config.js";
import { root, run, targetFolder } from "./programs.js";

export function buildWasm() {
  // Panic messages name source files, and should not tell where the package was built.
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  const rustflags = [...config.build.rustflags, `--remap-path-prefix=${cargoHome}=cargo`];
  const output = ["--target", config.build.target, "--out-dir", wasmFolder, "--out-name", "kstep"];
  const onlyCompile = ["--mode", "no-install", "--no-opt", "--no-pack", "--no-typescript"];
  const build = ["build", join(root, "wasm"), "--release", ...output, ...onlyCompile];
  run("wasm-pack", ["--log-level", "error", ...build], {
    env: { ...process.env, CARGO_ENCODED_RUSTFLAGS: rustflags.join("\x1f") },
  });
  // It would hide the folder from `npm pack`.
  rmSync(join(wasmFolder, ".gitignore"), { force: true });
  optimize();
}

/** wasm-opt is slow, so its last output is kept for as long as its input stays the same. */
function optimize() {
  const { flags } = config["wasm-opt"];
  const hash = createHash("sha256")
    .update(readFileSync(wasmFile))
    .update(flags.join())
    .digest("hex");
  const folder = join(targetFolder, "wasm-opt");
  const optimized = join(folder, `${hash}.wasm`);
  if (!existsSync(optimized)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const program = fileURLToPath(import.meta.resolve("binaryen/bin/wasm-opt"));
    const partial = join(folder, "partial.wasm");
    run(process.execPath, [program, ...flags, wasmFile, "-o", partial]);
    renameSync(partial, optimized);
  }
  copyFileSync(optimized, wasmFile);
}
