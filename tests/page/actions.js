/** What a visitor does on the page. */
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { pageFile } from "../../www/build.js";

/** @typedef {import("playwright-core").Page} Page */

export const pageUrl = pathToFileURL(pageFile).href;
export const MARKUP = "<img src=x onerror=alert(1)>";

/** @param {string} path Below `tests/models`. */
export const modelPath = (path) => fileURLToPath(new URL(`../models/${path}`, import.meta.url));

/**
 * @param {Page} page
 * @param {string | RegExp} name
 */
export const button = (page, name) => page.getByRole("button", { name, exact: true });

/**
 * Waits until the element with `role="status"` says this.
 * @param {Page} page
 * @param {RegExp} text
 */
export const status = (page, text) => page.getByRole("status").filter({ hasText: text }).waitFor();

/**
 * @param {string} name
 * @param {string | Uint8Array} content
 */
export const file = (name, content) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});

/** @param {string} path Below `tests/models`. */
export const modelFile = (path) => file(path.replace(/.*\//, ""), readFileSync(modelPath(path)));

/**
 * @param {Page} page
 * @param {string} label
 * @param {Parameters<import("playwright-core").FileChooser["setFiles"]>[0]} files
 */
export async function choose(page, label, files) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, label).click(),
  ]);
  await chooser.setFiles(files);
}

/**
 * Drops real files and folders, as a file manager does.
 * @param {Page} page
 * @param {string[]} files
 * @param {import("playwright-core").Locator} [target]
 */
export async function drop(page, files, target) {
  await page.getByRole("heading", { level: 1 }).waitFor();
  const protocol = await page.context().newCDPSession(page);
  const box = (await target?.boundingBox()) ?? { x: 200, y: 200, width: 0, height: 0 };
  const [x, y] = [box.x + box.width / 4, box.y + box.height / 2];
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
    await protocol.send("Input.dispatchDragEvent", { type, x, y, data });
  }
}

/**
 * @param {Page} page
 * @param {string} label
 */
export async function download(page, label) {
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    button(page, `Download ${label}`).click(),
  ]);
  return readFileSync(await saved.path(), "utf8");
}

/**
 * The text of each row in the body of the table within `place`, once it has one.
 * @param {import("playwright-core").Locator} place
 */
export async function rowsOf(place) {
  const rows = place.locator("tbody tr");
  await rows.first().waitFor();
  return (await rows.allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
}

/**
 * Pastes text while no field has the focus.
 * @param {Page} page
 * @param {string} text
 */
export async function paste(page, text) {
  await page.getByRole("heading", { level: 1 }).waitFor();
  await page.evaluate((content) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", content);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

/**
 * The verdicts in the Check view's list of properties.
 * @param {Page} page
 */
export const listedVerdicts = (page) =>
  page.getByRole("list", { name: "Properties" }).locator(".badge").allTextContents();
