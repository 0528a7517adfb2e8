/** What the project's own scripts promise. */
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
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
