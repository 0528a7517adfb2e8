import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launchFirefox } from "../../scripts/browser.js";
import { modelPath, pageUrl } from "./actions.js";
import { SAFE } from "./circuits.js";

/** @typedef {import("puppeteer-core").Page} Page */

/** @type {ReturnType<typeof launchFirefox> | undefined} */
let browser;
after(async () => (await browser)?.close());

/**
 * @param {string} fragment
 * @param {(page: Page) => Promise<void>} body
 */
async function inTab(fragment, body, url = pageUrl) {
  const page = await (await (browser ??= launchFirefox())).newPage();
  /** @type {unknown[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  page.setDefaultTimeout(60_000);
  try {
    await page.goto(url + fragment);
    await body(page);
    assert.deepEqual(errors, []);
  } finally {
    await page.close();
  }
}

const texts = (/** @type {Page} */ page, /** @type {string} */ selector) =>
  page.$$eval(selector, (elements) => elements.map(({ textContent }) => textContent));

const see = (/** @type {Page} */ page, /** @type {string} */ text) =>
  page.waitForFunction((wanted) => document.body.innerText.includes(wanted), { polling: 50 }, text);

test("Check works in Firefox, and keeps what was typed", () =>
  inTab("", async (page) => {
    await page.locator(".gallery .bug").click();
    await page.waitForSelector(".verdict.unsafe");
    assert.ok((await texts(page, ".waveform dt")).includes("wdata[3:0]"));
    await page.locator(".gallery .proof").click();
    await page.waitForSelector(".verdict.safe");
    await page.locator("button::-p-text(Edit)").click();
    await page.locator("textarea").fill(SAFE);
    await page.reload();
    await page.waitForSelector(".verdict.safe");
    assert.equal(await page.$eval("textarea", ({ value }) => value), SAFE);
  }));

test("Learn works in Firefox", () =>
  inTab("#learn&v=1&lesson=bug", async (page) => {
    await page.locator("[aria-label='Last event']").click();
    await see(page, "the counterexample fails in step 4");
    assert.equal((await texts(page, ".state.reachable")).length, 8);
    assert.equal((await texts(page, "[aria-label=Counterexample] tbody tr")).length, 5);
  }));

test("Race works in Firefox, survives a reload, and yields to no second tab", () =>
  inTab("#race", async (page) => {
    const input = await page.waitForSelector("input[type=file]");
    await input?.uploadFile(...["designs/fifo_bug.aig", "tables/utf16.csv"].map(modelPath));
    await see(page, "0 of 2 runs finished");
    await page.locator("button::-p-text(Start)").click();
    await see(page, "2 of 2 runs finished");
    const verdicts = await texts(page, ".results .badge");
    assert.equal(verdicts.join(" "), "unsafe unsafe safe unsafe safe unknown unsafe");
    await page.reload();
    await see(page, "These rows were kept");
    assert.deepEqual(await texts(page, ".results .badge"), verdicts);
    await inTab("#race", async (other) => void (await see(other, "Another tab has this race")));
  }));

test("verilog.html works in Firefox, and a file that is dropped on the text joins the project", () =>
  inTab(
    "",
    async (page) => {
      await page.waitForSelector(".verdict.unsafe");
      const before = await texts(page, ".cm-line");
      await page.$eval(".cm-line", (line) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(["// dropped"], "part.vh"));
        const { x: clientX, y: clientY } = line.getBoundingClientRect();
        const details = { dataTransfer, clientX, clientY, bubbles: true, cancelable: true };
        for (const type of ["dragover", "drop"]) line.dispatchEvent(new DragEvent(type, details));
      });
      await see(page, "// dropped");
      await page.reload();
      await see(page, "// dropped");
      assert.deepEqual(await texts(page, ".strip code"), ["fifo.sv", "part.vh"]);
      await page.locator(".strip button").click();
      await see(page, "A FIFO with a bug");
      assert.deepEqual(await texts(page, ".cm-line"), before);
    },
    new URL("verilog.html", pageUrl).href,
  ));
