import assert from "node:assert/strict";
import { shiftRegister } from "./circuits.js";
import { button, choose, file, modelFile, status } from "./actions.js";
import { pageTest } from "./harness.js";

/** A four-bit bus that resets to 1010, and then inverts. The property fails in step 1. */
const BUS = `aag 4 0 4 0 0 1
2 3 0
4 5 1
6 7 0
8 9 1
2
${[0, 1, 2, 3].map((bit) => `l${bit} word[${bit}]`).join("\n")}
`;

/** @param {import("playwright-core").Page} page */
const values = (page) => page.locator(".waveform dd").allTextContents();

pageTest("a bus shows its value at the cursor in each radix", {}, async (page) => {
  await choose(page, "Choose a file", file("bus.aag", BUS));
  await page.getByText("Step 1, where it fails").waitFor();
  assert.deepEqual(await page.locator(".waveform dt").allTextContents(), ["b0", "word[3:0]"]);
  assert.deepEqual(await values(page), ["1", "5"]);
  await page.locator(".waveform").press("ArrowLeft");
  const shown = { Hexadecimal: "A", Unsigned: "10", Signed: "-6", Binary: "1010" };
  for (const [label, value] of Object.entries(shown)) {
    await page.getByLabel("Radix").selectOption({ label });
    assert.deepEqual(await values(page), ["0", value]);
    assert.equal(await page.locator(".wave text").first().textContent(), value);
  }
});

pageTest("a click sets the cursor, and zooming keeps it in sight", {}, async (page) => {
  await choose(page, "Choose a file", modelFile("cases/counter_reaches_200.aag"));
  await status(page, /^Unsafe/);
  const waves = page.locator(".waveform-window > svg");
  const { width = 0 } = (await waves.boundingBox()) ?? {};
  const last = Number(await page.locator(".failure text").textContent());
  await waves.click({ position: { x: (width * 100.5) / (last + 1), y: 40 } });
  assert.equal(await page.locator(".cursor text").textContent(), "100");
  for (let times = 0; times < 4; times++) await button(page, "Zoom in").click();
  await page.locator(".ruler > text", { hasText: /^0$/ }).waitFor({ state: "detached" });
  await page.locator(".cursor text", { hasText: "100" }).waitFor();
  await button(page, "Fit").click();
  await page.locator(".ruler > text", { hasText: /^0$/ }).waitFor();
});

pageTest("1,000 steps by 1,000 signals draw only what is in sight", {}, async (page) => {
  await choose(page, "Choose a file", file("shift.aag", shiftRegister(999)));
  await page.getByText("Step 999, where it fails").waitFor();
  await page.getByText("1,000 signals").waitFor();
  assert.ok((await page.locator(".waveform *").count()) < 400);
  await page.locator(".waveform").evaluate((element) => element.scrollTo({ top: 1e6 }));
  await page.locator(".waveform dt", { hasText: "stage_998" }).waitFor();
  await page.getByLabel("Filter signals").fill("stage_500, stage_777");
  await page.getByText("2 signals").waitFor();
  await page.locator(".waveform dt", { hasText: "stage_500" }).waitFor();
  assert.deepEqual(await page.locator(".waveform dt").allTextContents(), [
    "stage_500",
    "stage_777",
  ]);
});
