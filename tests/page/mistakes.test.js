/** What index.html does with the wrong file, a value out of range, and a file that cannot be. */
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { button, choose, download, file, modelFile, status } from "./actions.js";
import { endlessCounter, SAFE } from "./circuits.js";
import { pageTest } from "./harness.js";

pageTest("a file that is no model is named, and the open model stays", {}, async (page) => {
  await choose(page, "Choose a file", modelFile("designs/fifo_bug.aig"));
  const vcd = await download(page, "VCD");
  for (const [given, message] of [
    [file("trace.vcd", vcd), /^trace.vcd is a waveform: open it in a viewer/],
    [file("dump", vcd), /^dump is a waveform/],
    [file("b1.aiw", await download(page, "Witness")), /^b1.aiw is a witness/],
    [file("notes.txt", "To do"), /^notes.txt is neither AIGER nor BTOR2. Give a model/],
    [
      [modelFile("designs/fifo.sv"), modelFile("designs/fifo.aig")],
      /^fifo.sv is Verilog. Give fifo.aig without it. To check Verilog/,
    ],
  ]) {
    await choose(page, "Open", given);
    await page.getByRole("alert").filter({ hasText: message }).waitFor();
    assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), "fifo_bug.aig");
    assert.match(await page.getByRole("status").innerText(), /^Unsafe/);
  }
  await choose(page, "Open", file("design.map", modelFile("designs/fifo_bug.aim").buffer));
  await button(page, "Remove design.map").waitFor();
  await page.locator(".waveform dt", { hasText: "wptr" }).waitFor();
});

pageTest(
  "a model is edited as text however it was saved, unless it is binary",
  {},
  async (page) => {
    await choose(page, "Choose a file", modelFile("saved/plain.aag"));
    await button(page, "Edit").click();
    const text = await page.getByLabel("AIGER text").inputValue();
    const wide = Buffer.from(`\ufeff${text}`, "utf16le");
    for (const saved of [
      file("big_endian.aag", wide.swap16()),
      ...["utf16le_bom_crlf.aag", "utf8_bom.aag", "plain.aig", "gzip_ascii.aag.gz"].map((name) =>
        modelFile(`saved/${name}`),
      ),
    ]) {
      await choose(page, "Open", saved);
      await page.getByRole("heading", { name: saved.name }).waitFor();
      await status(page, /^(Safe|Unsafe)/);
      if (saved.name.endsWith(".aag")) {
        assert.equal(await page.getByLabel("AIGER text").inputValue(), text);
      } else assert.equal(await button(page, "Edit").count(), 0);
    }
  },
);

pageTest("the time limit that is shown is the one in force", {}, async (page) => {
  const limit = page.getByLabel("Time limit");
  await choose(page, "Choose a file", file("counter.aag", endlessCounter()));
  await status(page, /^Checking/);
  await limit.fill("0.2");
  await limit.blur();
  await button(page, /Time ran out/).waitFor({ timeout: 30_000 });
  for (const [view, inForce] of [
    ["Check", "0.2"],
    ["Race", "10"],
  ]) {
    await page.getByRole("link", { name: view }).click();
    await page.waitForFunction((name) => document.title.startsWith(name), view);
    for (const [refused, key] of [
      ["0", "Enter"],
      ["", "Tab"],
    ]) {
      await limit.fill(refused);
      await limit.press(key);
      await page.getByText(`so it stays at ${inForce} s`).waitFor();
      assert.equal(await limit.inputValue(), inForce);
    }
  }
});

/** Its justice property is the constant 0, so it holds. */
const LIVE_WORDS = "1 sort bitvec 1\n2 zero 1\n3 justice 1 2\n";

pageTest("a button that could only fail is disabled, and says why", {}, async (page) => {
  async function assertRefuses(name, reason) {
    const refusing = button(page, name).and(page.locator("[aria-disabled=true]"));
    await refusing.click({ force: true });
    await page.locator(".answer", { hasText: reason }).waitFor();
    assert.match(await refusing.getAttribute("title"), reason);
  }
  await choose(page, "Choose a file", file("live.btor2", LIVE_WORDS));
  await status(page, /^Safe/);
  await assertRefuses("Download Certificate", /liveness|justice/i);
  await assertRefuses("Download Certificate of all properties", /liveness|justice/i);

  await choose(page, "Open", modelFile("live/free_running_counter_outside_the_cone.aag"));
  await status(page, /^Unsafe/);
  await assertRefuses("Download Witness", /outside the loop/);

  await choose(page, "Open", file("large.aag", `${SAFE}c\n${randomBytes(40_000).toString("hex")}`));
  await assertRefuses("Copy link", /too large for a link/);
  assert.equal(await page.getByRole("alert").count(), 0);
});
