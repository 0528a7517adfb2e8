/** The docs that repeat what the core says must keep up with it. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { steps } from "kstep";
import { root } from "../../scripts/programs.js";
import { COMMAND, PAPER, readModel, runNode } from "./support.js";

const readPage = (page) => readFileSync(join(root, "docs", page), "utf8");

test("tuning.md has every switch, with its default and its description", () => {
  const listed = runNode([COMMAND, "--list-tuning"]).stdout.trim().split("\n");
  const rows = [...readPage("tuning.md").matchAll(/^\| `(\w+)` \| (\w+)[^|]* \| (.*) \|$/gm)];
  assert.equal(rows.length, listed.length);
  rows.forEach(([, name, value, description], index) => {
    assert.ok(listed[index].startsWith(`${name}=${value} `), name);
    assert.ok(listed[index].includes(description), name);
  });
});

test("paper.md walks through the real states and clauses", async () => {
  const real = [];
  for await (const step of steps(readModel(PAPER))) if (step.text) real.push(step.text);
  const rows = readPage("paper.md").match(/^\| s\d.*/gm);
  const shown = rows.flatMap((row) => [...row.matchAll(/`(.*?)`/g)].map(([, text]) => text));
  assert.deepEqual(
    shown.map((text) => text.replaceAll("\\|", "|")),
    real,
  );
});
