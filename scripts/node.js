/** Gets another version of Node. It imports no package, since there may be none yet. */
import { existsSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt, cache, installFromConda, outputOf, SetupError } from "./programs.js";

/** Yosys, and some of the tools, need this much. */
export const OLDEST_FOR_DEVELOPMENT = "22.18";
export const FOR_DEVELOPMENT = 24;

const isWindows = process.platform === "win32";
const program = isWindows ? "node.exe" : "node";

/**
 * The path of a Node of this major version: one on the PATH, or else one in the cache.
 * @param {number} major
 */
export function nodeOfVersion(major) {
  const folder = join(cache, `node-${major}`);
  const own = [join(folder, "bin"), folder, join(folder, "node_modules", "node", "bin")];
  const find = () =>
    [...(process.env.PATH ?? "").split(delimiter), ...own]
      .map((each) => join(each, program))
      .find((path) => existsSync(path) && outputOf(path, ["--version"])?.startsWith(`v${major}.`));
  const installFromNpm = () => {
    console.error(`Installing Node ${major} in ${folder}, from npm.`);
    rmSync(folder, { recursive: true, force: true });
    const args = ["install", "--prefix", folder, "--ignore-scripts=false", `node@${major}`];
    return attempt("npm", args, { shell: isWindows });
  };
  let found = find();
  if (!found && installFromConda(`Node ${major}`, folder, [`nodejs=${major}`])) found = find();
  if (!found && installFromNpm()) found = find();
  if (found) return found;
  throw new SetupError(`Install Node ${major} (https://nodejs.org), or micromamba.`);
}
