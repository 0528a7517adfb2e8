/** Runs one configuration on one model, and gives the row that `kstep --csv` would. */
import { check, type Result } from "kstep";
import type { NamedFile } from "../common/files.js";
import { messageOf } from "../common/format.js";
import { labelOf } from "../common/property.js";
import { nameOf, type Configuration } from "./configuration.js";
import { fingerprint } from "./intake.js";
import { ALL, type Row } from "./rows.js";
import type { Run } from "./store.js";

type Outcome = Omit<Row, "file" | "property" | "config">;

function outcomeOf({ verdict, stats, properties, warnings }: Result): Outcome {
  const reasons = properties.flatMap((property) => ("reason" in property ? property.reason : []));
  return {
    verdict,
    seconds: stats.elapsedMs / 1000,
    queries: stats.queries,
    depth: stats.depth,
    memoryMb: stats.peakMemoryMb,
    note: [...new Set([...reasons, ...warnings.map(({ code }) => code)])].join(" "),
    verdicts: Object.fromEntries(properties.map((one) => [labelOf(one), one.verdict])),
  };
}

/** Rejects only when aborted: any other failure is the row's own. */
export async function measure(
  model: NamedFile,
  configuration: Configuration,
  limitSeconds: number,
  signal: AbortSignal,
): Promise<Run> {
  let content = "";
  let outcome: Outcome;
  try {
    const bytes = await model.read();
    content = fingerprint(bytes);
    const timeoutMs = Math.round(limitSeconds * 1000);
    outcome = outcomeOf(await check(bytes, { ...configuration, timeoutMs, signal }));
  } catch (error) {
    outcome = { verdict: "error", seconds: 0, note: messageOf(error) };
  }
  signal.throwIfAborted();
  const row = { file: model.path, property: ALL, config: nameOf(configuration), ...outcome };
  return { row, fingerprint: content, limitSeconds, finishedAt: Date.now() };
}
