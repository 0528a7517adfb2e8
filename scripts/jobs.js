/** Runs programs side by side, one for each core, and prints the output of each when it ends. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "./programs.js";

/**
 * @typedef {object} Job
 * @property {string} name
 * @property {[string, ...string[]]} command
 * @property {Job[]} [needs] The job starts only once these have passed.
 * @property {string} [lock] Two jobs with the same lock never run at once.
 * @property {Record<string, string>} [env]
 */

/**
 * Runs the jobs, and those that they need, in this order as far as their needs allow. One that
 * fails stops only those that need it.
 * @param {Job[]} wanted
 * @param {() => void} [meanwhile] Work of this process, which it does once the first jobs run.
 * @returns {Promise<string[]>} The names of the jobs that failed or could not run.
 */
export async function runJobs(wanted, meanwhile) {
  /** @type {(job: Job) => Job[]} */
  const withNeeds = (job) => [...(job.needs ?? []).flatMap(withNeeds), job];
  const waiting = new Set(wanted.flatMap(withNeeds));
  /** @type {Map<Job, Promise<void>>} */
  const running = new Map();
  /** @type {Set<Job>} */
  const passed = new Set();
  const all = [...waiting];
  do {
    for (const job of waiting) {
      const isLocked = [...running.keys()].some(({ lock }) => lock && lock === job.lock);
      const isReady = !isLocked && (job.needs ?? []).every((need) => passed.has(need));
      if (!isReady || running.size >= availableParallelism()) continue;
      waiting.delete(job);
      const end = runJob(job).then((hasPassed) => {
        if (hasPassed) passed.add(job);
        running.delete(job);
      });
      running.set(job, end);
    }
    meanwhile?.();
    meanwhile = undefined;
  } while (running.size > 0 && (await Promise.race(running.values()).then(() => true)));
  return all.filter((job) => !passed.has(job)).map(({ name }) => name);
}

/** @param {Job} job */
async function runJob({ name, command: [program, ...args], env }) {
  // A pipe would fill up while this process is busy.
  const folder = mkdtempSync(join(tmpdir(), "kstep-job-"));
  const log = join(folder, "log");
  const output = openSync(log, "w");
  const started = performance.now();
  const child = spawn(program, args, {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ["ignore", output, output],
  });
  const [status] = await once(child, "close").catch((error) => [error]);
  closeSync(output);
  process.stdout.write(readFileSync(log));
  rmSync(folder, { recursive: true });
  const seconds = Math.round((performance.now() - started) / 1000);
  console.log(`${status === 0 ? "Passed" : `FAILED (${status})`}: ${name}, in ${seconds} s.\n`);
  return status === 0;
}
