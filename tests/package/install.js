/** Installs the package as a user does, in an empty folder outside the checkout. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../scripts/programs.js";
import { modelPath, PAPER, readModel, runScript } from "./support.js";

export function npm(cwd, ...args) {
  // What `npm test` exports would point this npm back at the checkout.
  const env = { ...process.env, npm_config_local_prefix: undefined, npm_config_prefix: undefined };
  const shell = process.platform === "win32";
  return execFileSync("npm", args, { cwd, env, shell, encoding: "utf8", stdio: "pipe" });
}

export function emptyProject() {
  const folder = mkdtempSync(join(tmpdir(), "kstep-app-"));
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  return folder;
}

/** Packs what is already built. */
export function installTarball() {
  const folder = emptyProject();
  npm(root, "pack", "--ignore-scripts", "--pack-destination", folder);
  const tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
  npm(folder, "install", "--offline", "--no-audit", tarball);
  return { folder, tarball };
}

export const APP = `
  import { check } from "kstep";
  check(${JSON.stringify(readModel(PAPER).toString())}).then(({ verdict }) => console.log(verdict));`;

export function assertUsable(cwd) {
  assert.equal(runScript(APP, { cwd }).stdout, "safe\n");
  assert.match(npm(cwd, "exec", "--no", "--", "kstep", modelPath(PAPER)), /^safe/m);
  assert.match(npm(cwd, "exec", "--no", "--", "kstep-sby", "--witness", modelPath(PAPER)), /^0$/m);
}
