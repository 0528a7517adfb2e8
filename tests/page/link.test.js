import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { button, choose, modelFile, status } from "./actions.js";
import { pageTest } from "./harness.js";

/** Links like this one are out in the world. Never change it: add another for a new version. */
const VERSION_1 =
  "#v=1&name=blink+%C3%BC.aag&engine=bmc&timeout=7.5&shortest=1&map=y0ksSc5QMFAwUMhJTeECAA&model=S0xMVzBUMABjAwVDLiMFYy4jLgA";

pageTest(
  "a link of version 1 opens with its map and settings",
  { fragment: VERSION_1 },
  async (page) => {
    await status(page, /^Unsafe/);
    assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), "blink ü.aag");
    assert.deepEqual(await page.locator(".waveform dt").allTextContents(), ["b0", "led"]);
    assert.equal(await page.getByLabel("Engine").inputValue(), "bmc");
    assert.equal(await page.getByLabel("Time limit").inputValue(), "7.5");
    assert.equal(await page.getByLabel("Shortest traces").isChecked(), true);
  },
);

const STORED = readFileSync(new URL("stored/link-1.txt", import.meta.url), "utf8").trim();

pageTest(
  "a link that kstep 0.1 wrote opens with both its maps",
  { fragment: STORED },
  async (page) => {
    await status(page, /^Unsafe/);
    const maps = await page.getByRole("list", { name: "Maps" }).locator("code").allTextContents();
    assert.deepEqual(maps, ["traffic_light_bug.aim", "traffic_light_bug.ywa"]);
    assert.equal(await page.getByLabel("Engine").inputValue(), "ic3");
    assert.equal(await page.getByRole("note").count(), 0);
  },
);

pageTest("a binary model goes through a link, until another is opened", {}, async (page) => {
  await choose(page, "Choose a file", [
    modelFile("designs/fifo_bug.aig"),
    modelFile("designs/fifo_bug.aim"),
  ]);
  await page.getByLabel("Engine").selectOption("ic3");
  await button(page, "Copy link").click();
  await page.reload();
  await status(page, /^Unsafe 2 of 4/);
  assert.equal(await page.getByLabel("Engine").inputValue(), "ic3");
  await page.getByLabel("Engine").selectOption("auto");
  await page.reload();
  await status(page, /^Unsafe 2 of 4/);
  assert.equal(await page.getByLabel("Engine").inputValue(), "auto");
  await button(page, /The paper's example/).click();
  assert.equal(await page.evaluate(() => location.hash), "#check");
});

for (const [name, fragment, message] of /** @type {const} */ ([
  ["that was cut short", VERSION_1.slice(0, -12), /damaged/],
  ["of a later version", VERSION_1.replace("v=1", "v=99"), /version 99/],
  ["with an unknown engine", VERSION_1.replace("bmc", "magic"), /unknown engine/],
])) {
  pageTest(`a link ${name} says what is wrong`, { fragment }, async (page) => {
    assert.match(await page.getByRole("alert").innerText(), message);
  });
}
