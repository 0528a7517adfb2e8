/** Opens the built page as a visitor would: from file://, with the network off. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launchChromium } from "../../scripts/browser.js";
import { pageUrl } from "./actions.js";

/** @typedef {import("playwright-core").Page} Page */

/** @type {ReturnType<typeof launchChromium> | undefined} */
let browser;
after(async () => (await browser)?.close());

/**
 * A test that also fails on any request, console error, uncaught error or alert.
 * @param {string} name
 * @param {{ url?: string, fragment?: string, prepare?: () => void } & import("playwright-core").BrowserContextOptions} options
 *   `prepare` runs in the page before its own script.
 * @param {(page: Page) => Promise<void>} body
 */
export function pageTest(name, { url = pageUrl, fragment = "", prepare, ...options }, body) {
  test(name, async () => {
    browser ??= launchChromium();
    const context = await (await browser).newContext({ offline: true, ...options });
    /** @type {string[]} */
    const complaints = [];
    context.on("request", (request) => {
      const asked = request.url();
      if (!/^(blob|data):/.test(asked) && !asked.startsWith(url)) complaints.push(asked);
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
      context.setDefaultTimeout(60_000);
      if (prepare) await context.addInitScript(prepare);
      const page = await context.newPage();
      await page.goto(url + fragment);
      await body(page);
      assert.deepEqual(complaints, []);
    } finally {
      await context.close();
    }
  });
}
