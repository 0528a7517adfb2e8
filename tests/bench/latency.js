/** `npm run bench`: how the built package feels to an app, in Node and in Chromium. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { counter } from "../package/circuits.js";
import { launchChromium } from "../../scripts/browser.js";
import { root } from "../../scripts/programs.js";
import { serve } from "../../scripts/serve.js";

const COLD_STARTS = 5;

/**
 * Runs in a fresh process or page, so it must not refer to anything outside itself.
 * @param {{ specifier: string, paper: string, hard: string, onlyStart: boolean }} input
 */
async function measure({ specifier, paper, hard, onlyStart }) {
  let longestStall = 0;
  let lastTick = performance.now();
  const ticker = setInterval(() => {
    longestStall = Math.max(longestStall, performance.now() - lastTick);
    lastTick = performance.now();
  }, 1);
  /** @param {() => Promise<unknown>} work */
  const time = async (work) => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };

  /** @type {Record<string, number>} */
  const figures = {};
  figures["import to first verdict, ms"] = await time(async () =>
    (await import(specifier)).check(paper),
  );
  if (!onlyStart) {
    const { check } = await import(specifier);
    const warm = [];
    for (let run = 0; run < 200; run++) warm.push(await time(() => check(paper)));
    warm.sort((left, right) => left - right);
    figures["warm check, median, ms"] = warm[100] ?? NaN;
    figures["warm check, 95th percentile, ms"] = warm[190] ?? NaN;

    let abort = 0;
    let nextVerdict = 0;
    for (let run = 0; run < 10; run++) {
      const controller = new AbortController();
      const running = check(hard, { signal: controller.signal, onProgress: () => undefined });
      await new Promise((resolve) => setTimeout(resolve, 400));
      abort = Math.max(
        abort,
        await time(() => (controller.abort(), running.catch(() => undefined))),
      );
      nextVerdict = Math.max(nextVerdict, await time(() => check(paper)));
    }
    figures["abort, worst of 10, ms"] = abort;
    figures["the check after an abort, worst of 10, ms"] = nextVerdict;
    figures["longest stall of the calling thread, ms"] = longestStall;

    // A page cannot see the memory of its workers.
    for (let thousands = 1; typeof process === "object" && thousands <= 4; thousands++) {
      let peak = 0;
      for (let run = 0; run < 1000; run++) {
        await check(paper);
        peak = Math.max(peak, process.memoryUsage.rss());
      }
      figures[`peak memory in checks ${thousands * 1000 - 999} to ${thousands * 1000}, MB`] =
        peak / 2 ** 20;
    }
  }
  clearInterval(ticker);
  return figures;
}

const models = {
  paper: readFileSync(join(root, "tests/models/cases/paper_example.aag"), "utf8"),
  hard: counter(),
};

/** @typedef {(onlyStart: boolean) => Promise<Record<string, number>>} Host */

/** @type {Host} */
async function inNode(onlyStart) {
  const input = JSON.stringify({ ...models, specifier: "kstep", onlyStart });
  const script = `console.log(JSON.stringify(await (${measure})(${input})))`;
  const args = ["--input-type=module", "-e", script];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" }));
}

/** @type {Host} */
async function inChromium(onlyStart) {
  const server = await serve(join(root, "pkg", "dist"));
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(`${server.url}THIRD-PARTY-NOTICES.txt`);
    // The browser's own start would otherwise compete for the cores.
    await page.waitForTimeout(1000);
    return await page.evaluate(measure, {
      ...models,
      specifier: `${server.url}browser.js`,
      onlyStart,
    });
  } finally {
    await browser.close();
    server.close();
  }
}

/** @type {Record<string, Record<string, number>>} */
const table = {};
for (const [name, host] of Object.entries({ Node: inNode, Chromium: inChromium })) {
  const starts = [];
  for (let run = 0; run < COLD_STARTS; run++) starts.push(...Object.entries(await host(true)));
  starts.sort(([, left], [, right]) => left - right);
  const median = starts.splice(COLD_STARTS >> 1, 1);
  for (const [figure, value] of [...Object.entries(await host(false)), ...median]) {
    (table[figure] ??= {})[name] = Number(value.toFixed(1));
  }
}
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
console.table(table);
