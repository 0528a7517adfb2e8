/** Runs each `js` block of the reference. A comment after `console.log(...)` is what it prints. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as kstep from "kstep";
import { root } from "../../scripts/programs.js";
import { temporaryFolder } from "./support.js";

const readPage = (page) => readFileSync(join(root, "docs", page), "utf8");

for (const page of [
  "api.md",
  "btor2.md",
  "hints.md",
  "yosys.md",
  "verilog.md",
  "projects.md",
  "../README.md",
]) {
  test(`the snippets of ${page}`, async (context) => {
    const cwd = temporaryFolder(context);
    cpSync(join(root, "tests", "models", "designs"), cwd, { recursive: true });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(root, join(cwd, "node_modules", "kstep"), "junction");
    const text = readPage(page);
    const snippets = [...text.matchAll(/^```js\n(.*?)^```/gms)];
    assert.ok(snippets.length > 0);
    for (const { 1: input, index } of snippets) {
      await context.test(`line ${text.slice(0, index).split("\n").length}`, () => {
        const expected = [...input.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(
          ([, line]) => line,
        );
        const output = execFileSync(process.execPath, ["--input-type=module"], {
          cwd,
          input,
          encoding: "utf8",
          env: { ...process.env, FORCE_COLOR: "0" },
        });
        assert.deepEqual(output.trimEnd().split("\n"), expected);
      });
    }
  });
}

test("the reference mentions every function, option and error code", () => {
  const reference = readPage("api.md");
  const readTypes = (name) => readFileSync(join(root, "pkg", "dist", "types", name), "utf8");
  const capture = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name);
  const interfaces = capture(readTypes("options.d.ts"), /interface \w+Options\b(.*?)^}/gms);
  const [codes] = capture(readTypes("error.d.ts"), /type ErrorCode =(.*?");/gs);
  const names = [
    ...Object.keys(kstep),
    ...capture(interfaces.join("\n"), /^ {4}(\w+)\?:/gm),
    ...capture(codes, /[=|]? "([a-z-]+)"/g),
  ];
  assert.ok(names.includes("bad-option") && names.includes("check"));
  assert.ok(names.includes("timeoutMs"));
  assert.deepEqual(
    names.filter((name) => !reference.includes(`\`${name}`)),
    [],
  );
});
