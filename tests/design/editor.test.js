/** The editor example, as its README says to run it. */
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { findChromium, launchChromium } from "../../scripts/browser.js";
import { attempt, root } from "../../scripts/programs.js";
import { temporaryFolder } from "./support.js";

const example = join(root, "examples", "editor");
// Without scripts, or installing the link to kstep would build it again under the other tests.
const skip =
  (!findChromium() && "Chromium is not installed") ||
  (!attempt("npm", ["install", "--ignore-scripts", "--no-audit"], { cwd: example }) &&
    "the example's packages could not be installed");

function importVite() {
  const entry = createRequire(join(example, "package.json")).resolve("vite");
  return import(pathToFileURL(entry).href);
}

async function open(context, server) {
  context.after(() => server.close());
  const browser = await launchChromium();
  context.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(120_000);
  await page.goto(server.resolvedUrls.local[0]);
  return page;
}

async function settle(page, verdict) {
  const status = page.locator("#status[class]:not(.busy)");
  assert.equal(await status.getAttribute("class"), verdict, await status.textContent());
}

/** Types over a line, as a user would. */
async function rewrite(page, before, after) {
  await page.locator(".cm-line", { hasText: before }).click();
  await page.keyboard.press("End");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.insertText(after);
  await page.locator("#status.busy").waitFor();
}

async function markedLines(page) {
  const lines = await page.locator(".cm-line:has(.cm-lintRange-error)").allTextContents();
  return lines.map((line) => line.trim().replace(/ +/g, " "));
}

test("an edit marks the line of the assertion that it breaks", { skip }, async (context) => {
  const { build, preview } = await importVite();
  const outDir = temporaryFolder(context);
  const config = { root: example, logLevel: "error", build: { outDir }, preview: { port: 0 } };
  await build(config);
  const page = await open(context, await preview(config));
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await settle(page, "safe");
  assert.deepEqual(await markedLines(page), []);

  await rewrite(page, "assign full", "assign full  = level > 4;");
  await settle(page, "unsafe");
  assert.deepEqual(await markedLines(page), ["no_overflow: assert (count <= 4);"]);
  assert.match(await page.locator("#trace tr", { hasText: "count" }).textContent(), /5$/);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  await rewrite(page, "assign full", "assign full  = = 4;");
  await settle(page, "error");
  assert.deepEqual(await markedLines(page), ["assign full = = 4;"]);

  await rewrite(page, "assign full", "assign full  = 1;");
  await settle(page, "unsafe");
  assert.deepEqual(await markedLines(page), ["assert (!(full && empty));"]);

  await rewrite(page, "assign full", "assign full  = level == 4;");
  await settle(page, "safe");
  assert.deepEqual(await markedLines(page), []);
  assert.deepEqual(errors, []);
});

test("the development server works too", { skip }, async (context) => {
  const { createServer } = await importVite();
  const server = await createServer({ root: example, logLevel: "error", server: { port: 0 } });
  await settle(await open(context, await server.listen()), "safe");
});
