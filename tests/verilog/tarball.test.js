/** The tables of verdicts, from the packed tarball: in Node, and bundled by Vite in Chromium. */
import assert from "node:assert/strict";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { build } from "vite";
import { launchChromium } from "../../scripts/browser.js";
import { root } from "../../scripts/programs.js";
import { serve } from "../../scripts/serve.js";
import { installTarball } from "../package/install.js";
import { modelPath, runNode } from "../package/support.js";
import { tableCalls } from "./support.js";

const { folder } = installTarball();
after(() => rmSync(folder, { recursive: true, force: true }));

const calls = tableCalls();
const RUN_ALL = `import { checkVerilog } from "kstep/verilog";
  export async function runAll() {
    const outcomes = [];
    for (const { files, options } of ${JSON.stringify(calls)}) {
      outcomes.push(await checkVerilog(files, options).then(
        (result) => ({ result }),
        ({ code, line, message }) => ({ error: { code, line, message } }),
      ));
    }
    return JSON.stringify(outcomes);
  }
  globalThis.runAll = runAll;`;
writeFileSync(join(folder, "all.js"), RUN_ALL);

async function assertAll(context, json) {
  const outcomes = JSON.parse(json);
  for (const [at, { title, expect }] of calls.entries())
    await context.test(title, () => expect(outcomes[at]));
}

test("without Yosys, the error says how to install it", () => {
  const command = join(folder, "node_modules", "kstep", "pkg", "dist", "cli.cjs");
  const { status, stderr } = runNode([command, modelPath("verilog/covers.sv")], { cwd: folder });
  assert.equal(status, 1);
  assert.match(stderr, /npm install @yowasp\/yosys/);
});

test("with Yosys", async (context) => {
  const peer = join("node_modules", "@yowasp", "yosys");
  cpSync(join(root, peer), join(folder, peer), { recursive: true });

  await context.test("in Node", (inner) => {
    const script = 'import { runAll } from "./all.js"; console.log(await runAll());';
    const { stdout, stderr } = runNode(["--input-type=module", "-e", script], {
      cwd: folder,
      maxBuffer: 2 ** 26,
      timeout: 600_000,
    });
    assert.equal(stderr, "");
    return assertAll(inner, stdout);
  });

  await context.test("in Chromium", async (inner) => {
    writeFileSync(join(folder, "index.html"), '<script type="module" src="./all.js"></script>');
    await build({ root: folder, logLevel: "error", worker: { format: "es" } });
    const [server, browser] = [await serve(join(folder, "dist")), await launchChromium()];
    try {
      const page = await browser.newPage();
      await page.goto(server.url);
      await assertAll(inner, await page.evaluate(() => globalThis.runAll()));
    } finally {
      server.close();
      await browser.close();
    }
  });
});
