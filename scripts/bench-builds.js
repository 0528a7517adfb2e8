/**
 * `node scripts/bench-builds.js TABLE.tsv BUILD... [--limit SECONDS] [--every N] [--first N]`
 *
 * Runs built checkouts side by side on the models in a table's column `file`, on one thread. A
 * build is a folder, or FOLDER:SWITCH=VALUE,... Limits and ratios are in processor time, so a busy
 * machine changes them little.
 */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { tsvParse } from "d3-dsv";

/** This keeps the start of Node and trivial models from deciding the ratio. */
const SHIFT_SECONDS = 0.25;

/** @typedef {{ verdicts: string[], seconds: number, work: number }} Run */

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    limit: { type: "string", default: "10" },
    every: { type: "string", default: "1" },
    first: { type: "string", default: "0" },
    model: { type: "string" },
  },
});
const limit = Number(values.limit);

if (values.model) console.log(JSON.stringify(await runOne(positionals[0] ?? ".", values.model)));
else compare(positionals[0] ?? "", positionals.slice(1));

/** @type {(build: string, model: string) => Promise<Run>} */
async function runOne(build, model) {
  const [folder = ".", switches] = build.split(":");
  const pairs = switches?.split(",").map((each) => each.split("=")) ?? [];
  /** @type {typeof import("kstep")} */
  const { check } = await import(pathToFileURL(resolve(folder, "pkg/dist/node.js")).href);
  const seconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
  const controller = new AbortController();
  const { properties, stats } = await check(readFileSync(model), {
    workers: 0,
    tuning: Object.fromEntries(pairs.map(([name, value]) => [name, Number(value)])),
    stop: controller.signal,
    onProgress: () => seconds() > limit && controller.abort(),
  });
  const work = stats.engines.reduce((total, engine) => total + engine.work, 0);
  return { verdicts: properties.map(({ verdict }) => verdict), seconds: seconds(), work };
}

/** @type {(table: string, builds: string[]) => void} */
function compare(table, builds) {
  const rows = tsvParse(readFileSync(table, "utf8")).slice(Number(values.first));
  const files = rows.filter((_, at) => at % Number(values.every) === 0).map(({ file }) => file);
  const totals = builds.map(() => ({ solved: 0, share: 0, logSeconds: 0 }));
  for (const file of files) {
    /** @type {Run[]} */
    const runs = builds.map((build) => {
      const model = join(dirname(table), file ?? "");
      const args = [fileURLToPath(import.meta.url), build, "--model", model, "--limit", `${limit}`];
      return JSON.parse(execFileSync(process.execPath, args, { maxBuffer: Infinity }).toString());
    });
    const cells = runs.map(({ verdicts, seconds, work }, at) => {
      const decided = verdicts.filter((verdict) => verdict !== "unknown").length;
      const isSolved = decided === verdicts.length;
      const total = totals[at] ?? { solved: 0, share: 0, logSeconds: 0 };
      total.solved += Number(isSolved);
      total.share += decided / verdicts.length / files.length;
      total.logSeconds += Math.log((isSolved ? seconds : 2 * limit) + SHIFT_SECONDS) / files.length;
      const outcome = verdicts.length === 1 ? verdicts[0] : `${decided}/${verdicts.length}`;
      return `${outcome} ${seconds.toFixed(2)} s ${(work / 1e6).toFixed(1)} M`.padEnd(30);
    });
    const has = (/** @type {string} */ verdict, /** @type {number} */ at) =>
      runs.some(({ verdicts }) => verdicts[at] === verdict);
    const disagree = runs[0]?.verdicts.some((_, at) => has("safe", at) && has("unsafe", at));
    if (disagree) process.exitCode = 1;
    console.log(cells.join(""), file, disagree ? "THE BUILDS DISAGREE" : "");
  }
  totals.forEach(({ solved, share, logSeconds }, at) => {
    const ratio = Math.exp(logSeconds - (totals[0]?.logSeconds ?? 0)).toFixed(2);
    const decided = `${(100 * share).toFixed(1)}% of the properties`;
    console.log(`${builds[at]}: ${solved} of ${files.length} solved, ${decided}, ratio ${ratio}`);
  });
}
