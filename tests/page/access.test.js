import assert from "node:assert/strict";
import axe from "axe-core";
import { endlessCounter } from "./circuits.js";
import { button, choose, file, status } from "./actions.js";
import { pageTest } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

/**
 * @param {Page} page
 * @param {string} scene
 */
async function audit(page, scene) {
  const violations = await page.evaluate(async () => {
    const results = await /** @type {{ axe: typeof axe }} */ (
      /** @type {unknown} */ (window)
    ).axe.run();
    return results.violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  });
  assert.deepEqual(violations, [], scene);
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  assert.ok(overflow <= 0, `${scene} is ${overflow} px too wide`);
}

for (const [colorScheme, width] of /** @type {const} */ ([
  ["light", 390],
  ["dark", 1920],
])) {
  const screen = { colorScheme, viewport: { width, height: 900 } };
  pageTest(
    `every view passes axe-core and fits ${width} px, in ${colorScheme}`,
    screen,
    async (page) => {
      await page.evaluate(axe.source);
      await audit(page, "the first visit");
      await choose(page, "Choose a file", file("counter.aag", endlessCounter()));
      await button(page, "Stop").click();
      await audit(page, "a stopped check");
      await button(page, /A FIFO that overflows/).click();
      await status(page, /^Unsafe/);
      await audit(page, "a waveform");
      await button(page, /The paper's example/).click();
      await status(page, /^Safe/);
      await button(page, "Edit").click();
      await audit(page, "an invariant");
      await page.getByLabel("AIGER text").fill("aag 1 0 1 0 0 1\n2 3\n18\n");
      await status(page, /^Error/);
      await audit(page, "an error");

      await page.getByRole("link", { name: "Learn" }).click();
      await page.getByRole("slider").fill("4");
      await audit(page, "the first lesson");
      await button(page, /IC3 finds a bug/).click();
      await page.getByRole("heading", { name: "IC3 finds a bug" }).waitFor();
      await page.getByRole("slider").fill("12");
      await audit(page, "a lesson");
      await button(page, "Last event").click();
      await audit(page, "a counterexample");

      await page.getByRole("link", { name: "Race" }).click();
      const table =
        "file,config,verdict,seconds\na.aig,one,safe,1\na.aig,two,unsafe,2\nb.aig,one,error,\n";
      await choose(page, "Choose files", file("tools.csv", table));
      await page.getByRole("table").waitFor();
      await audit(page, "a race");
    },
  );
}

/**
 * @param {Page} page
 * @param {import("playwright-core").Locator} target
 */
async function tabTo(page, target) {
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press("Tab");
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  assert.fail("Tab never reaches it");
}

pageTest("the keyboard alone opens an example and reads its trace", {}, async (page) => {
  await tabTo(page, button(page, /Traffic lights/));
  await page.keyboard.press("Enter");
  await status(page, /^Unsafe/);
  await tabTo(page, page.locator(".waveform"));
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.locator(".position").innerText(), "Step 1");
});

pageTest(
  "the theme follows the system until it is switched",
  { colorScheme: "dark" },
  async (page) => {
    const isDark = () =>
      page.evaluate(
        () => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128,
      );
    assert.equal(await isDark(), true);
    await button(page, "Switch between light and dark").click();
    assert.equal(await isDark(), false);
    await page.reload();
    assert.equal(await isDark(), false);
  },
);
