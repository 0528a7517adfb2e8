/** Runs one configuration on one model, and gives the row that `kstep --csv` would. */
import { check, inspect, type Result } from "kstep";
import type { NamedFile } from "../common/files.js";
import { messageOf } from "../common/format.js";
import { labelOf } from "../common/property.js";
import type { Configuration } from "./configuration.js";
import { ALL, type Row } from "./records.js";

type Outcome = Omit<Row, "file" | "config">;

function outcomeOf({ verdict, stats, properties, warnings }: Result): Outcome {
  const reasons = properties.flatMap((property) => ("reason" in property ? property.reason : []));
  return {
    property: ALL,
    verdict,
    seconds: stats.elapsedMs / 1000,
    queries: stats.queries,
    depth: stats.depth,
    memoryMb: stats.peakMemoryMb,
    note: [...new Set([...reasons, ...warnings.map(({ code }) => code)])].join(" "),
    verdicts: Object.fromEntries(properties.map((one) => [labelOf(one), one.verdict])),
  };
}

/** The labels of a model's properties, unless it cannot be read. Its run then says why. */
export const propertiesIn = (file: NamedFile) =>
  file
    .read()
    .then(inspect)
    .then(({ properties }) => properties.map(labelOf))
    .catch(() => undefined);

/** Rejects only when aborted: any other failure is the row's own. */
export async function measure(
  bytes: Uint8Array,
  configuration: Configuration,
  limitSeconds: number,
  signal: AbortSignal,
): Promise<Outcome> {
  let outcome: Outcome;
  try {
    const timeoutMs = Math.round(limitSeconds * 1000);
    outcome = outcomeOf(await check(bytes, { ...configuration, timeoutMs, signal }));
  } catch (error) {
    outcome = { property: ALL, verdict: "error", seconds: 0, note: messageOf(error) };
  }
  signal.throwIfAborted();
  return outcome;
}
