/** The install from a git URL, by the README's command. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/programs.js";
import { assertUsable, emptyProject, npm } from "./install.js";
import { temporaryFolder } from "./support.js";

/** Holds the files as they are now: they may not be committed, or come from an archive. */
function commitCheckout(repository) {
  const git = (...args) =>
    execFileSync("git", ["--git-dir", repository, ...args], { cwd: root, stdio: "pipe" });
  const settings = ["user.name=kstep", "user.email=kstep@localhost", "commit.gpgsign=false"];
  git("init", "--bare");
  git("--work-tree", root, "add", "--all");
  git("--work-tree", root, ...settings.flatMap((one) => ["-c", one]), "commit", "-m", "Checkout");
}

test("an install from a git URL builds the package", (context) => {
  const repository = temporaryFolder(context);
  commitCheckout(repository);
  const cwd = emptyProject();
  context.after(() => rmSync(cwd, { recursive: true }));
  const readme = readFileSync(join(root, "README.md"), "utf8");
  const [, flag] = /npm install (--allow-git=\w+) /.exec(readme) ?? [];
  assert.ok(flag, "the README gives the command");
  npm(cwd, "install", "--no-audit", flag, `git+${pathToFileURL(repository)}`);
  assertUsable(cwd);
});
