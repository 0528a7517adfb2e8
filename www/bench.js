/**
 * Measures the built page in Chromium.
 *
 *     node www/bench.js                          loading, the waveform, and verilog.html
 *     node www/bench.js FOLDER TABLE [SECONDS]   a race over FOLDER, against TABLE's verdicts
 */
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { median, quantile } from "d3-array";
import { launchChromium } from "../scripts/browser.js";
import { button, choose, download, drop, file, pageUrl, status } from "../tests/page/actions.js";
import { shiftRegister } from "../tests/page/circuits.js";

/** @typedef {import("playwright-core").Page} Page */

const browser = await launchChromium();

async function open(fragment = "") {
  const page = await browser.newPage({ offline: true, viewport: { width: 1440, height: 900 } });
  page.on("pageerror", (error) => console.error(error));
  await page.goto(pageUrl + fragment);
  return page;
}

async function measureLoading() {
  const [painted, decided] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
  for (let round = 0; round < 5; round++) {
    const page = await open();
    const [paint = NaN, verdict = NaN] = await page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      const ready = performance.now();
      /** @type {HTMLElement} */ (document.querySelector(".gallery button")).click();
      while (!document.querySelector(".verdict.safe")) await new Promise(requestAnimationFrame);
      return [ready, performance.now()];
    });
    painted.push(paint);
    decided.push(verdict);
    await page.close();
  }
  console.log(`From navigation to a usable page: ${median(painted)?.toFixed(0)} ms`);
  console.log(`From navigation to the first verdict: ${median(decided)?.toFixed(0)} ms`);
}

async function measureWorkbench() {
  const times = [];
  for (let round = 0; round < 5; round++) {
    const page = await browser.newPage({ offline: true, viewport: { width: 1440, height: 900 } });
    await page.addInitScript(() => {
      const drawn = async (/** @type {string} */ selector) => {
        while (!document.querySelector(selector)) await new Promise(requestAnimationFrame);
        await new Promise(requestAnimationFrame);
        return performance.now();
      };
      Object.assign(window, { times: Promise.all([".cm-line", ".verdict.unsafe"].map(drawn)) });
    });
    await page.goto(new URL("verilog.html", pageUrl).href);
    times.push(/** @type {number[]} */ (await page.evaluate("times")));
    await page.close();
  }
  for (const [at, goal] of ["its editor", "its first verdict"].entries()) {
    const middle = median(times, (each) => each[at]);
    console.log(`From navigation to verilog.html to ${goal}: ${middle?.toFixed(0)} ms`);
  }
}

async function measureWaveform() {
  const page = await open();
  await choose(page, "Choose a file", file("wide.aag", shiftRegister(999, 1000)));
  await page.getByText("Step 999, where it fails").waitFor({ timeout: 120_000 });
  // The worst case: every signal in sight changes in every step.
  await page.getByLabel("Filter signals").fill("toggle");
  for (const zooms of [0, 3, 6]) {
    await button(page, "Fit").click();
    for (let times = 0; times < zooms; times++) await button(page, "Zoom in").click();
    const frames = await page.locator(".waveform").evaluate(async (element) => {
      element.scrollIntoView();
      const times = [];
      for (let frame = 0; frame < 200; frame++) {
        const start = performance.now();
        element.scrollTo({ left: frame * 11, top: frame * 37 });
        await new Promise(requestAnimationFrame);
        times.push(performance.now() - start);
      }
      return times;
    });
    const [middle, slow] = [0.5, 0.95].map((share) => quantile(frames, share)?.toFixed(1));
    console.log(`Waveform at zoom ${zooms}: ${middle} ms a frame, ${slow} ms at the 95th centile`);
  }
}

/** The script's heap after a collection, and the resident size of the processes that run pages. */
async function memoryOf(/** @type {Page} */ page) {
  const [ofPage, ofBrowser] = await Promise.all([
    page.context().newCDPSession(page),
    browser.newBrowserCDPSession(),
  ]);
  await ofPage.send("HeapProfiler.collectGarbage");
  const { usedSize } = await ofPage.send("Runtime.getHeapUsage");
  const { processInfo } = await ofBrowser.send("SystemInfo.getProcessInfo");
  const renderers = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
  const sizes = execFileSync("ps", ["-o", "rss=", "-p", renderers.join()], { encoding: "utf8" });
  const resident = Math.max(...sizes.trim().split(/\s+/).map(Number));
  return `heap ${(usedSize / 2 ** 20).toFixed(1)} MB, process ${(resident / 1024).toFixed(0)} MB`;
}

async function measureRace(/** @type {string[]} */ [folder = "", table = "", seconds = "2"]) {
  const page = await open("#race");
  await page.getByLabel("Time limit").fill(seconds);
  await page.getByLabel("ic3", { exact: true }).uncheck();
  const stalls = await page.evaluateHandle(() => {
    const durations = [0];
    new PerformanceObserver((list) => {
      durations.push(...list.getEntries().map(({ duration }) => duration));
    }).observe({ type: "longtask" });
    return durations;
  });
  await drop(page, [...readdirSync(folder).map((name) => resolve(folder, name)), resolve(table)]);
  await status(page, /^0 of [1-9]/);
  await button(page, "Start").click();
  for (let running = true; running;) {
    await page.waitForTimeout(15_000);
    running = await button(page, "Pause").isEnabled();
    console.log(`${await page.getByRole("status").innerText()}: ${await memoryOf(page)}`);
  }
  const durations = await stalls.jsonValue();
  console.log(`${durations.length - 1} tasks over 50 ms, the longest ${Math.max(...durations)} ms`);
  const { scores, rows } = JSON.parse(await download(page, "JSON"));
  const errors = rows.filter((/** @type {{ verdict: string }} */ row) => row.verdict === "error");
  console.log(await page.getByText(/^\d+ models/).innerText(), { ...scores[0], errors });
  if (scores[0].wrong > 0 || errors.length > 0) process.exitCode = 1;
}

try {
  if (process.argv.length > 2) {
    await measureRace(process.argv.slice(2));
  } else {
    await measureLoading();
    await measureWaveform();
    await measureWorkbench();
  }
} finally {
  await browser.close();
}
