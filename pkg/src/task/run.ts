/** Runs a task: the search, and then what its depth and its traces call for. */
import { withCovers } from "../design/select.js";
import type { CheckOptions } from "../options.js";
import type { PropertyResult, Result } from "../result.js";
import { labelOf } from "../selection.js";
import { byLabel, FollowUp, type Subject } from "./subject.js";
import { isBeyondDepth, isCover, statusOfProperty, type Task } from "./task.js";
import { tidyTraces } from "./tidy.js";

/** Under "hurry" the other properties get as long again as the failure took, and at least this. */
const MIN_HURRY_MS = 2000;

export async function runTask<R extends Result>(
  subject: Subject<R>,
  task: Task,
  given: CheckOptions,
): Promise<R> {
  const { depth } = task;
  const options = { ...given };
  if (depth !== undefined) {
    options.maxDepth = Math.min(depth, given.maxDepth ?? Infinity);
    // The depth makes the task pass, so it needs evidence as a proof does.
    options.checkDepth ??= task.mode === "bmc";
  }
  const followUp = new FollowUp(subject.model, options);
  let result = await searchUntilFailure(subject, task, options);
  followUp.queries = result.stats.queries;
  const revise = (revisions: PropertyResult[]): void => {
    if (revisions.length === 0) return;
    const located = revisions.map((property) => subject.locate(property, result.words));
    result = withRevisions(result, located, followUp);
    for (const decided of located.filter(({ verdict }) => verdict === "unsafe")) {
      const { queries, elapsedMs } = result.stats;
      const progress = { property: decided.index, depth: 0, lemmas: [], queries, elapsedMs };
      options.onProgress?.({ phase: "shortening", ...progress, decided });
    }
  };

  // Some engines come upon a trace beyond the depth, which leaves open whether one lies within it.
  const tooLong = withCovers(result).filter((property) => isBeyondDepth(property, task));
  if (tooLong.length > 0)
    revise(await followUp.bmc(tooLong.map(labelOf), options.maxDepth ?? Infinity, Infinity));
  if (task.tidiesTraces) revise(await tidyTraces(result, followUp));
  return result;
}

async function searchUntilFailure<R extends Result>(
  subject: Subject<R>,
  task: Task,
  options: CheckOptions,
): Promise<R> {
  const started = performance.now();
  const controller = new AbortController();
  const stop = () => controller.abort();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const onFailure = () => {
    if (task.onFailure === "stop") stop();
    else if (task.onFailure === "hurry")
      timer ??= setTimeout(stop, Math.max(MIN_HURRY_MS, performance.now() - started));
  };
  if (options.stop?.aborted) stop();
  options.stop?.addEventListener("abort", stop);
  try {
    return await subject.search({
      ...options,
      stop: controller.signal,
      onProgress(progress) {
        const { decided } = progress;
        if (decided && isBeyondDepth(decided, task)) return;
        options.onProgress?.(progress);
        if (decided === undefined || (isCover(decided) && task.mode !== "cover")) return;
        if (statusOfProperty(decided, task) === "fail") onFailure();
      },
    });
  } finally {
    clearTimeout(timer);
    options.stop?.removeEventListener("abort", stop);
  }
}

function withRevisions<R extends Result & { covers?: PropertyResult[] }>(
  result: R,
  revisions: PropertyResult[],
  { queries, elapsedMs }: FollowUp,
): R {
  const revised = byLabel(revisions);
  const revise = (property: PropertyResult) => revised.get(labelOf(property)) ?? property;
  const properties = result.properties.map(revise);
  const hasLostFailure =
    result.verdict === "unsafe" && !properties.some(({ verdict }) => verdict === "unsafe");
  return {
    ...result,
    verdict: hasLostFailure ? "unknown" : result.verdict,
    properties,
    ...(result.covers && { covers: result.covers.map(revise) }),
    stats: { ...result.stats, queries, elapsedMs: Math.max(elapsedMs, result.stats.elapsedMs) },
  };
}
