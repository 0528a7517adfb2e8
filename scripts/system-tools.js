/** Gets the programs that the tests drive. Only Chromium is required. */
import { join } from "node:path";
import { findChromium, findFirefox } from "./browser.js";
import {
  attempt,
  cache,
  findProgram,
  installFromConda,
  outputOf,
  prependToPath,
  root,
  SetupError,
} from "./programs.js";

const DOWNLOAD_LIMIT_MS = 300_000;

let listsUpdated = false;

export function ensureTestTools() {
  if (!findChromium()) {
    const playwright = join(root, "node_modules", "playwright-core", "cli.js");
    const install = [playwright, "install", "--no-shell", "chromium"];
    if (attempt(process.execPath, install, { timeout: DOWNLOAD_LIMIT_MS })) {
      if (canInstall()) attempt(process.execPath, [playwright, "install-deps", "chromium"]);
    } else {
      installPackage("chromium");
    }
    if (!findChromium()) throw new SetupError("Install Chromium, or set CHROMIUM to its path.");
  }
  if (!findFirefox()) installPackage("firefox-esr");
  if (!findProgram("xmllint")) installPackage("libxml2-utils");
  if (!findProgram("vcd2fst")) installPackage("gtkwave");
  if (!findProgram("z3")) installPackage("z3");
  ensureIcarus();
}

/** Versions before 13, as Debian's, get several signed expressions wrong. */
export function ensureIcarus() {
  const environment = join(cache, "iverilog");
  prependToPath(join(environment, "bin"));
  if (Number(/version (\d+)/.exec(outputOf("iverilog", ["-V"]) ?? "")?.[1]) >= 13) return true;
  return installFromConda("Icarus Verilog", environment, ["iverilog=13"]);
}

const isRoot = process.getuid?.() === 0;

/** With apt, and only where that needs no password. */
function canInstall() {
  if (!findProgram("apt-get")) return false;
  return isRoot || attempt("sudo", ["--non-interactive", "true"], { stdio: "ignore" });
}

/** @param {string} name */
function installPackage(name) {
  if (!canInstall()) return;
  console.error(`Installing ${name} with apt.`);
  if (!listsUpdated) apt("update");
  listsUpdated = true;
  apt("install", "--yes", "--no-install-recommends", name);
}

/** @param {string[]} args */
function apt(...args) {
  const command = ["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
  if (isRoot) attempt("env", command);
  else attempt("sudo", ["--non-interactive", "env", ...command]);
}
