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

/** Gives nothing where Yosys cannot be installed. */
export async function loadYosys() {
  const folder = join(cache, `yowasp-yosys-${version}`);
  if (!existsSync(folder) && !install(folder)) return undefined;
  const entry = createRequire(join(folder, "package.json")).resolve("@yowasp/yosys");
  const { runYosys } = await import(pathToFileURL(entry).href);

  /**
   * @param {string} script
   * @param {Record<string, string>} files
   * @returns {Promise<{ files: Record<string, Uint8Array>, log: string }>}
   */
  async function run(script, files) {
    let log = "";
    const collect = (/** @type {Uint8Array | null} */ bytes) => {
      if (bytes) log += Buffer.from(bytes).toString();
    };
    const options = { stdout: collect, stderr: collect, decodeASCII: false };
    try {
      return { files: await runYosys(["run.ys"], { ...files, "run.ys": script }, options), log };
    } catch (cause) {
      throw new Error(`Yosys failed:\n${log.slice(-1000)}`, { cause });
    }
  }

  /**
   * @param {string} source
   * @param {(script: string) => string} [adjust] Changes the script.
   */
  async function synthesize(source, adjust = (script) => script) {
    const script = readFileSync(join(example, "src", "design.ys"), "utf8");
    const { files } = await run(adjust(script), { "design.sv": source });
    return { model: files["design.aig"], aim: files["design.aim"], ywa: files["design.ywa"] };
  }

  return { run, synthesize };
}
