/** The Check view loses nothing: not a run, not what was typed, not a map. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  button,
  choose,
  download,
  drop,
  file,
  listedVerdicts,
  modelFile,
  modelPath,
  paste,
  status,
} from "./actions.js";
import { endlessCounter, manyProperties, SAFE, stuckChain, UNSAFE } from "./circuits.js";
import { pageTest } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const TYPED = `${SAFE}c\nAn hour's work\n`;

const title = (/** @type {Page} */ page) => page.getByRole("heading", { level: 1 }).textContent();
const editor = (/** @type {Page} */ page) => page.getByLabel("AIGER text");
const maps = (/** @type {Page} */ page) =>
  page.getByRole("list", { name: "Maps" }).locator("code").allTextContents();

pageTest("a new time limit and Run again start one run, which goes on", {}, async (page) => {
  await choose(page, "Choose a file", file("counter.aag", endlessCounter()));
  await page.getByLabel("Time limit").fill("0.2");
  await page.keyboard.press("Enter");
  await status(page, /^Unknown/);
  await page.getByLabel("Time limit").fill("600");
  // A slow click leaves the page time to redraw between leaving the field and letting go.
  await button(page, "Run again").click({ delay: 300 });
  await page
    .getByRole("definition")
    .filter({ hasText: /^\d+\.\d+ s$/ })
    .waitFor();
  await status(page, /^Checking/);
  await button(page, "Stop").dblclick();
  await status(page, /^Stopped/);
});

pageTest("typed text survives a reload, an example and a stray paste", {}, async (page) => {
  await button(page, "Write one").click();
  await editor(page).fill(TYPED);
  await page.reload();
  await status(page, /^Safe/);
  assert.equal(await editor(page).inputValue(), TYPED);

  await paste(page, "Shall we have lunch?");
  assert.match(await page.getByRole("alert").innerText(), /the open model stays/);
  assert.equal(await editor(page).inputValue(), TYPED);

  for (const replace of [
    () => paste(page, UNSAFE),
    () => button(page, /Traffic lights/).click(),
    () => choose(page, "Open", file("counter.aag", UNSAFE)),
  ]) {
    await replace();
    await status(page, /^Unsafe/);
    await page.reload();
    await button(page, /^counter.aag/).click();
    await status(page, /^Safe/);
    assert.equal(await editor(page).inputValue(), TYPED);
  }
});

pageTest("a second draft, or another tab, replaces no draft", {}, async (page) => {
  await button(page, "Write one").click();
  await editor(page).fill(TYPED);
  const other = await page.context().newPage();
  await other.goto(page.url());
  await button(other, /^counter.aag/).click();
  await editor(other).fill(`${TYPED}there\n`);
  await editor(page).fill(`${TYPED}here\n`);
  for (const [tab, word] of /** @type {const} */ ([
    [page, "here"],
    [other, "there"],
  ])) {
    await tab.reload();
    assert.equal(await editor(tab).inputValue(), `${TYPED}${word}\n`);
  }
  await button(page, "Remove counter.aag").click();
  await page.reload();
  assert.equal(await editor(page).inputValue(), `${TYPED}here\n`);
  assert.equal(await page.getByRole("list", { name: "Drafts" }).count(), 0);
});

pageTest("a draft of version 1 opens", {}, async (page) => {
  const records = JSON.parse(readFileSync(new URL("stored/draft-1.json", import.meta.url)));
  await page.evaluate((stored) => void Object.assign(localStorage, stored), records);
  await page.reload();
  await button(page, /^counter.aag/).click();
  assert.equal(await editor(page).inputValue(), `${SAFE}c\nA draft\n`);
});

const refuseStorage = () => {
  Storage.prototype.setItem = () => {
    throw new DOMException("No room", "QuotaExceededError");
  };
};

pageTest("text that cannot be stored is told so", { prepare: refuseStorage }, async (page) => {
  await button(page, "Write one").click();
  await editor(page).fill(TYPED);
  await status(page, /^Safe/);
  assert.match(await page.getByRole("note").innerText(), /a reload would lose it/);
});

pageTest("maps add up, and each can be removed", {}, async (page) => {
  const signal = (/** @type {string} */ name) => page.locator(".waveform dt", { hasText: name });
  await drop(page, [modelPath("designs/fifo_bug.aig"), modelPath("designs/fifo_bug.aim")]);
  await signal("wptr").first().waitFor();
  await drop(page, [modelPath("designs/fifo_bug.ywa")]);
  await button(page, "Remove fifo_bug.ywa").waitFor();
  assert.deepEqual(await maps(page), ["fifo_bug.aim", "fifo_bug.ywa"]);
  await status(page, /^Unsafe 2 of 4/);
  assert.equal(JSON.parse(await download(page, "JSON")).design.clocks.length, 1);
  await signal("wptr").first().waitFor();

  await button(page, "Remove fifo_bug.aim").click();
  await signal("wptr").first().waitFor({ state: "detached" });
  await status(page, /^Unsafe 2 of 4/);
  assert.deepEqual(await maps(page), ["fifo_bug.ywa"]);
});

pageTest("a wrong map is named, and does not cost the verdict", {}, async (page) => {
  await choose(page, "Choose a file", [
    modelFile("designs/arbiter.aig"),
    modelFile("designs/fifo.aim"),
    modelFile("designs/arbiter.ywa"),
  ]);
  await status(page, /^Safe/);
  assert.match(await page.getByRole("note").innerText(), /^fifo.aim is not used/);
  await choose(page, "Open", file("notes.ywa", "{ nothing"));
  await page.getByRole("note").filter({ hasText: "notes.ywa is not used" }).waitFor();
  assert.match(await page.getByRole("status").innerText(), /^Safe/);
  assert.equal(await title(page), "arbiter.aig");
  await button(page, "Remove fifo.aim").click();
  await page.getByRole("note").filter({ hasText: "fifo.aim" }).waitFor({ state: "detached" });
});

pageTest("of hundreds of properties, failures come first, and can be found", {}, async (page) => {
  const names = () =>
    page.getByRole("list", { name: "Properties" }).locator("code").allTextContents();
  const model = manyProperties(300, (index) => index % 100 === 99);
  await choose(page, "Choose a file", file("many.aag", model));
  await status(page, /^Unsafe 3 of 300/);
  assert.deepEqual((await names()).slice(0, 5), ["p99", "p199", "p299", "p0", "p1"]);
  await button(page, "unsafe 3").click();
  assert.deepEqual(await listedVerdicts(page), ["unsafe", "unsafe", "unsafe"]);
  await page.getByLabel("Search properties").fill("p19");
  assert.deepEqual(await names(), ["p199"]);
  await button(page, "safe 10").click();
  assert.deepEqual((await names()).slice(0, 2), ["p19", "p190"]);
  await button(page, /^safe p190/).click();
  await page.getByRole("heading", { name: "The invariant for p190" }).waitFor();
});

pageTest("a search for l1 can leave out l10", {}, async (page) => {
  await choose(page, "Choose a file", file("chain.aag", stuckChain(13)));
  await page.getByLabel("Engine").selectOption("paper");
  await button(page, /Proved by IC3 as in the paper/).waitFor();
  const found = async () =>
    (await page.getByRole("list", { name: "Clauses" }).locator("code").allTextContents()).sort();
  await page.getByLabel("Search clauses").fill("l1");
  assert.ok((await found()).includes("¬l10"));
  await page.getByLabel("Whole names").check();
  assert.deepEqual(await found(), ["¬l1"]);
});
