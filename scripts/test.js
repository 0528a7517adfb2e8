/** `npm test [-- quick|lint|rust|node|install ...]`: runs every check, even if one fails. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { runJobs } from "./jobs.js";
import { root, SetupError, targetFolder } from "./programs.js";
import { withSetup } from "./setup.js";

/** @typedef {import("./jobs.js").Job} Job */

/** No test file needs nearly this long. It turns a hang into a failure. */
const TEST_FILE_LIMIT_MS = 1_200_000;

const GIT_INSTALL = join("tests", "package", "install-git.test.js");

const inCi = !["", "0", "false"].includes(process.env.CI ?? "");

await withSetup(async () => {
  const { ensureTestTools } = await import("./system-tools.js");
  const { ensureLinters, ensureToolchain, WASM_TARGET } = await import("./toolchain.js");

  const types = typeCheck("pkg", []);
  const wasm = node("wasm and package", ["scripts/build.js", "--no-types", "--no-page"]);
  const pages = node("pages", ["scripts/build.js", "--no-wasm", "--no-types"], [wasm]);
  // The wasm is compared with this program.
  const native = cargo("native example", ["build", "--quiet", "--example", "native"]);
  const strict = ["--", "-D", "warnings"];
  const linters = [
    cargo("rustfmt", ["fmt", "--all", "--check"]),
    cargo("clippy", ["clippy", "--quiet", "--all-targets", ...strict]),
    cargo("clippy for wasm", ["clippy", "-q", "--workspace", "--target", WASM_TARGET, ...strict]),
    typeCheck("www", [types]),
    typeCheck("scripts", [types]),
  ];
  /** @param {string[]} flags */
  const eslint = (...flags) =>
    node("ESLint", ["node_modules/eslint/bin/eslint.js", "--max-warnings", "0", ...flags], [types]);

  /** The groups are in the order that keeps all cores busy: the longest chains come first. */
  const groups = {
    install: [
      // The install builds the wasm again, and finds the compiled dependencies in the checkout.
      { ...testFile(GIT_INSTALL, [wasm]), env: { CARGO_TARGET_DIR: targetFolder } },
    ],
    rust: [cargo("Rust tests", ["test", "-q", ...(inCi ? ["--", "--include-ignored"] : [])])],
    node: findNodeTests().map((path) => testFile(path, [pages, types, native])),
    lint: [...linters, eslint()],
    quick: [
      // The two hunts for wrong verdicts take twice as long as all other unit tests.
      cargo("Rust unit tests", ["test", "-q", "--lib", "--", "--skip", "run::tests::every_"]),
      eslint("--cache", "--cache-location", join(targetFolder, "eslint-cache")),
      ...linters,
    ],
  };
  const names = Object.keys(groups);
  const asked = process.argv.slice(2);
  const chosen = asked.length > 0 ? asked : names.filter((name) => name !== "quick");
  const unknown = chosen.find((name) => !names.includes(name));
  if (unknown) throw new SetupError(`There is no group ${unknown}, only ${names.join(", ")}.`);

  ensureToolchain();
  ensureLinters();
  const jobs = Object.entries(groups).flatMap(([name, own]) => (chosen.includes(name) ? own : []));
  const failed = await runJobs(jobs, chosen.includes("node") ? ensureTestTools : undefined);
  if (failed.length > 0) throw new SetupError(`Failed or not run: ${failed.join(", ")}.`);
  console.error(`Passed: ${chosen.join(", ")}.`);
});

/** @type {(name: string, args: string[], needs?: Job[]) => Job} */
function node(name, args, needs = []) {
  return { name, command: [process.execPath, ...args], needs };
}

/**
 * Cargo would wait for its own lock, and keep a core idle meanwhile.
 * @type {(name: string, args: string[]) => Job}
 */
function cargo(name, args) {
  return { name, command: ["cargo", ...args], lock: "cargo" };
}

/**
 * For `pkg` this also writes the types that the other projects import.
 * @type {(project: string, needs: Job[]) => Job}
 */
function typeCheck(project, needs) {
  const cache = join(targetFolder, `${project}.tsbuildinfo`);
  // An incremental run would not write again the types that were deleted.
  const flags = project === "pkg" ? [] : ["--incremental", "--tsBuildInfoFile", cache];
  return node(
    `tsc ${project}`,
    ["node_modules/typescript/bin/tsc", "-p", project, ...flags],
    needs,
  );
}

/** @type {(path: string, needs: Job[]) => Job} */
function testFile(path, needs) {
  const reporters = ["spec", ...(inCi ? ["./scripts/forbid-skips.js"] : [])].flatMap((name) => [
    `--test-reporter=${name}`,
    "--test-reporter-destination=stdout",
  ]);
  return node(path, ["--test", ...reporters, `--test-timeout=${TEST_FILE_LIMIT_MS}`, path], needs);
}

/** The tests that drive a browser take longest, so they come first. */
function findNodeTests() {
  const paths = readdirSync(join(root, "tests"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".test.js") && !path.includes("node_modules"))
    .map((path) => join("tests", path))
    .filter((path) => path !== GIT_INSTALL)
    .sort();
  return [...new Set([...paths.filter((path) => /page|loaders/.test(path)), ...paths])];
}
