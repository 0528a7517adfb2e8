/** What the project's own scripts promise. */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runJobs } from "../../scripts/jobs.js";
import { runNode, temporaryFolder } from "./support.js";

test("CI's reporter fails a run with a skipped test, however it was skipped", (context) => {
  const file = join(temporaryFolder(context), "one.test.mjs");
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
  const outcome = (code) => {
    writeFileSync(file, `import { test } from "node:test"; ${code}`);
    return runNode(["--test", "--test-reporter=./scripts/forbid-skips.js", file], { env });
  };
  assert.equal(outcome('test("a", { skip: false }, () => {})').status, 0);
  for (const code of [
    'test("a", { skip: "no tool" }, () => {})',
    'test("b", (outer) => outer.test("a", (inner) => inner.skip()))',
    'test.todo("a")',
  ]) {
    const { status, stdout } = outcome(code);
    assert.equal(status, 1, code);
    assert.match(stdout, /"a" did not/);
  }
});

test("a job that fails stops those that need it, and no other", async (context) => {
  const log = join(temporaryFolder(context), "log");
  const job = (name, status, more) => {
    const code = `fs.appendFileSync(${JSON.stringify(log)}, "${name}"); process.exit(${status})`;
    return { name, command: [process.execPath, "-e", code], lock: "log", ...more };
  };
  const [built, broken] = [job("a", 0), job("b", 1)];
  const missing = { name: "missing", command: [join(log, "no such program")] };
  const jobs = [job("c", 0, { needs: [built] }), job("d", 0, { needs: [broken] }), missing];
  context.mock.method(console, "log", () => {});
  assert.deepEqual(await runJobs(jobs), ["b", "d", "missing"]);
  assert.equal(readFileSync(log, "utf8"), "acb");
});
