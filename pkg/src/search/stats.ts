import type { CoreProgress } from "../bindings.js";
import type { EngineStats, Stats } from "../result.js";
import { MEGABYTE } from "../worker/protocol.js";

/** What a worker last reported. */
export interface Standing {
  progress?: CoreProgress;
  memoryBytes: number;
}

export function sum<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((total, item) => total + valueOf(item), 0);
}

export function totalStats(workers: readonly Standing[], elapsedMs: number): Stats {
  const reports = workers.flatMap(({ progress }) => progress ?? []);
  const engines = new Map<string, EngineStats>();
  for (const { engine, queries, work, depth } of reports.flatMap((report) => report.engines)) {
    const total = engines.get(engine) ?? { engine, queries: 0, work: 0, depth: 0 };
    total.queries += queries;
    total.work += work;
    total.depth = Math.max(total.depth, depth);
    engines.set(engine, total);
  }
  return {
    queries: sum(reports, (report) => report.queries),
    lemmas: sum(reports, (report) => report.totalLemmas),
    depth: Math.max(0, ...[...reports, ...engines.values()].map(({ depth }) => depth)),
    elapsedMs,
    peakMemoryMb: sum(workers, (worker) => worker.memoryBytes) / MEGABYTE,
    workers: workers.length,
    engines: [...engines.values()],
  };
}
