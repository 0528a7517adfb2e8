import type { Progress, PropertyResult } from "../result.js";
import type { VerilogProgress } from "../verilog/types.js";
import { plural, printLines } from "./terminal.js";

type AnyProgress = Omit<Progress, "phase"> & Pick<VerilogProgress, "phase">;
export type OnProgress = (progress: AnyProgress) => void;

const REDRAW_MS = 100;
const ERASE_LINE = "\r\x1b[K";

/**
 * Runs `work` with one live line on standard error, if that is a terminal. What `lineFor` gives
 * for a verdict is printed at once.
 */
export async function withProgress<T>(
  work: (onProgress: OnProgress) => Promise<T>,
  lineFor?: (decided: PropertyResult) => string | undefined,
): Promise<T> {
  const { stderr } = process;
  const isLive = stderr.isTTY && process.env.TERM !== "dumb";
  let drawnAtMs = 0;
  let decided = 0;
  try {
    return await work((progress) => {
      if (progress.decided) decided++;
      const line = progress.decided && lineFor?.(progress.decided);
      if (line !== undefined) {
        if (drawnAtMs > 0) stderr.write(ERASE_LINE);
        printLines([line]);
      }
      if (!isLive || progress.elapsedMs - drawnAtMs < REDRAW_MS) return;
      drawnAtMs = progress.elapsedMs;
      // A line that wraps could not be erased.
      stderr.write(ERASE_LINE + describe(progress, decided).slice(0, (stderr.columns || 80) - 1));
    });
  } finally {
    if (drawnAtMs > 0) stderr.write(ERASE_LINE);
  }
}

function describe(progress: AnyProgress, decided: number): string {
  const { phase, kind, property, engine, depth, lemmas, queries, elapsedMs } = progress;
  if (["loading", "synthesizing", "vacuity"].includes(phase)) return `${phase}...`;
  return [
    `${(elapsedMs / 1000).toFixed(1)} s`,
    `${phase} ${kind === "justice" ? "j" : "b"}${property}${engine ? ` with ${engine}` : ""}`,
    `depth ${depth}`,
    plural(
      lemmas.reduce((total, count) => total + count, 0),
      "lemma",
    ),
    plural(queries, "query", "queries"),
    ...(decided > 0 ? [`${decided} decided`] : []),
  ].join("  ");
}
