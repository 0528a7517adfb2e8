/** Race scores what a table says, of the model that it means, and no more. */
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { button, drop, file, modelFile, status } from "./actions.js";
import { manyProperties, SAFE, UNSAFE } from "./circuits.js";
import { pageTest } from "./harness.js";
import { add, files, race, reports, results, runAll, scores, verdicts } from "./racing.js";

pageTest("a table about one property of five does not solve the model", race, async (page) => {
  const model = file(
    "five.aag",
    manyProperties(5, (index) => index === 1),
  );
  await add(page, [model, file("abc.csv", "file,property,verdict,time\nfive.aag,b0,safe,1\n")]);
  assert.match((await results(page))[0], /unknown .*1 of 5 properties$/);
  await runAll(page, 2);
  assert.match((await scores(page))[2], /^abc \(imported\) Solved 0 of 1/);
  assert.equal(await page.getByRole("alert").count(), 0);
});

pageTest("an expected verdict stays with the model that it came with", race, async (page) => {
  const contents = {
    "A/top.aig": SAFE,
    "A/expected.tsv": "file\tverdict\ntop.aig\tsafe\n",
    "B/top.aig": UNSAFE,
  };
  const folder = mkdtempSync(join(tmpdir(), "kstep-"));
  for (const [path, text] of Object.entries(contents)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const zipped = Object.entries(contents).map(([path, text]) => [path, Buffer.from(text)]);
  for (const [root, give] of [
    ["", () => drop(page, [join(folder, "A"), join(folder, "B")])],
    ["set.zip/", () => add(page, file("set.zip", zipSync(Object.fromEntries(zipped))))],
  ]) {
    await give();
    await runAll(page, 4);
    assert.match((await results(page)).sort()[0], /A\/top.aig safe safe/);
    await button(page, `Remove ${root}A/top.aig`).click();
    await status(page, /^2 of 2/);
    assert.deepEqual(await files(page), [`${root}B/top.aig`]);
    assert.doesNotMatch((await results(page))[0], /wrong| safe/);
    await button(page, "Clear").click();
  }
  rmSync(folder, { recursive: true });
});

pageTest("a corrected table or model takes the place of the old one", race, async (page) => {
  const table = (verdict) => file("abc.csv", `file,verdict,time\nm.aag,${verdict},1\n`);
  await add(page, [file("m.aag", SAFE), table("safe")]);
  await runAll(page, 2);
  await add(page, [file("m.aag", UNSAFE), table("unsafe")]);
  await page.getByText("Replaced the earlier m.aag and abc.csv").waitFor();
  await runAll(page, 2);
  for (let visit = 0; visit < 2; visit++) {
    assert.equal((await results(page)).length, 1);
    assert.deepEqual(await verdicts(page), ["unsafe", "unsafe", "unsafe"]);
    assert.equal(await reports(page).getByRole("listitem").count(), 1);
    if (visit === 0) await page.reload();
  }
});

pageTest("a contradicted verdict names its property", race, async (page) => {
  const model = modelFile("live/justice_beside_bad_states.aag");
  await add(page, [model, file("list.csv", `file,property,verdict\n${model.name},j1,unsafe\n`)]);
  await runAll(page, 2);
  assert.match((await results(page))[0], /disagreement on j1 .* wrong calls j1 safe/);
});

pageTest("a verdict past the time limit looks uncounted", race, async (page) => {
  await add(page, file("abc.csv", "file,verdict,time\nlate.aig,safe,12\nsoon.aig,safe,1\n"));
  assert.match((await results(page))[0], /past the limit: not counted/);
  const colours = await page
    .locator(".results .badge")
    .evaluateAll((badges) => badges.map((badge) => getComputedStyle(badge).color));
  assert.equal(new Set(colours).size, 2);
});

pageTest("skipped files are counted, and an unticked box stays", race, async (page) => {
  const [text, model] = [Buffer.from("Hello"), Buffer.from(SAFE)];
  await add(page, file("set.zip", zipSync({ "a.aag": model, "a.md": text, "a.sv": text })));
  await page.getByText(/Skipped 2 files.*a.md and a.sv/).waitFor();

  await page.getByText("Add a configuration").click();
  await page.getByLabel("Switches").fill("simplify=false");
  await button(page, "Add").click();
  await status(page, /^0 of 3/);
  const box = page.getByLabel("ic3 simplify=0", { exact: true });
  await box.uncheck();
  await status(page, /^0 of 2/);
  await box.check();
  await status(page, /^0 of 3/);
});
