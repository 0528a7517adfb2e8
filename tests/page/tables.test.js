/** Other tools' results, as people save them. */
import assert from "node:assert/strict";
import { button, file, modelFile, status } from "./actions.js";
import { SAFE, UNSAFE } from "./circuits.js";
import { pageTest } from "./harness.js";
import { add, basis, exported, race, reports, runAll, scores } from "./racing.js";

/** @typedef {import("playwright-core").Page} Page */

/** @type {[name: string, verdict: string, seconds: number][]} */
const CLEAN = [
  ["bj08aut1.aig", "safe", 0.25],
  ["counterp0.aig", "unsafe", 0.5],
  ["eijkS298.aig", "safe", 0.75],
  ["intel007.aig", "unknown", 1],
  ["shortp0.aig", "unsafe", 0.125],
];

/** Small models under the names that the tables use. */
const MODELS = CLEAN.map(([name, verdict]) =>
  file(name, `${verdict === "unsafe" ? UNSAFE : SAFE}c\n${name}\n`),
);

const rows = async (/** @type {Page} */ page) =>
  (await exported(page)).map(({ file: name, verdict, seconds }) => [
    name,
    verdict,
    Number(seconds),
  ]);

/**
 * Gives what the page says of the table, and the rows that it read.
 * @param {Page} page
 * @param {ReturnType<typeof file>} table
 */
async function read(page, table) {
  await add(page, table);
  const report = await reports(page).innerText();
  const found = await rows(page);
  await button(page, `Remove ${table.name}`).click();
  await reports(page).waitFor({ state: "detached" });
  return { report, found };
}

pageTest("a table reads the same however it was saved", race, async (page) => {
  await add(page, MODELS);
  for (const name of [
    "clean",
    "semicolons",
    "time_column",
    "title_row",
    "blank_first_row",
    "abc_words",
    "names_without_extension",
    "dash_for_no_time",
    "utf16",
  ]) {
    const { report, found } = await read(page, modelFile(`tables/${name}.csv`));
    const untimed = ["intel007.aig", "unknown", 0];
    assert.deepEqual(found, name === "dash_for_no_time" ? CLEAN.with(3, untimed) : CLEAN, name);
    assert.match(report, new RegExp(`as the results of ${name}\\. 5 of 5 rows matched a model`));
    const time = name === "time_column" ? "“time” as seconds" : "seconds";
    assert.match(report, new RegExp(`Columns: file, verdict, ${time}\\.`));
  }
});

pageTest("two tools in one table get a column each", race, async (page) => {
  await add(page, [...MODELS, modelFile("tables/two_tools.csv")]);
  assert.match(await reports(page).innerText(), /results of abc and ric3\. 10 of 10 rows/);
  // (1.625 + 20) / 5 and (0.8125 + 20) / 5, under the limit of 10 s.
  assert.deepEqual((await scores(page)).slice(2), [
    "abc (imported) Solved 4 of 5 PAR-2 4.33 s 2 safe, 2 unsafe",
    "ric3 (imported) Solved 4 of 5 PAR-2 4.16 s 2 safe, 2 unsafe",
  ]);
  assert.match(await basis(page).innerText(), /abc \(imported\) gave up after 1.00 s/);
});

pageTest(
  "a table that could be misread is refused, with the row and the cause",
  race,
  async (page) => {
    for (const [table, message] of /** @type {const} */ ([
      [modelFile("tables/rows_repeated.csv"), /row 7, bj08aut1.aig is repeated from row 2/],
      [
        modelFile("tables/unquoted_decimal_comma.csv"),
        /row 2, there are more cells than the header/,
      ],
      [
        file("word.csv", "file,verdict,seconds\na.aig,safe,soon\n"),
        /row 2, “soon” is not a number/,
      ],
      [file("comma.csv", 'file,verdict,time\na.aig,safe,"1,250"\n'), /could be 1.25 or 1250/],
      [
        file("point.csv", "file;verdict;time (ms)\na.aig;safe;1.500\nb.aig;safe;250\n"),
        /row 2, “1.500” could be 1.5 or 1500/,
      ],
      [file("limit.csv", "file,verdict,timelimit (s)\na.aig,safe,60\n"), /is not the time that/],
      [file("unit.csv", "file,verdict,time (ticks)\na.aig,safe,60\n"), /unit of .* is not known/],
      [file("verdict.csv", "file,verdict,time\na.aig,1,2\n"), /row 2, the verdict “1”/],
      [
        file("times.csv", "file,verdict,abc time,ric3 time\na.aig,safe,1,2\n"),
        /both “abc time” and/,
      ],
      [file("headless.csv", "a.aig,safe,1\n"), /no header/],
      [file("sheet.xlsx", "PK"), /save the spreadsheet as CSV/],
    ])) {
      await add(page, table);
      assert.match(
        await page.getByRole("alert").filter({ hasText: table.name }).innerText(),
        message,
      );
      assert.equal(await reports(page).count(), 0);
    }
  },
);

pageTest(
  "units, encodings and the rows of single properties are understood",
  race,
  async (page) => {
    for (const [content, expected] of /** @type {const} */ ([
      ["Benchmark,Result,Time (ms)\na.aig,UNSAT,1500\nTotal,,1500\n", ["a.aig", "safe", 1.5]],
      ["file,property,verdict,time\na.aig,b0,safe,1\na.aig,1,sat,2\n", ["a.aig", "safe", 1]],
      [
        Buffer.from("file;verdict;time\nzähler.aig;safe;1.234,5\n", "latin1"),
        ["zähler.aig", "safe", 1234.5],
      ],
      ["file,verdict,time\nzähler.aig,safe,2\n", ["zähler.aig", "safe", 2]],
      ["file,verdict,time (mins)\na.aig,safe,2\n", ["a.aig", "safe", 120]],
      ["file,verdict,time_ns\na.aig,safe,2000000000\n", ["a.aig", "safe", 2]],
      ["file,verdict,timeMs\na.aig,safe,250\n", ["a.aig", "safe", 0.25]],
      ["file,verdict,timelimit (s),time\na.aig,safe,60,3\n", ["a.aig", "safe", 3]],
    ])) {
      assert.deepEqual((await read(page, file("tool.csv", content))).found[0], expected);
    }
  },
);

pageTest("names in other case, FAIL, TO and columns of spaces are read", race, async (page) => {
  await add(page, MODELS);
  const table = "file   verdict  time (s)\nCOUNTERP0.AIG  FAIL 0.5\nintel007.aig unknown   TO\n";
  const { report, found } = await read(page, file("tool.tsv", table));
  assert.match(report, /2 of 2 rows matched/);
  assert.deepEqual(found, [CLEAN[1], ["intel007.aig", "unknown", 0]]);
});

pageTest("a table without times says that it is read as expected verdicts", race, async (page) => {
  const table = "file,verdict,owner\nbj08aut1.aig,unsafe,me\nabsent.aig,safe,you\n";
  await add(page, [MODELS[0], file("list.csv", table)]);
  assert.match(
    await reports(page).innerText(),
    /as expected verdicts, since it gives no times\. 1 of 2 verdicts matched[^]*Not used: “owner”/,
  );
  await runAll(page, 2);
  await status(page, /^2 of 2/);
  assert.match((await scores(page))[0], /Solved 0 of 1.*1 wrong/);
});
