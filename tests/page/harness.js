/** Opens the built page as a visitor would: from file://, with the network off. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launchChromium } from "../../scripts/browser.js";
import { pageUrl } from "./actions.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("playwright-core").BrowserContextOptions} ContextOptions */

/** @type {ReturnType<typeof launchChromium> | undefined} */
let browser;
/** @type {Promise<Page> | undefined} */
let sharedWindow;
after(async () => (await browser)?.close());

/** Gives the blank tab that keeps a new window open. */
async function openWindow(/** @type {ContextOptions} */ options) {
  const context = await (
    await (browser ??= launchChromium())
  ).newContext({ offline: true, ...options });
  context.setDefaultTimeout(Number(process.env.KSTEP_PAGE_WAIT ?? 60_000));
  return context.newPage();
}

/** Leaves the window as a first visitor would find it. */
async function tidy(/** @type {Page} */ blank) {
  const context = blank.context();
  for (const event of ["request", "console", "weberror", "dialog"])
    context.removeAllListeners(event);
  for (const page of context.pages()) if (page !== blank) await page.close();
  const protocol = await context.newCDPSession(blank);
  await protocol.send("Storage.clearDataForOrigin", { origin: "file://", storageTypes: "all" });
}

/**
 * A test that also fails on any request, console error, uncaught error or alert.
 * @param {string} name
 * @param {{ url?: string, fragment?: string, prepare?: () => void } & ContextOptions} options
 *   `prepare` runs in the page before its own script.
 * @param {(page: Page) => Promise<void>} body
 */
export function pageTest(name, { url = pageUrl, fragment = "", prepare, ...options }, body) {
  test(name, async () => {
    // A window costs more than most tests do, so those without options of their own share one.
    const shares = url === pageUrl && !prepare && Object.keys(options).length === 0;
    const blank = await (shares ? (sharedWindow ??= openWindow({})) : openWindow(options));
    const context = blank.context();
    /** @type {string[]} */
    const complaints = [];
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
    try {
      if (prepare) await context.addInitScript(prepare);
      const page = await context.newPage();
      await page.goto(url + fragment);
      await body(page);
      assert.deepEqual(complaints, []);
    } finally {
      await (shares ? tidy(blank) : context.close());
    }
  });
}
