import assert from "node:assert/strict";
import { shiftRegister } from "./circuits.js";
import { button, choose, file, MARKUP, modelFile, status } from "./actions.js";
import { pageTest } from "./harness.js";

const learn = { fragment: "#learn" };

/** @param {import("playwright-core").Page} page */
const picture = (page) => page.locator("main").ariaSnapshot();

pageTest("every event has a sentence and a line, and Back undoes it", learn, async (page) => {
  await status(page, /initial states/);
  const length = Number(await page.getByRole("slider").getAttribute("max"));
  const pictures = [];
  const lines = new Set();
  let waited = false;
  for (let position = 0; position < length; position++) {
    pictures.push(await picture(page));
    await button(page, "Next").click();
    const sentence = await page.getByRole("status").innerText();
    assert.match(sentence, /\.$/);
    assert.doesNotMatch(sentence, /undefined|NaN|the state\b/);
    lines.add(await page.locator("[aria-current=step]").innerText());
    waited ||= (await page.locator(".states .tag", { hasText: "level" }).count()) > 0;
  }
  await status(page, /The property is safe/);
  assert.ok(waited && lines.size >= 6, [...lines].join("\n"));
  for (const earlier of pictures.reverse()) {
    await page.keyboard.press("ArrowLeft");
    assert.equal(await picture(page), earlier);
  }
});

pageTest("at the fixed point the two marked frames hold the same clauses", learn, async (page) => {
  await button(page, "Last event").click();
  const frames = await page
    .locator(".frames .agrees")
    .evaluateAll((rows) =>
      rows.map((row) =>
        [
          ...new Set(
            Array.from(row.querySelectorAll("td:not(:has(s), :empty)"), (cell) => cell.textContent),
          ),
        ].sort(),
      ),
    );
  assert.equal(frames.length, 2);
  assert.ok((frames[0]?.length ?? 0) > 4);
  assert.deepEqual(frames[0], frames[1]);
});

pageTest("a failing model ends in its counterexample", learn, async (page) => {
  await page.getByLabel("Model").selectOption({ label: "A counter that fails" });
  await page.getByText("A three-bit counter").waitFor();
  await button(page, "Last event").click();
  await status(page, /unsafe.*step 5/);
  assert.match(await page.locator("[aria-current=step]").innerText(), /unsafe/);
});

pageTest(
  "a model of one's own can be followed, unless it is large or broken",
  learn,
  async (page) => {
    await choose(page, "Open", file("large.aag", shiftRegister(100)));
    await page.getByRole("alert").filter({ hasText: "100 latches" }).waitFor();
    await choose(page, "Open", modelFile("malformed/verilog_source.v"));
    await page.getByRole("alert").filter({ hasText: "Verilog" }).waitFor();
    await choose(page, "Open", file("own.aag", `aag 2 0 2 0 0 1\n2 2\n4 2\n4\nl0 ${MARKUP}\n`));
    await page.getByRole("alert").waitFor({ state: "detached" });
    await button(page, "Last event").click();
    assert.deepEqual(await page.locator(".lemmas code").allTextContents(), [`¬${MARKUP}`]);
  },
);
