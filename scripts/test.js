/** `npm test [-- lint|rust|node|install ...]`: sets up, builds, and runs every check even if one fails. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { attempt, root, run, runTool, SetupError } from "./programs.js";
import { withSetup } from "./setup.js";

/** No test file needs nearly this long. It turns a hang into a failure. */
const TEST_FILE_LIMIT_MS = 2_400_000;

/** It builds everything again and takes 1.4 GB, so it runs alone. */
const GIT_INSTALL = join("tests", "package", "install-git.test.js");

const inCi = !["", "0", "false"].includes(process.env.CI ?? "");

const TYPE_PROJECTS = ["pkg", "www", "scripts"];

await withSetup(async () => {
  const { build } = await import("./stages.js");
  const { ensureTestTools } = await import("./system-tools.js");
  const { ensureLinters, WASM_TARGET } = await import("./toolchain.js");
  const strict = ["--", "-D", "warnings"];

  /** @type {Record<string, (() => void)[]>} */
  const groups = {
    lint: [
      ensureLinters,
      () => run("cargo", ["fmt", "--all", "--check"]),
      () => run("cargo", ["clippy", "--all-targets", ...strict]),
      () => run("cargo", ["clippy", "--workspace", "--target", WASM_TARGET, ...strict]),
      () => runTool("eslint/bin/eslint.js", ["--max-warnings", "0"]),
      ...TYPE_PROJECTS.map(
        (project) => () => runTool("typescript/bin/tsc", ["--noEmit", "-p", project]),
      ),
    ],
    rust: [() => run("cargo", ["test", ...(inCi ? ["--", "--include-ignored"] : [])])],
    node: [
      ensureTestTools,
      // The wasm is compared with it.
      () => run("cargo", ["build", "--quiet", "--example", "native"]),
      () => runNodeTests(findNodeTests().filter((path) => path !== GIT_INSTALL)),
    ],
    install: [() => runNodeTests([GIT_INSTALL])],
  };

  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
  const steps = chosen.flatMap((name) => {
    if (groups[name]) return groups[name];
    throw new SetupError(`There is no group ${name}, only ${Object.keys(groups).join(", ")}.`);
  });
  await build();
  const failures = steps.flatMap(failureOf);
  if (failures.length > 0) throw new SetupError(["", ...failures].join("\n"));
  console.error(`\nPassed: ${chosen.join(", ")}.`);
});

/** @param {() => void} step */
function failureOf(step) {
  try {
    step();
    return [];
  } catch (error) {
    if (error instanceof SetupError) return [error.message];
    throw error;
  }
}

/** Node 20 takes no glob. */
function findNodeTests() {
  return readdirSync(join(root, "tests"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".test.js") && !path.includes("node_modules"))
    .map((path) => join("tests", path))
    .sort();
}

/** @param {string[]} files */
function runNodeTests(files) {
  const reporters = ["spec", ...(inCi ? ["./scripts/forbid-skips.js"] : [])].flatMap((name) => [
    `--test-reporter=${name}`,
    "--test-reporter-destination=stdout",
  ]);
  const flags = ["--test", ...reporters, `--test-timeout=${TEST_FILE_LIMIT_MS}`];
  if (!attempt(process.execPath, [...flags, ...files]))
    throw new SetupError(`Tests in ${files.length > 1 ? "tests/" : files.join()} failed.`);
}
