import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { verify } from "kstep";
import { pageFile } from "../../www/build.js";
import { endlessCounter, UNSAFE } from "./circuits.js";
import {
  button,
  choose,
  download,
  drop,
  file,
  listedVerdicts,
  MARKUP,
  modelFile,
  modelPath,
  paste,
  status,
} from "./actions.js";
import { pageTest } from "./harness.js";

test("the page is at most 1.2 MB gzipped", () => {
  const { length } = gzipSync(readFileSync(pageFile));
  assert.ok(length <= 1_200_000, `${length} bytes`);
});

pageTest("one click proves the paper's example, with evidence that verifies", {}, async (page) => {
  await button(page, /The paper's example/).click();
  await status(page, /^Safe/);
  const clauses = page.getByRole("list", { name: "Clauses" }).locator("code");
  const all = await clauses.allTextContents();
  await page.getByLabel("Search clauses").fill("y0");
  const found = await clauses.allTextContents();
  assert.ok(found.length > 0 && found.length < all.length);
  assert.deepEqual(
    found,
    all.filter((clause) => clause.includes("y0")),
  );

  const model = readFileSync(modelPath("cases/paper_example.aag"));
  assert.equal((await verify(model, await download(page, "Certificate"))).valid, true);
  assert.equal(JSON.parse(await download(page, "JSON")).verdict, "safe");
});

/** Other tools refuse a BTOR2 file in which an initial value comes after its state. */
function assertInitsComeFirst(bytes) {
  for (const [line, state, value] of String(bytes).matchAll(/^\d+ init \d+ (\d+) -?(\d+)/gm)) {
    assert.ok(Number(value) < Number(state), line);
  }
}

function exampleModel(name) {
  const folders = ["../../www/examples", "../../www/examples/designs", "../models/cases"];
  const urls = folders.map((folder) => new URL(`${folder}/${name}`, import.meta.url));
  return readFileSync(urls.find(existsSync));
}

pageTest("each example has the verdict of its card, and evidence for it", {}, async (page) => {
  const cards = await page.locator(".gallery button").all();
  assert.ok(cards.length >= 4);
  let name = await page.getByRole("heading", { level: 1 }).textContent();
  for (const card of cards) {
    const tag = await card.locator(".tag").textContent();
    await card.click();
    name = await page
      .getByRole("heading", { level: 1 })
      .filter({ hasNotText: RegExp(`^${name}$`) })
      .textContent();
    if (tag === "Hard") {
      // A slow or busy machine must not decide the verdict.
      await page.getByLabel("Time limit").fill("600");
      await page.keyboard.press("Enter");
      await page.locator(".verdict:not(.running)").waitFor({ timeout: 0 });
    }
    await status(page, tag === "Bug" ? /^Unsafe/ : /^Safe/);
    assert.equal((await page.getByRole("note").count()) > 0, tag === "Warning");

    const model = exampleModel(name);
    const label = tag === "Bug" ? "Witness" : "Certificate of all properties";
    const evidence = await download(page, label);
    for (const text of [model, evidence]) assertInitsComeFirst(text);
    assert.equal((await verify(model, evidence)).valid, true, name);
    if (tag === "Bug") assert.match(await download(page, "VCD"), /\$enddefinitions/);
  }
});

pageTest(
  "a dropped model and map give a row per property, a witness and a VCD",
  {},
  async (page) => {
    await drop(page, [modelPath("designs/fifo_bug.aig"), modelPath("designs/fifo_bug.aim")]);
    await status(page, /^Unsafe 2 of 4 properties fail/);
    assert.deepEqual(await listedVerdicts(page), ["safe", "unsafe", "safe", "unsafe"]);
    await button(page, /b3/).click();
    const model = readFileSync(modelPath("designs/fifo_bug.aig"));
    const { valid, properties } = await verify(model, await download(page, "Witness"));
    assert.deepEqual({ valid, properties }, { valid: true, properties: [3] });
    assert.match(await download(page, "VCD"), /\$var \w+ 3 \S+ wptr/);
  },
);

pageTest("pasted text is checked, and an edit's error is marked on its line", {}, async (page) => {
  await paste(page, UNSAFE);
  await status(page, /^Unsafe/);
  const editor = page.getByLabel("AIGER text");
  await editor.fill("aag 1 0 1 0 0 1\n2 3\n18\n");
  await status(page, /^Error.*18/);
  assert.match((await page.locator(".editor-mark").getAttribute("style")) ?? "", /--line: 2\b/);
  await editor.fill("aag 1 0 1 0 0 1\n2 2\n2\n");
  await status(page, /^Safe/);
  assert.equal(await page.locator(".editor-mark").count(), 0);
});

pageTest(
  "the model to write from fails, and the edit that it suggests mends it",
  {},
  async (page) => {
    await button(page, "Write one").click();
    await status(page, /^Unsafe/);
    const editor = page.getByLabel("AIGER text");
    const lines = (await editor.inputValue()).split("\n");
    await editor.fill(lines.with(2, "4 4").join("\n"));
    await status(page, /^Safe/);
  },
);

pageTest("a file that cannot be read is refused, and the next works", {}, async (page) => {
  await choose(page, "Choose a file", modelFile("malformed/truncated_binary.aig"));
  await status(page, /^Error/);
  await choose(page, "Open", [modelFile("designs/fifo.aig"), modelFile("designs/arbiter.aig")]);
  assert.match(await page.getByRole("alert").innerText(), /one model/);
  await choose(page, "Open", modelFile("saved/gzip_binary.aig.gz"));
  await status(page, /^(Safe|Unsafe)/);
  assert.equal(await page.getByRole("alert").count(), 0);
});

pageTest("a long check shows its frames, and Stop keeps the verdicts so far", {}, async (page) => {
  await choose(page, "Choose a file", file("counter.aag", endlessCounter(["odd", "full"])));
  await page.getByLabel("Engine").selectOption("ic3");
  await page.getByRole("img", { name: /^[1-9][\d,]* lemmas in [\d,]+ frames/ }).waitFor();
  await page.getByRole("heading", { name: "The failing trace for odd" }).waitFor();
  await status(page, /^Checking/);
  await button(page, "Stop").click();
  await status(page, /^Unsafe 1 of 2/);
  assert.deepEqual(await listedVerdicts(page), ["unsafe", "unknown"]);
  await button(page, /full.*was stopped; no failure in the first [\d,]+ step/).waitFor();
  const { reason, safeDepth } = JSON.parse(await download(page, "JSON")).properties[1];
  assert.ok(reason === "stopped" && safeDepth > 0, `${reason} at ${safeDepth}`);
});

pageTest("running out of time is unknown, and says so", {}, async (page) => {
  await choose(page, "Choose a file", file("counter.aag", endlessCounter()));
  await page.getByLabel("Time limit").fill("0.5");
  await page.keyboard.press("Enter");
  await status(page, /^Unknown/);
  assert.match(await button(page, /^unknown full/).innerText(), /Time ran out/);
});

pageTest("markup in the name of a file, a signal or a property stays text", {}, async (page) => {
  const model = `aag 1 0 1 0 0 1\n2 3\n2\nl0 ${MARKUP}\nb0 ${MARKUP}!\n`;
  await choose(page, "Choose a file", file(MARKUP, model));
  await status(page, /^Unsafe/);
  assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), MARKUP);
  assert.deepEqual(await page.locator(".waveform dt").allTextContents(), [`${MARKUP}!`, MARKUP]);
  assert.equal(await page.locator("img").count(), 0);
});

pageTest("each view points to verilog.html when it is given Verilog", {}, async (page) => {
  const source = modelFile("designs/fifo.sv");
  const pointer = page.getByRole("link", { name: "verilog.html" });
  await paste(page, source.buffer.toString());
  assert.equal(await pointer.getAttribute("href"), "verilog.html");
  for (const [view, label] of [
    ["Check", "Open"],
    ["Learn", "Open"],
    ["Race", "Choose files"],
  ]) {
    await page.getByRole("link", { name: view }).click();
    await page.waitForFunction((name) => document.title.startsWith(name), view);
    await choose(page, label, source);
    await page.getByRole("alert").filter({ hasText: "fifo.sv", has: pointer }).waitFor();
  }
});
