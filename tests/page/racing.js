/** What a visitor does and reads in the Race view. */
import { csvParse } from "d3-dsv";
import { button, choose, download, rowsOf, status } from "./actions.js";

/** @typedef {import("playwright-core").Page} Page */

export const race = { fragment: "#race" };

/**
 * @param {Page} page
 * @param {number} runs
 */
export async function runAll(page, runs) {
  await status(page, new RegExp(` of ${runs} runs finished`));
  await button(page, /^(Start|Resume)$/).click();
  await status(page, new RegExp(`^${runs} of`));
}

/**
 * @param {Page} page
 * @param {Parameters<typeof choose>[2]} chosen
 */
export const add = (page, chosen) => choose(page, "Choose files", chosen);

export const files = (/** @type {Page} */ page) =>
  page.locator(".results tbody th").allTextContents();

export const verdicts = (/** @type {Page} */ page) =>
  page.locator(".results .badge").allTextContents();

export const exported = async (/** @type {Page} */ page) => csvParse(await download(page, "CSV"));

export const results = (/** @type {Page} */ page) =>
  rowsOf(page.getByRole("table", { name: "Results" }));

export async function scores(/** @type {Page} */ page) {
  const cards = page.getByRole("list", { name: "Scores" }).getByRole("listitem");
  await cards.first().waitFor();
  return (await cards.allInnerTexts()).map((text) => text.replace(/\s+/g, " "));
}

export const reports = (/** @type {Page} */ page) => page.getByRole("list", { name: "Tables" });

export const basis = (/** @type {Page} */ page) => page.getByLabel("Basis of the scores");
