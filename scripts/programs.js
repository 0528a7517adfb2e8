/** Finding and running other programs. */
import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Where Cargo builds. The other tools keep their caches there too. */
export const targetFolder = process.env.CARGO_TARGET_DIR ?? join(root, "target");

/** Tools live outside the checkout, so that every clone and every git install shares them. */
export const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "kstep");

/** A failure that its message explains in full, so no stack trace is printed. */
export class SetupError extends Error {}

/**
 * The path of the first of these programs that is on the PATH.
 * @param {string[]} names
 */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const suffix = process.platform === "win32" ? ".exe" : "";
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name + suffix)))
    .find((path) => existsSync(path));
}

/** @param {string} folder */
export function prependToPath(folder) {
  process.env.PATH = folder + delimiter + (process.env.PATH ?? "");
}

/**
 * Runs a program at the project's root and says whether it succeeded. All that it prints goes to
 * standard error, since `npm pack --json` passes on what `prepare` prints.
 * @param {string} program
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function attempt(program, args, options) {
  return spawnSync(program, args, { cwd: root, stdio: ["ignore", 2, 2], ...options }).status === 0;
}

/** @type {(...call: Parameters<typeof attempt>) => void} */
export function run(program, args, options) {
  if (!attempt(program, args, options))
    throw new SetupError(`${program} ${args.join(" ")} failed.`);
}

/**
 * What a program prints, or nothing if it is missing or fails.
 * @param {string} program
 * @param {string[]} args
 */
export function outputOf(program, args) {
  const { status, stdout } = spawnSync(program, args, {
    cwd: root,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Runs a package's command without the shell that Windows would need for `node_modules/.bin`.
 * @param {string} script
 * @param {string[]} args
 */
export function runTool(script, args) {
  run(process.execPath, [join("node_modules", script), ...args]);
}

/**
 * Makes an environment of conda-forge's packages. Gives false if that fails, or micromamba is missing.
 * @param {string} title What to call them.
 * @param {string} environment
 * @param {string[]} packages
 */
export function installFromConda(title, environment, packages) {
  if (!findProgram("micromamba")) return false;
  console.error(`Installing ${title} in ${environment}.`);
  // What an interrupted installation left behind would stop this one.
  rmSync(environment, { recursive: true, force: true });
  const flags = ["--yes", "--quiet", "-p", environment, "-c", "conda-forge"];
  return attempt("micromamba", ["create", ...flags, ...packages]);
}
