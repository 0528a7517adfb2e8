/** Makes the traces of a result short and calm. The core replays each, so none goes unchecked. */
import { withCovers } from "../design/select.js";
import { inspect } from "../index.js";
import type { PropertyResult, Result, UnsafeProperty } from "../result.js";
import { labelOf } from "../selection.js";
import { lengthOf } from "../shared/traces.js";
import { calmRuns } from "./calm.js";
import { byLabel, type FollowUp } from "./subject.js";

/** Shortening and the replay each get half as long as the search took, within these bounds. */
const MIN_BUDGET_MS = 1000;
const MAX_BUDGET_MS = 10_000;

const hasPlainTrace = (property: PropertyResult): property is UnsafeProperty =>
  property.verdict === "unsafe" && property.kind !== "justice";

const longest = (failures: readonly UnsafeProperty[]) =>
  failures.reduce((most, { trace }) => Math.max(most, lengthOf(trace)), 0);

/** Gives the properties whose traces have changed. */
export async function tidyTraces(result: Result, followUp: FollowUp): Promise<UnsafeProperty[]> {
  const found = withCovers(result).filter(hasPlainTrace);
  const budgetMs = Math.min(Math.max(MIN_BUDGET_MS, followUp.elapsedMs / 2), MAX_BUDGET_MS);
  const short = await shorten(found, followUp, budgetMs);
  const tidy = await calm(short, result, followUp, budgetMs);
  return tidy.filter((property, at) => property !== found[at]);
}

async function shorten(
  failures: UnsafeProperty[],
  followUp: FollowUp,
  budgetMs: number,
): Promise<UnsafeProperty[]> {
  const long = failures.filter(({ trace }) => !trace.shortest);
  if (long.length === 0 || followUp.isSpent) return failures;
  const searched = byLabel(await followUp.bmc(long.map(labelOf), longest(long), budgetMs));
  return failures.map((failure) => {
    const again = searched.get(labelOf(failure));
    if (again?.verdict !== "unsafe") return failure;
    const gain = lengthOf(failure.trace) - lengthOf(again.trace);
    if (gain > 0) return again;
    return gain === 0 ? { ...failure, trace: again.trace } : failure;
  });
}

async function calm(
  failures: UnsafeProperty[],
  result: Result,
  followUp: FollowUp,
  budgetMs: number,
): Promise<UnsafeProperty[]> {
  if (failures.length === 0 || followUp.isSpent) return failures;
  const { workers, signal, wasm, workerUrl } = followUp.options;
  const model = await inspect(followUp.model, { circuit: true, workers, signal, wasm, workerUrl });
  const runs = calmRuns(model, failures);
  const replayed = await replay(runs, failures.map(labelOf), result, followUp, budgetMs);
  return failures.map((failure) => {
    const again = replayed.get(labelOf(failure));
    if (again === undefined || lengthOf(again.trace) > lengthOf(failure.trace)) return failure;
    const shortest = again.trace.shortest || failure.trace.shortest;
    return { ...failure, trace: Object.assign(again.trace, { shortest }) };
  });
}

/** Those of the properties that fail on one of the runs, each on the shortest that shows it. */
export async function replay(
  runs: readonly string[][],
  labels: readonly string[],
  result: Result,
  followUp: FollowUp,
  budgetMs: number,
): Promise<Map<string, UnsafeProperty>> {
  const ordered = [...runs].sort((left, right) => left.length - right.length);
  const maxDepth = ordered.at(-1)?.length;
  if (maxDepth === undefined) return new Map();
  const properties = ordered.map((steps): UnsafeProperty => {
    const trace = { steps, dontCare: [], shortest: false, fromReset: true };
    return { kind: "bad", index: 0, verdict: "unsafe", engine: "hints", trace };
  });
  const { version, verdict, signals, stats } = result;
  const hints: Result = { version, verdict, signals, stats, properties, warnings: [] };
  const more = { hints, shortest: false, checkDepth: false };
  const replayed = await followUp.bmc(labels, maxDepth, budgetMs, more);
  return byLabel(replayed.filter(hasPlainTrace).filter(({ engine }) => engine === "hints"));
}
