/** The editor example's Yosys and script, for tests and benchmarks that start from Verilog. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { attempt, cache, root } from "./programs.js";

const example = join(root, "examples", "editor");
const { dependencies } = JSON.parse(readFileSync(join(example, "package.json"), "utf8"));
const version = dependencies["@yowasp/yosys"];

/** Installs `@yowasp/yosys` outside the checkout, and says whether that worked. */
function install(/** @type {string} */ folder) {
  mkdirSync(cache, { recursive: true });
  // Test files run side by side, so the folder must appear whole or not at all.
  const staging = mkdtempSync(`${folder}-`);
  try {
    const args = ["install", "--no-audit", "--no-fund", "--prefix", staging];
    if (attempt("npm", [...args, `@yowasp/yosys@${version}`])) renameSync(staging, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return existsSync(folder);
}

/** Gives a function from Verilog to AIGER, or nothing where Yosys cannot be installed. */
export async function loadSynthesizer() {
  const folder = join(cache, `yowasp-yosys-${version}`);
  if (!existsSync(folder) && !install(folder)) return undefined;
  const entry = createRequire(join(folder, "package.json")).resolve("@yowasp/yosys");
  const { runYosys } = await import(pathToFileURL(entry).href);

  const script = readFileSync(join(example, "src", "design.ys"), "utf8");

  /**
   * @param {string} source
   * @returns {Promise<Record<"model" | "aim" | "ywa", Uint8Array>>}
   */
  return async (source) => {
    const sources = { "design.sv": source, "design.ys": script };
    const files = await runYosys(["-q", "-q", "design.ys"], sources, { decodeASCII: false });
    return { model: files["design.aig"], aim: files["design.aim"], ywa: files["design.ywa"] };
  };
}
