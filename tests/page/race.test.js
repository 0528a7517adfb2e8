import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { csvParse } from "d3-dsv";
import { zipSync } from "fflate";
import { endlessCounter } from "./circuits.js";
import {
  button,
  choose,
  download,
  drop,
  file,
  MARKUP,
  modelFile,
  modelPath,
  status,
} from "./actions.js";
import { pageTest } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const race = { fragment: "#race" };
const SAFE = "aag 1 0 1 0 0 1\n2 2\n2\n";
const UNSAFE = "aag 1 0 1 0 0 1\n2 3\n2\n";

/**
 * @param {Page} page
 * @param {number} runs
 */
async function runAll(page, runs) {
  await status(page, new RegExp(` of ${runs} runs finished`));
  await button(page, /^(Start|Resume)$/).click();
  await status(page, new RegExp(`^${runs} of`));
}

const files = (/** @type {Page} */ page) => page.locator(".results tbody th").allTextContents();
const verdicts = (/** @type {Page} */ page) => page.locator(".results .badge").allTextContents();
const exported = async (/** @type {Page} */ page) => csvParse(await download(page, "CSV"));

pageTest("a dropped folder races against its table, and is plotted", race, async (page) => {
  const count = readdirSync(modelPath("designs")).filter((name) => name.endsWith(".aig")).length;
  await drop(page, [modelPath("designs")]);
  await runAll(page, 2 * count);
  const { scores } = JSON.parse(await download(page, "JSON"));
  for (const { solved, wrong } of scores) assert.deepEqual([solved, wrong], [count, 0]);
  assert.equal(scores.length, 2);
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
    await choose(page, "Choose files", [
      file("set.zip", archive),
      file("cut.zip", archive.slice(0, 99)),
    ]);
    await runAll(page, 8);
    const [unused, disagreement] = await page.getByRole("alert").allTextContents();
    assert.match(unused ?? "", /cut.zip was not used/);
    assert.match(disagreement ?? "", /^1 disagreement/);
    assert.deepEqual(await files(page), [
      "set.zip/fifo_bug.aigdisagreement",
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
    await choose(page, "Choose files", [file("=1+1", SAFE), file(MARKUP, SAFE)]);
    await runAll(page, 4);
    const csv = await download(page, "CSV");
    assert.deepEqual([...new Set(csvParse(csv).map((row) => row.file))], [MARKUP, "'=1+1"]);
    await choose(page, "Choose files", file("race.csv", csv));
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

    await choose(page, "Choose files", [
      modelFile("designs/fifo_bug.aig"),
      file("command.csv", csv),
    ]);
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
  await choose(page, "Choose files", [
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
  await choose(page, "Choose files", file("safe.aag", SAFE));
  await runAll(page, 3);
  assert.equal((await exported(page))[0]?.config, "ic3 simplify=0");
});

pageTest("a race pauses, survives a reload, and resumes where it was", race, async (page) => {
  const models = [file("safe.aag", SAFE), file("endless.aag", endlessCounter())];
  await page.getByLabel("Time limit").fill("600");
  await choose(page, "Choose files", models);
  await button(page, "Start").click();
  await page.getByText("auto on endless.aag").waitFor();
  await button(page, "Pause").click();
  const before = await exported(page);
  assert.equal(before.length, 2);

  await page.reload();
  await status(page, /rows were kept/);
  assert.equal(await page.getByLabel("Time limit").inputValue(), "600");
  await page.getByLabel("Time limit").fill("0.2");
  await choose(page, "Choose files", models);
  await status(page, /^2 of 4/);
  await runAll(page, 4);
  const after = await exported(page);
  assert.deepEqual(after.slice(2), [...before]);
  assert.deepEqual(
    after.slice(0, 2).map(({ note }) => note),
    ["timeout", "timeout"],
  );

  await choose(page, "Choose files", file("safe.aag", UNSAFE));
  await status(page, /^2 of 4/);
  await button(page, "Clear").click();
  await status(page, /Add models/);
});

/** Browsers hold records like these. Never change them: add others for a new version. */
const VERSION_1 = {
  setup: {
    version: 1,
    configurations: [{ engine: "bmc", workers: 1, tuning: { simplify: 0 } }],
    limitSeconds: 5,
    expected: [{ file: "old.aig", property: "b0", verdict: "unsafe" }],
    imported: [
      {
        file: "old.aig",
        property: "all",
        config: "abc (imported)",
        verdict: "unsafe",
        seconds: 2,
        note: "",
      },
    ],
  },
  '["old.aig","bmc simplify=0"]': {
    version: 1,
    fingerprint: "22:9a1c0b7e",
    limitSeconds: 5,
    finishedAt: 1_790_000_000_000,
    row: {
      file: "old.aig",
      property: "all",
      config: "bmc simplify=0",
      verdict: "unsafe",
      seconds: 1.25,
      queries: 40,
      depth: 7,
      memoryMb: 3.5,
      note: "",
      verdicts: { b0: "unsafe" },
    },
  },
};

pageTest(
  "stored records of version 1 are read, and later ones are left alone",
  race,
  async (page) => {
    await status(page, /Add models/);
    await page.evaluate(
      (records) =>
        new Promise((resolve) => {
          const opening = indexedDB.open("kstep");
          opening.onsuccess = () => {
            const transaction = opening.result.transaction("race", "readwrite");
            for (const [key, record] of Object.entries(records))
              transaction.objectStore("race").put(record, key);
            transaction.oncomplete = () => resolve(undefined);
          };
        }),
      { ...VERSION_1, later: { version: 99 } },
    );
    await page.reload();
    assert.match(await page.getByRole("note").innerText(), /newer kstep stored 1 record/);
    assert.deepEqual((await download(page, "CSV")).split("\n").slice(1), [
      "old.aig,all,bmc simplify=0,unsafe,1.250,40,7,3.5,",
      "old.aig,all,abc (imported),unsafe,2.000,,,,",
      "",
    ]);
    await page.getByRole("columnheader", { name: "Expected" }).waitFor();
  },
);

const FAILURES = {
  refuses: () => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("No storage here", "SecurityError");
    };
  },
  full: () => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("No room", "QuotaExceededError");
    };
  },
};

for (const [word, prepare] of Object.entries(FAILURES)) {
  pageTest(
    `storage that fails (${word}) is reported, and the race goes on`,
    { ...race, prepare },
    async (page) => {
      await choose(page, "Choose files", file("safe.aag", SAFE));
      await runAll(page, 2);
      assert.match(await page.getByRole("note").innerText(), new RegExp(word));
      assert.deepEqual(await verdicts(page), ["safe", "safe"]);
    },
  );
}
