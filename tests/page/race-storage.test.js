/** A race outlives its tab: in the browser's storage, and as an export. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { button, download, file, modelFile, status } from "./actions.js";
import { endlessCounter, SAFE, UNSAFE } from "./circuits.js";
import { pageTest } from "./harness.js";
import {
  add,
  basis,
  exported,
  files,
  race,
  reports,
  results,
  runAll,
  scores,
  verdicts,
} from "./racing.js";

/** @typedef {import("playwright-core").Page} Page */

/** What earlier releases wrote. Never change these files: add others for a new version. */
const stored = (/** @type {string} */ name) =>
  readFileSync(new URL(`stored/${name}`, import.meta.url), "utf8");

/**
 * @param {Page} page
 * @param {object} records
 */
async function reloadWith(page, records) {
  await status(page, /Add models/);
  await page.evaluate(
    (entries) =>
      new Promise((resolve) => {
        const opening = indexedDB.open("kstep");
        opening.onsuccess = () => {
          const transaction = opening.result.transaction("race", "readwrite");
          for (const [key, record] of entries) transaction.objectStore("race").put(record, key);
          transaction.oncomplete = () => resolve(undefined);
        };
      }),
    Object.entries(records),
  );
  await page.reload();
}

const whole = async (/** @type {Page} */ page) => ({
  results: await results(page),
  scores: await scores(page),
  basis: await basis(page).innerText(),
  tables: await reports(page).innerText(),
  limit: await page.getByLabel("Time limit").inputValue(),
  json: JSON.parse(await download(page, "JSON")),
});

pageTest("an export gives the same race in a fresh browser", race, async (page) => {
  await page.getByLabel("Time limit").fill("30");
  await page.getByLabel("auto", { exact: true }).uncheck();
  await page.getByLabel("paper", { exact: true }).check();
  await add(page, [
    modelFile("designs/fifo_bug.aig"),
    file("safe.aag", SAFE),
    // Only the verdicts of single properties show that this one is contradicted.
    file("expected.csv", "file,property,verdict\nfifo_bug.aig,b1,safe\nsafe.aag,b0,safe\n"),
    file("abc.csv", "file,verdict,time\nfifo_bug.aig,sat,1\nsafe.aag,uns,2\nother.aig,uns,3\n"),
  ]);
  await runAll(page, 4);
  const before = await whole(page);
  assert.match(before.scores[0], /^ic3 Solved 1 of 2 .* 1 wrong/);
  const text = JSON.stringify(before.json);

  const fresh = await page.context().browser().newPage({ offline: true });
  try {
    await fresh.goto(page.url());
    await add(fresh, file("cut.json", text.slice(0, 500)));
    assert.match(await fresh.getByRole("alert").innerText(), /cut short/);
    await add(fresh, file("race.json", text));
    assert.deepEqual(await whole(fresh), before);
    await fresh.reload();
    assert.deepEqual(await whole(fresh), before);
    await add(fresh, [file("renamed.aag", SAFE), modelFile("designs/fifo_bug.aig")]);
    await status(fresh, /^4 of 4/);
  } finally {
    await fresh.close();
  }
});

pageTest("a second tab neither overwrites the race nor runs beside it", race, async (page) => {
  await page.getByLabel("Time limit").fill("600");
  await add(page, [file("safe.aag", SAFE), file("endless.aag", endlessCounter())]);
  await button(page, "Start").click();
  await page.getByText("auto on endless.aag").waitFor();

  const second = await page.context().newPage();
  await second.goto(page.url());
  await second.getByText("Another tab has this race").waitFor();
  assert.deepEqual(await verdicts(second), ["safe", "safe"]);
  for (const name of ["Start", "Clear", "Choose files"]) {
    assert.equal(await button(second, name).isDisabled(), true);
  }
  assert.equal(await second.getByLabel("Time limit").isDisabled(), true);

  await button(second, "Use it here").click();
  await page.getByText("Another tab has this race").waitFor();
  assert.equal(await page.locator(".badge.running").count(), 0);
  await add(second, file("unsafe.aag", UNSAFE));
  await runAll(second, 2);
  await second.close();
  await page.getByText("Another tab has this race").waitFor({ state: "detached" });
  assert.deepEqual(await files(page), ["unsafe.aag", "safe.aag", "endless.aag"]);
});

pageTest("a race that kstep 0.1 stored opens whole, and goes on", race, async (page) => {
  await reloadWith(page, JSON.parse(stored("race-1.json")));
  const expected = [
    /^safe.aag also set.zip\/copy.aag safe safe \d+ ms safe \d+ ms safe 250 ms$/,
    /^broken.aag – error the header has fewer.* error the header has fewer.* –$/,
    /^endless.aag – unknown 1.00 s timeout unknown 1.00 s timeout unknown 1.00 s$/,
    /^fifo_bug.aig unsafe unsafe 68 ms unsafe 60 ms unsafe 500 ms$/,
    /^elsewhere.aig – – – unsafe 750 ms$/,
  ];
  const shown = await results(page);
  assert.equal(shown.length, expected.length);
  expected.forEach((pattern, line) => assert.match(shown[line], pattern));
  assert.equal(await page.getByLabel("Time limit").inputValue(), "1");

  const archive = zipSync({ "copy.aag": Buffer.from(SAFE) });
  await add(page, [modelFile("designs/fifo_bug.aig"), file("set.zip", archive)]);
  await status(page, /^4 of 4/);
  await page.reload();
  assert.deepEqual(await results(page), shown);
});

pageTest("a race and an export of version 2 open whole", race, async (page) => {
  const { records, exported: json, rows } = JSON.parse(stored("race-2.json"));
  await reloadWith(page, records);
  assert.deepEqual(await results(page), rows);
  await button(page, "Clear").click();
  await add(page, file("race.json", JSON.stringify(json)));
  assert.deepEqual(await results(page), rows);
});

pageTest("an export of kstep 0.1 opens with all its rows", race, async (page) => {
  const text = stored("export-1.json");
  await add(page, file("race.json", text));
  const line = ({ file: name, config, verdict }) =>
    [name, config.replace(" (imported)", ""), verdict].join();
  assert.deepEqual((await exported(page)).map(line).sort(), JSON.parse(text).rows.map(line).sort());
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
    await reloadWith(page, { ...VERSION_1, later: { version: 99 } });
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
      await add(page, file("safe.aag", SAFE));
      await runAll(page, 2);
      assert.match(await page.getByRole("note").innerText(), new RegExp(word));
      assert.deepEqual(await verdicts(page), ["safe", "safe"]);
    },
  );
}
