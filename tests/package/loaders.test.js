/** The packed tarball in browsers, under each way of loading it, with no configuration. */
import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import * as vite from "vite";
import webpack from "webpack";
import { findFirefox, launchChromium } from "../../scripts/browser.js";
import { serve } from "../../scripts/serve.js";
import { installTarball } from "./install.js";
import { outcomeInChromium, outcomeInFirefox, REPORT } from "./outcome.js";
import { PAPER, readModel } from "./support.js";

const { folder } = installTarball();
const chromium = await launchChromium();
const server = await serve(folder);
after(async () => {
  server.close();
  await chromium.close();
  rmSync(folder, { recursive: true });
});

const DIST = "./node_modules/kstep/pkg/dist";
const write = (name, content) => writeFileSync(join(folder, name), content);

/** A module that checks the paper's example and hands the verdict, or the error, to `finish`. */
function app({ from = "kstep", options = "{ workers: 2 }", finish = REPORT }) {
  return `
    import { check } from "${from}";
    check(${JSON.stringify(readModel(PAPER).toString())}, ${options})
      .then(({ verdict, stats }) => verdict + " on " + stats.workers, (error) => error.code + ": " + error.message)
      .then(${finish});`;
}

const nesting = (name) => `
  const worker = new Worker(new URL("./${name}", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => (${REPORT})(data);`;

function writePage(name, script, { type = "module", policy } = {}) {
  const meta = policy ? `<meta http-equiv="Content-Security-Policy" content="${policy}">` : "";
  write(
    `${name}.html`,
    `<!doctype html><meta charset="utf-8">${meta}<script type="${type}" src="${script}"></script>`,
  );
  return `${server.url}${name}.html`;
}

function plainPage(name, source, options) {
  write(`${name}.js`, source);
  return writePage(name, `./${name}.js`, options);
}

plainPage("main", app({}));
plainPage("nested", nesting("inner.js"));
write("inner.js", app({ finish: "(text) => postMessage(text)" }));

async function assertOutcome(context, url, expected = /^safe on 2$/) {
  await context.test("Chromium", async () => {
    assert.match(await outcomeInChromium(chromium, url), expected);
  });
  await context.test(
    "Firefox",
    { skip: !findFirefox() && "Firefox is not installed" },
    async (subtest) => {
      assert.match(await outcomeInFirefox(subtest, url), expected);
    },
  );
}

test("a plain module script", async (context) => {
  await assertOutcome(context, plainPage("plain", app({ from: `${DIST}/browser.js` })));
});

test("a plain module inside another worker", async (context) => {
  write(
    "plain-inner.js",
    app({ from: `${DIST}/browser.js`, finish: "(text) => postMessage(text)" }),
  );
  await assertOutcome(context, plainPage("plain-nested", nesting("plain-inner.js")));
});

test("esbuild, minified, also from file://", async (context) => {
  const outfile = join(folder, "esbuilt.js");
  const { warnings } = await esbuild.build({
    entryPoints: [join(folder, "main.js")],
    bundle: true,
    minify: true,
    outfile,
  });
  assert.deepEqual(warnings, []);
  await assertOutcome(context, writePage("esbuilt", "./esbuilt.js", { type: "text/javascript" }));
  await assertOutcome(context, pathToFileURL(join(folder, "esbuilt.html")).href);
});

test("webpack, also inside another worker", async (context) => {
  const stats = await promisify(webpack)({
    mode: "production",
    context: folder,
    entry: { main: "./main.js", nested: "./nested.js" },
    output: { path: join(folder, "webpack") },
    // Advice on the size of bundles, which the wasm exceeds alone.
    performance: false,
  });
  assert.deepEqual([...stats.compilation.errors, ...stats.compilation.warnings], []);
  for (const entry of ["main", "nested"]) {
    await assertOutcome(
      context,
      writePage(`webpack-${entry}`, `./webpack/${entry}.js`, { type: "text/javascript" }),
    );
  }
});

for (const page of ["main.html", "nested.html"]) {
  const settings = { root: folder, configFile: false, logLevel: "error" };

  test(`Vite's build of ${page}`, async (context) => {
    const build = { outDir: "vite", rollupOptions: { input: join(folder, page) } };
    await vite.build({ ...settings, base: "./", build });
    await assertOutcome(context, `${server.url}vite/${page}`);
  });

  test(`Vite's development server with ${page}`, async (context) => {
    const development = await vite.createServer({
      ...settings,
      server: { host: "127.0.0.1", port: 0 },
      optimizeDeps: { entries: ["main.html"] },
    });
    context.after(() => development.close());
    await development.listen();
    await assertOutcome(context, development.resolvedUrls.local[0] + page);
  });
}

const STRICT = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

const POLICIES = [
  [
    "blob workers and no connection at all",
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:",
    "{ workers: 2 }",
    /^safe on 2$/,
  ],
  ["no blob workers", STRICT, "{}", /^load-failed: .*workerUrl/],
  [
    "no blob workers, given URLs",
    STRICT,
    `{ workers: 2, workerUrl: "${DIST}/worker.js", wasm: "${DIST}/kstep.wasm" }`,
    /^safe on 2$/,
  ],
  ["no blob workers, on the calling thread", STRICT, "{ workers: 0 }", /^safe on 0$/],
  [
    "no wasm",
    "script-src 'self'; worker-src blob:",
    "{}",
    /^load-failed: The wasm .*(CSP|Content Security)/,
  ],
];

for (const [at, [allowed, policy, options, expected]] of POLICIES.entries()) {
  test(`a content security policy with ${allowed}`, async (context) => {
    const source = app({ from: `${DIST}/browser.js`, options });
    await assertOutcome(context, plainPage(`policy-${at}`, source, { policy }), expected);
  });
}
