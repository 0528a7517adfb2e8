/** The settings in wasm-pack.toml and package.json. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { root } from "./programs.js";

/**
 * @typedef {object} Config
 * @property {{ target: string, "out-dir": string, rustflags: string[] }} build
 * @property {{ flags: string[] }} wasm-opt
 * @property {{ rust: string, "wasm-bindgen": string }} tools
 */

export const config = /** @type {Config} */ (
  /** @type {unknown} */ (parse(readFileSync(join(root, "wasm-pack.toml"), "utf8")))
);

/** @type {{ version: string }} */
export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

export const wasmFolder = join(root, config.build["out-dir"]);
export const wasmFile = join(wasmFolder, "kstep_bg.wasm");
