/** The tarball, in Node. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { publint } from "publint";
import { root } from "../../scripts/programs.js";
import { APP, assertUsable, installTarball } from "./install.js";
import { runNode, runScript, temporaryFolder } from "./support.js";

const { folder, tarball } = installTarball();
after(() => rmSync(folder, { recursive: true }));

test("the tarball gives the library and both commands", () => {
  assertUsable(folder);
});

test("the wasm is at most 800 kB gzipped", () => {
  const { length } = gzipSync(readFileSync(join(folder, "node_modules/kstep/pkg/dist/kstep.wasm")));
  assert.ok(length <= 800_000, `${length} bytes`);
});

test("the tarball needs nothing else, and carries its licences", () => {
  const installed = join(folder, "node_modules", "kstep");
  assert.deepEqual(
    readdirSync(join(folder, "node_modules")).filter((name) => name[0] !== "."),
    ["kstep"],
  );
  assert.equal(runScript(APP, { cwd: folder, env: { PATH: "" } }).stdout, "safe\n");
  assert.match(readFileSync(join(installed, "LICENSE"), "utf8"), /^MIT/);
  const notices = readFileSync(join(installed, "pkg/dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  assert.ok(/splr \S+ \(MPL-2\.0\)[^]*Mozilla Public\sLicense/.test(notices));
});

test("a Node program still works when it is bundled into one file", async (context) => {
  const outfile = join(temporaryFolder(context), "app.cjs");
  await build({
    stdin: { contents: APP, resolveDir: folder },
    bundle: true,
    platform: "node",
    outfile,
  });
  assert.equal(runNode([outfile]).stdout, "safe\n");
});

test("the types check a consumer, strictly", () => {
  writeFileSync(
    join(folder, "consumer.ts"),
    `import { check, type Result } from "kstep";
     const result: Result = await check("", { engine: "ic3", tuning: { simplify: false } });
     for (const property of result.properties) if (property.verdict === "safe") property.proof.clauses;
     // @ts-expect-error
     await check("", { timeout: 1 });`,
  );
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  const { stdout, status } = runNode(
    [join(root, "node_modules/typescript/bin/tsc"), ...flags, "consumer.ts"],
    {
      cwd: folder,
    },
  );
  assert.deepEqual([stdout, status], ["", 0]);
});

test("publint finds nothing", async () => {
  const pack = { tarball: Uint8Array.from(readFileSync(tarball)).buffer };
  assert.deepEqual((await publint({ pack, level: "warning" })).messages, []);
});

test("arethetypeswrong finds nothing", () => {
  const { stdout, status } = runNode(["node_modules/@arethetypeswrong/cli/dist/index.js", tarball]);
  assert.equal(status, 0, stdout);
});
