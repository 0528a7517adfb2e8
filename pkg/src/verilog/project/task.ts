/** One task of a project, from its plan to its status. */
import { KstepError } from "../../error.js";
import { plural } from "../../message.js";
import { labelOf } from "../../selection.js";
import { FollowUp } from "../../task/subject.js";
import { statusOfTask, type Status, type Task } from "../../task/task.js";
import { replay } from "../../task/tidy.js";
import { runOnDesign, unlessTimeRunsOut } from "../check.js";
import { locator } from "../locate.js";
import type { Request } from "../request.js";
import { assemble, ofFlavor } from "../synthesize.js";
import type { VerilogResult } from "../types.js";
import type { Elaboration } from "../yosys/protocol.js";
import { applyPlan } from "./checks.js";
import { depthOf, toTaskError, type Plan } from "./read.js";
import { summarize, type Findings } from "./summary.js";
import type { TaskResult } from "./types.js";

/** The look beyond the depth takes half as long as the task did, within these bounds. */
const MIN_LOOK_MS = 500;
const MAX_LOOK_MS = 5000;

export interface Job {
  plan: Plan;
  onFailure: Task["onFailure"];
  /** Fails if a file is missing. */
  prepare(): { request: Request; design: Promise<Elaboration> };
  /** Of the user's choices of properties, those that this model has. */
  choose(design: Elaboration): (number | string)[] | undefined;
}

type Outcome = Pick<TaskResult, "status" | "summary" | "result" | "error">;

/** Gives nothing if the user has chosen properties, and the task has none of them. */
export async function runJob(job: Job, signal?: AbortSignal): Promise<TaskResult | undefined> {
  const { name, settings } = job.plan;
  const outcome = await decide(job).catch((error: unknown): Outcome => {
    const isAboutDesign =
      error instanceof KstepError && ["bad-design", "too-large"].includes(error.code);
    if (!isAboutDesign || error === signal?.reason) throw error;
    return { status: "error", summary: "the design could not be read", error: toTaskError(error) };
  });
  if (outcome === undefined) return undefined;
  const { status, ...rest } = outcome;
  const isExpected = isListed(settings.expected, status, outcome.result);
  return { name, mode: settings.mode, ...depthOf(job.plan), status, isExpected, ...rest };
}

function isListed(expected: string[], status: Status, result: VerilogResult | undefined): boolean {
  if (expected.includes(status)) return true;
  if (status !== "unknown" || !expected.includes("timeout") || result === undefined) return false;
  return [...result.properties, ...result.covers].every(
    (each) => each.verdict !== "unknown" || each.reason !== "stopped",
  );
}

async function decide(job: Job): Promise<Outcome | undefined> {
  const { plan, onFailure } = job;
  const task: Task = { mode: plan.settings.mode, ...depthOf(plan), onFailure };
  const prepared = job.prepare();
  const whole = await unlessTimeRunsOut(prepared.design, prepared.request);
  if ("verdict" in whole) return conclude(task, { result: whole }, "");

  const design = applyPlan(whole, plan);
  const properties = job.choose(design);
  if (properties?.length === 0) return undefined;
  const isCoverMode = task.mode === "cover";
  const leftOut = describeLeftOut(whole, design, task);
  const wanted = isCoverMode ? ofFlavor(design, "cover") : ofFlavor(design, "assert", "live");
  if (wanted.length === 0) {
    const noun = isCoverMode ? "cover" : task.mode === "live" ? "liveness assertion" : "assertion";
    return { status: "pass", summary: `but nothing was checked: there is no ${noun}${leftOut}` };
  }
  const request: Request = {
    ...prepared.request,
    options: { ...prepared.request.options, properties },
    only: isCoverMode ? "covers" : undefined,
  };
  let result = await runOnDesign(design, request, task);
  if (isCoverMode) result = await withFailuresOnCovers(result, design, request);
  const isOpenEnded =
    task.mode === "bmc" && result.verdict !== "safe" && statusOfTask(result, task) === "pass";
  const beyond = isOpenEnded ? await lookBeyond(result, design, request) : undefined;
  if (beyond?.verdict === "safe") result = beyond;
  const stats = { ...result.stats, elapsedMs: request.elapsedMs() };
  return conclude(task, { result: { ...result, stats }, beyond }, leftOut);
}

function conclude(task: Task, findings: Findings, leftOut: string): Outcome {
  const status = statusOfTask(findings.result, task);
  return { status, summary: summarize(status, task, findings) + leftOut, result: findings.result };
}

/** What the source has and the task does not check, where the mode alone does not say so. */
function describeLeftOut(whole: Elaboration, design: Elaboration, { mode }: Task): string {
  const countIn = (each: Elaboration) =>
    mode === "cover"
      ? ofFlavor(each, "cover").length
      : ofFlavor(each, "live", ...(mode === "live" ? [] : (["assert"] as const))).length;
  const off = whole.switchedOff.length;
  const count = Math.max(0, countIn(whole) - countIn(design)) + whole.skipped.length - off;
  return [
    ...(count > 0 ? [`; ${plural(count, "property", "properties")} not checked`] : []),
    ...(off > 0 ? [`; ${plural(off, "property", "properties")} switched off by a parameter`] : []),
  ].join("");
}

/** A short search without the depth, for a proof or a later failure. */
function lookBeyond(
  result: VerilogResult,
  design: Elaboration,
  request: Request,
): Promise<VerilogResult> {
  const budgetMs = Math.min(Math.max(MIN_LOOK_MS, result.stats.elapsedMs / 2), MAX_LOOK_MS);
  const deadline = request.elapsedMs() + Math.min(budgetMs, request.remainingMs());
  const unbounded: Request = {
    ...request,
    options: { ...request.options, hints: result },
    onProgress: undefined,
    remainingMs: () => Math.max(0, deadline - request.elapsedMs()),
  };
  return runOnDesign(design, unbounded, { onFailure: "stop" });
}

/** Under `cover_assert on`, smtbmc checks the assertions on the traces of the covers alone. */
async function withFailuresOnCovers(
  result: VerilogResult,
  design: Elaboration,
  request: Request,
): Promise<VerilogResult> {
  if (ofFlavor(design, "assert").length === 0) return result;
  const { model, properties: assertions } = assemble(design);
  const runs = result.covers.flatMap((each) =>
    each.verdict === "unsafe" ? [each.trace.steps] : [],
  );
  const first = result.signals.findIndex(({ kind }) => kind === "bad");
  const broken = assertions.filter(({ index }) =>
    runs.some((steps) => steps.some((row) => row[first + index] === "1")),
  );
  if (broken.length === 0) return result;
  // The traces are there, so no limit may keep their failures from being told.
  const { workers, signal, wasm, workerUrl } = request.options;
  const followUp = new FollowUp(model, { workers, signal, wasm, workerUrl });
  const failures = await replay(runs, broken.map(labelOf), result, followUp, Infinity);
  const locate = locator(design);
  const properties = [...failures.values()].map((failure) => locate(failure, result.words));
  return { ...result, verdict: "unsafe", properties };
}
