/** What every script does first. It imports no package, since there may be none yet. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FOR_DEVELOPMENT, nodeOfVersion, OLDEST_FOR_DEVELOPMENT } from "./node.js";
import { prependToPath, root, run, SetupError } from "./programs.js";

/**
 * Gets a newer Node and the npm packages if they are missing, then runs a script's work.
 * @param {() => Promise<void>} work It must import its modules dynamically.
 * @param {{ onAnyNode?: boolean }} [options] Building the package needs no newer Node.
 */
export async function withSetup(work, { onAnyNode = false } = {}) {
  try {
    const { compare } = new Intl.Collator("en", { numeric: true });
    if (!onAnyNode && compare(process.versions.node, OLDEST_FOR_DEVELOPMENT) < 0) {
      runAgainWith(nodeOfVersion(FOR_DEVELOPMENT));
      return;
    }
    if (!hasPackages()) {
      // Without scripts, or `prepare` would build everything before the caller does.
      const args = ["ci", "--ignore-scripts", "--include=dev", "--global=false", "--dry-run=false"];
      run("npm", args, { shell: process.platform === "win32" });
    }
    await work();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}

/** @param {string} node */
function runAgainWith(node) {
  prependToPath(dirname(node));
  process.exitCode = spawnSync(node, process.argv.slice(1), { stdio: "inherit" }).status ?? 1;
}

/** Whether each development dependency is there, in the version that the lockfile names. */
function hasPackages() {
  const { packages } = readJson("package-lock.json");
  return Object.keys(readJson("package.json").devDependencies).every((name) => {
    const folder = `node_modules/${name}`;
    const manifest = `${folder}/package.json`;
    return (
      existsSync(join(root, manifest)) && readJson(manifest).version === packages[folder]?.version
    );
  });
}

/** @param {string} path */
function readJson(path) {
  return JSON.parse(readFileSync(join(root, path), "utf8"));
}
