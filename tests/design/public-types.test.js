import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { listFacts, packageDeclarations, readSnapshot } from "./public-types.js";
import { temporaryFolder } from "./support.js";

const missingFrom = (facts, promised) => promised.filter((fact) => !facts.includes(fact));

test("nothing has been removed from the public types", (context) => {
  const facts = listFacts(packageDeclarations());
  const snapshot = readSnapshot();
  assert.ok(snapshot.includes("check is a value"));
  assert.deepEqual(missingFrom(facts, snapshot), []);
  const added = missingFrom(snapshot, facts).length;
  if (added > 0)
    context.diagnostic(`${added} facts are new: run node tests/design/public-types.js`);
});

test("the snapshot would notice a lost member, field or parameter", (context) => {
  const folder = temporaryFolder(context);
  const factsOf = (name, text) => {
    writeFileSync(join(folder, name), text);
    return listFacts(join(folder, name));
  };
  const before = factsOf(
    "before.d.ts",
    'export type A = "x" | "y"; export function f(a: { b: string; c: number }, d: number): void;',
  );
  const after = factsOf(
    "after.d.ts",
    'export type A = "x" | "z"; export function f(a: { b: string; e: number }): void;',
  );
  assert.deepEqual(missingFrom(after, before).sort(), ['A: "y"', "f(0).c: number", "f(1): number"]);
});
