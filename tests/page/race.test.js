import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { csvParse } from "d3-dsv";
import { zipSync } from "fflate";
import { endlessCounter, SAFE, UNSAFE } from "./circuits.js";
import { button, download, drop, file, MARKUP, modelFile, modelPath, status } from "./actions.js";
import { pageTest } from "./harness.js";
import { add, basis, exported, files, race, results, runAll, scores, verdicts } from "./racing.js";

pageTest("a dropped folder races against its table, and is plotted", race, async (page) => {
  const count = readdirSync(modelPath("designs")).filter((name) => name.endsWith(".aig")).length;
  await drop(page, [modelPath("designs")]);
  await runAll(page, 2 * count);
  const { scores: totals } = JSON.parse(await download(page, "JSON"));
  for (const { solved, wrong } of totals) assert.deepEqual([solved, wrong], [count, 0]);
  assert.equal(totals.length, 2);
  assert.match(
    await page.getByRole("row", { name: "fifo_bug.aig" }).innerText(),
    /aig\s+unsafe\s+unsafe/,
  );
  assert.equal(await page.getByRole("alert").count(), 0);

  const scatter = await download(page, "SVG of Scatter plot");
  assert.match(scatter, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
  assert.equal(scatter.match(/<circle/g)?.length, count);
  assert.match(await download(page, "SVG of Cactus plot"), /Models solved.*auto.*ic3/);

  await button(page, "File").click();
  const ascending = await files(page);
  assert.equal(ascending[0], "designs/alu_pipeline.aig");
  await button(page, "File").click();
  assert.deepEqual(await files(page), ascending.reverse());
});

pageTest(
  "in a zip, a broken file costs its own row and a wrong verdict stands out",
  race,
  async (page) => {
    const archive = zipSync({
      "a_broken.aig": readFileSync(modelPath("malformed/truncated_binary.aig")),
      "one/same.aag": Buffer.from(SAFE),
      "two/same.aag": Buffer.from(UNSAFE),
      "fifo_bug.aig": readFileSync(modelPath("designs/fifo_bug.aig")),
      "README.md": Buffer.from("Not a model."),
      // The last line is false, though the file as a whole is unsafe either way.
      "expected.tsv": Buffer.from(
        "file\tproperty\tverdict\none/same.aag\tb0\tsafe\ntwo/same.aag\tb0\tunsafe\nfifo_bug.aig\tb0\tunsafe\n",
      ),
    });
    await add(page, [file("set.zip", archive), file("cut.zip", archive.slice(0, 99))]);
    await runAll(page, 8);
    const [unused, disagreement] = await page.getByRole("alert").allTextContents();
    assert.match(unused ?? "", /cut.zip was not used/);
    assert.match(disagreement ?? "", /^1 disagreement/);
    assert.deepEqual(await files(page), [
      "set.zip/fifo_bug.aigdisagreement on b0",
      "set.zip/two/same.aag",
      "set.zip/one/same.aag",
      "set.zip/a_broken.aig",
    ]);
    assert.deepEqual((await verdicts(page)).slice(-4), ["safe", "safe", "error", "error"]);
  },
);

pageTest(
  "names stay text in the page, in the CSV, and when it is read again",
  race,
  async (page) => {
    await add(page, [file("=1+1", SAFE), file(MARKUP, UNSAFE)]);
    await runAll(page, 4);
    const csv = await download(page, "CSV");
    assert.deepEqual([...new Set(csvParse(csv).map((row) => row.file))], [MARKUP, "'=1+1"]);
    await add(page, file("race.csv", csv));
    await page.getByRole("columnheader", { name: "ic3 (imported)" }).waitFor();
    assert.deepEqual(await files(page), [MARKUP, "=1+1"]);
    assert.equal(await page.locator("img").count(), 0);
  },
);

pageTest(
  "the command writes the rows that the page does, and the page reads them",
  race,
  async (page) => {
    const folder = mkdtempSync(join(tmpdir(), "kstep-"));
    const command = fileURLToPath(new URL("../../pkg/dist/cli.cjs", import.meta.url));
    const flags = ["--engine", "ic3", "--workers", "1", "--csv", join(folder, "command.csv")];
    spawnSync(process.execPath, [command, modelPath("designs/fifo_bug.aig"), ...flags]);
    const csv = readFileSync(join(folder, "command.csv"), "utf8");
    rmSync(folder, { recursive: true });

    await add(page, [modelFile("designs/fifo_bug.aig"), file("command.csv", csv)]);
    await runAll(page, 2);
    assert.deepEqual(await verdicts(page), ["unsafe", "unsafe", "unsafe"]);
    const [ours, theirs] = [await exported(page), csvParse(csv)];
    assert.deepEqual(ours.columns, theirs.columns);
    for (const column of ["property", "verdict", "queries", "depth", "note"]) {
      assert.equal(ours.find(({ config }) => config === "ic3")?.[column], theirs[0]?.[column]);
    }
  },
);

pageTest("another tool's table is scored, and a bad one is refused", race, async (page) => {
  const table =
    "file,verdict,seconds\na.aig,UNSAT,1\nb.aig,SAT,3\nc.aig,timeout,10\nd.aig,SAT,12\n";
  await add(page, [
    file("abc.csv", table),
    file("bad.csv", "file,verdict,seconds\na.aig,safe,soon\n"),
  ]);
  assert.match(await page.getByRole("alert").innerText(), /bad.csv.*row 2.*soon/);
  const score = await page.getByRole("listitem").filter({ hasText: "abc (imported)" }).innerText();
  // (1 + 3 + 20 + 20) / 4, under the limit of 10 s.
  assert.match(score, /Solved\s+2 of 4\s+PAR-2\s+11\.0 s/);
});

pageTest("a configuration of one's own is checked before it joins", race, async (page) => {
  await page.getByText("Add a configuration").click();
  await page.getByLabel("Switches").fill("nonsense=1");
  await button(page, "Add").click();
  assert.match(await page.getByRole("alert").innerText(), /nonsense/);
  await page.getByLabel("Switches").fill("simplify=false");
  await button(page, "Add").click();
  await add(page, file("safe.aag", SAFE));
  await runAll(page, 3);
  assert.equal((await exported(page))[0]?.config, "ic3 simplify=0");
});

pageTest("a race pauses, survives a reload, and resumes where it was", race, async (page) => {
  const models = [file("safe.aag", SAFE), file("endless.aag", endlessCounter())];
  await page.getByLabel("Time limit").fill("600");
  await add(page, models);
  await button(page, "Start").click();
  await page.getByText("auto on endless.aag").waitFor();
  await button(page, "Pause").click();
  const before = await exported(page);
  assert.equal(before.length, 2);

  await page.reload();
  await status(page, /rows were kept/);
  assert.equal(await page.getByLabel("Time limit").inputValue(), "600");
  await page.getByLabel("Time limit").fill("0.2");
  await add(page, models);
  await status(page, /^2 of 4/);
  await runAll(page, 4);
  const after = await exported(page);
  assert.deepEqual(after.slice(2), [...before]);
  assert.deepEqual(
    after.slice(0, 2).map(({ note }) => note),
    ["timeout", "timeout"],
  );

  await add(page, file("unsafe.aag", UNSAFE));
  await status(page, /^4 of 6/);
  await button(page, "Clear").click();
  await status(page, /Add models/);
});

pageTest("a model is its content, whatever it is called", race, async (page) => {
  const folder = mkdtempSync(join(tmpdir(), "kstep-"));
  writeFileSync(join(folder, "m.aag"), SAFE);
  await add(page, file("m.aag", SAFE));
  await drop(page, [folder]);
  await page.getByText(`also ${basename(folder)}/m.aag`).waitFor();
  rmSync(folder, { recursive: true });
  await add(page, file("set.zip", zipSync({ "copy.aag": Buffer.from(SAFE) })));
  await page.getByText("set.zip/copy.aag").waitFor();
  await runAll(page, 2);
  const [first] = await exported(page);
  assert.deepEqual(await verdicts(page), ["safe", "safe"]);

  await add(page, [file("m.aag", UNSAFE), file("m.aag", SAFE)]);
  await runAll(page, 4);
  assert.deepEqual(await verdicts(page), ["unsafe", "unsafe", "safe", "safe"]);
  assert.deepEqual({ ...(await exported(page))[2], file: "m.aag" }, first);
  const names = await files(page);
  assert.equal(new Set(names.map((name) => /^m.aag #\w{8}/.exec(name)?.[0])).size, 2);

  await add(page, file("abc.csv", "file,verdict,time\nm.aag,safe,1\n"));
  await page.getByText("1 did not, because a name stands for several files").waitFor();
});

pageTest("scores compare the same models under the same limit", race, async (page) => {
  await page.getByLabel("auto", { exact: true }).uncheck();
  await page.getByLabel("Time limit").fill("0.2");
  await add(page, file("endless.aag", endlessCounter()));
  await status(page, /^0 of 1/);
  await button(page, "Start").click();
  await status(page, /^1 of 1/);
  assert.deepEqual(await scores(page), ["ic3 Solved 0 of 1 PAR-2 400 ms 0 safe, 0 unsafe"]);

  await page.getByLabel("Time limit").fill("60");
  await page.keyboard.press("Enter");
  await basis(page).getByText("The limit has changed since 1 row of ic3 ran under 0.2 s").waitFor();
  assert.match((await results(page))[0], /under 0.2 s/);
  assert.match((await scores(page))[0], /Solved 0 of 0/);

  await button(page, "Remove endless.aag").click();
  await add(page, [
    file("safe.aag", SAFE),
    file("unsafe.aag", UNSAFE),
    file("abc.csv", "file,verdict,time\nsafe.aag,safe,3\n"),
  ]);
  await runAll(page, 2);
  for (const score of await scores(page)) assert.match(score, /Solved 1 of 1 /);
  assert.match(
    await basis(page).innerText(),
    /the 1 of 2 models that every column has[^]*abc \(imported\) lacks 1 of the 2 models/,
  );
});
