/** Opens the built page as a visitor would: from file://, with the network off. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launchChromium } from "../../scripts/browser.js";
import { pageUrl } from "./actions.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("playwright-core").BrowserContextOptions} ContextOptions */

const VIEWPORT = { width: 1440, height: 900 };

/** @type {ReturnType<typeof launchChromium> | undefined} */
let browser;
/**
 * The tab of the last test, if it passed and had no options of its own. A new tab has a new
 * process, which costs more than most tests do.
 * @type {Page | undefined}
 */
let spareTab;
after(async () => (await browser)?.close());

async function openWindow(/** @type {ContextOptions} */ options) {
  const context = await (
    await (browser ??= launchChromium())
  ).newContext({ offline: true, viewport: VIEWPORT, ...options });
  context.setDefaultTimeout(Number(process.env.KSTEP_PAGE_WAIT ?? 60_000));
  return context.newPage();
}

/** Leaves the window as a first visitor would find it. */
async function tidy(/** @type {Page} */ page) {
  const context = page.context();
  for (const other of context.pages()) if (other !== page) await other.close();
  await page.evaluate(() => sessionStorage.clear());
  await page.goto("about:blank");
  await page.setViewportSize(VIEWPORT);
  const protocol = await context.newCDPSession(page);
  await protocol.send("Storage.clearDataForOrigin", { origin: "file://", storageTypes: "all" });
  await protocol.detach();
}

/** Gives the list to which any request, console error, uncaught error or alert is added. */
function listen(/** @type {Page} */ page, /** @type {string} */ url) {
  const context = page.context();
  /** @type {string[]} */
  const complaints = [];
  for (const event of ["request", "console", "weberror", "dialog"])
    context.removeAllListeners(event);
  context.on("request", (request) => {
    const wanted = request.url();
    if (!/^(blob|data):/.test(wanted) && !wanted.startsWith(url)) complaints.push(wanted);
  });
  context.on("console", (message) => {
    if (message.type() === "error") complaints.push(message.text());
  });
  context.on("weberror", (error) => complaints.push(String(error.error())));
  context.on("dialog", (dialog) => {
    if (dialog.type() !== "confirm") complaints.push(`alert: ${dialog.message()}`);
    void dialog.accept();
  });
  return complaints;
}

/**
 * A test that also fails on any request, console error, uncaught error or alert.
 * @param {string} name
 * @param {{ url?: string, fragment?: string, prepare?: () => void, stays?: boolean } & ContextOptions} options
 *   `prepare` runs in the page before its own script. With `stays`, the page stays open for the
 *   next test.
 * @param {(page: Page) => Promise<void>} body
 */
export function pageTest(name, { url = pageUrl, fragment = "", prepare, stays, ...options }, body) {
  test(name, async () => {
    const shares = !prepare && Object.keys(options).length === 0;
    const page = (shares && spareTab) || (await openWindow(options));
    if (shares) spareTab = undefined;
    const complaints = listen(page, url);
    try {
      if (prepare) await page.addInitScript(prepare);
      if (!page.url().startsWith(url)) await page.goto(url + fragment);
      await body(page);
      assert.deepEqual(complaints, []);
      if (shares && !stays) await tidy(page);
      if (shares) spareTab = page;
    } finally {
      if (spareTab !== page) await page.context().close();
    }
  });
}
