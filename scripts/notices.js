/** The licences of what the wasm links, read from the crates themselves. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { outputOf, SetupError } from "./programs.js";
import { WASM_TARGET } from "./toolchain.js";

export const NOTICES_NAME = "THIRD-PARTY-NOTICES.txt";

/** @typedef {{ name: string, version: string, license: string, source: string, folder: string }} Component */

export function crateNotices() {
  const linked = ["--target", WASM_TARGET, "--edges", "normal,no-proc-macro", "--prefix", "none"];
  const tree = outputOf("cargo", ["tree", ...linked]);
  const metadata = outputOf("cargo", [
    "metadata",
    "--format-version=1",
    "--filter-platform",
    WASM_TARGET,
  ]);
  if (!tree || !metadata)
    throw new SetupError("cargo could not list the crates that the wasm links.");
  const names = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  /** @type {{ name: string, version: string, license: string, source: string | null, manifest_path: string }[]} */
  const packages = JSON.parse(metadata).packages;
  const crates = packages
    .filter(({ name, version, source }) => source !== null && names.has(`${name} v${version}`))
    .map(({ name, version, license, manifest_path: manifest }) => ({
      name,
      version,
      license,
      source: `https://crates.io/crates/${name}/${version}`,
      folder: dirname(manifest),
    }));
  const intro =
    "kstep's wasm links Rust's standard library (MIT OR Apache-2.0) and the crates below, all " +
    "unmodified.\nThe source code of each is at the address given.";
  return render(intro, crates);
}

/**
 * @param {string} intro
 * @param {Component[]} components
 */
function render(intro, components) {
  components.sort((left, right) => left.name.localeCompare(right.name, "en"));
  /** @type {Map<string, Set<string>>} */
  const usersByText = new Map();
  for (const { name, folder } of components) {
    for (const text of licenceTexts(folder)) {
      usersByText.set(text, (usersByText.get(text) ?? new Set()).add(name));
    }
  }
  const list = components.map(
    (each) => `  ${each.name} ${each.version} (${each.license}): ${each.source}`,
  );
  const texts = [...usersByText].map(
    ([text, users]) => `${"-".repeat(80)}\n${[...users].join(", ")}\n\n${text}`,
  );
  return `${[intro, list.join("\n"), ...texts].join("\n\n")}\n`;
}

/** @param {string} folder */
function licenceTexts(folder) {
  return readdirSync(folder)
    .filter((name) => /^(licen[cs]e|copying|notice)/i.test(name))
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())
    .map((path) => readFileSync(path, "utf8").trim());
}
