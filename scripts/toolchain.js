/** Gets Rust for wasm32, wasm-pack and wasm-bindgen, and puts them on this process's PATH. */
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { config } from "./config.js";
import {
  attempt,
  cache,
  findProgram,
  installFromConda,
  outputOf,
  prependToPath,
  run,
  SetupError,
} from "./programs.js";

export const WASM_TARGET = "wasm32-unknown-unknown";

const RUSTUP_LIMIT_MS = 300_000;

export function ensureToolchain() {
  ensureRust();
  ensureTool("wasm-pack", undefined, ["wasm-pack"]);
  // wasm-pack could download this one itself, but only from GitHub, which a mirror does not serve.
  const version = config.tools["wasm-bindgen"];
  ensureTool("wasm-bindgen", version, [
    "wasm-bindgen-cli",
    "--version",
    version,
    "--no-default-features",
  ]);
}

function ensureRust() {
  const environment = join(cache, `rust-${config.tools.rust}`);
  const bin = join(environment, "bin");
  if (existsSync(join(bin, "wasm-pack"))) prependToPath(bin);
  else if (!findProgram("cargo")) prependToPath(join(homedir(), ".cargo", "bin"));
  prependToPath(join(cache, "wasm-pack", "bin"));
  if (hasWasmTarget() && findProgram("wasm-pack")) return;

  // This way is first because it brings wasm-pack ready built, which saves minutes.
  const { rust } = config.tools;
  const packages = [`rust=${rust}`, `rust-std-${WASM_TARGET}=${rust}`, "wasm-pack"];
  if (installFromConda(`Rust ${rust}`, environment, packages)) prependToPath(bin);
  if (!hasWasmTarget() && findProgram("rustup")) {
    attempt("rustup", ["target", "add", WASM_TARGET], { timeout: RUSTUP_LIMIT_MS });
  }
  if (!hasWasmTarget()) {
    throw new SetupError(
      `Install Rust with the ${WASM_TARGET} target (https://rustup.rs), or micromamba.`,
    );
  }
}

function hasWasmTarget() {
  const libraries = outputOf("rustc", ["--print", "target-libdir", "--target", WASM_TARGET]);
  return libraries !== undefined && existsSync(libraries);
}

/**
 * @param {string} program
 * @param {string | undefined} version Any will do if none is given.
 * @param {string[]} crate What `cargo install` needs to know.
 */
function ensureTool(program, version, crate) {
  const folder = join(cache, version ? `${program}-${version}` : program);
  prependToPath(join(folder, "bin"));
  const found = outputOf(program, ["--version"]);
  if (found !== undefined && (!version || found.split(" ").includes(version))) return;
  console.error(`Installing ${program} in ${folder}. This takes a few minutes, once.`);
  // A debug build is ready much sooner, and quick enough for one small module.
  run("cargo", ["install", ...crate, "--debug", "--bin", program, "--root", folder]);
}

/** rustup's minimal profile leaves out the linters. */
export function ensureLinters() {
  if (outputOf("cargo", ["fmt", "--version"]) && outputOf("cargo", ["clippy", "--version"])) return;
  if (attempt("rustup", ["component", "add", "rustfmt", "clippy"])) return;
  throw new SetupError("Install rustfmt and clippy for your Rust toolchain.");
}
