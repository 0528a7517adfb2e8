/** One live line on standard error, if that is a terminal. */
import { plural } from "../message.js";
import type { Progress } from "../result.js";
import { labelOf } from "../selection.js";
import { isCover } from "../task/task.js";
import type { VerilogProgress } from "../verilog/types.js";
import { drawLiveLine, isTerminal } from "./terminal.js";

type AnyProgress = Omit<Progress, "phase"> & Pick<VerilogProgress, "phase"> & { task?: string };
export type OnProgress = (progress: AnyProgress) => void;

const REDRAW_MS = 100;

export function showProgress(): OnProgress {
  if (!isTerminal(process.stderr)) return () => undefined;
  let drawnAtMs = performance.now();
  const [decided, failed] = [new Set<string>(), new Set<string>()];
  return (progress) => {
    if (progress.decided) {
      const key = `${progress.task} ${labelOf(progress.decided)}`;
      decided.add(key);
      if (progress.decided.verdict === "unsafe" && !isCover(progress.decided)) failed.add(key);
    }
    // Loading sends no further event, so its line cannot wait for one.
    if (performance.now() - drawnAtMs < REDRAW_MS && progress.phase !== "loading") return;
    drawnAtMs = performance.now();
    const counts = [
      ...(failed.size > 0 ? [`${failed.size} failed`] : []),
      ...(decided.size > 0 ? [`${decided.size} decided`] : []),
    ];
    const task = progress.task === undefined ? "" : `${progress.task}: `;
    drawLiveLine(task + describe(progress, counts));
  };
}

function describe(progress: AnyProgress, counts: string[]): string {
  const { phase, kind, property, engine, depth, lemmas, queries, elapsedMs } = progress;
  if (["loading", "synthesizing", "vacuity"].includes(phase)) return `${phase}...`;
  return [
    `${(elapsedMs / 1000).toFixed(1)} s`,
    ...counts,
    `${phase} ${kind === "justice" ? "j" : "b"}${property}${engine ? ` with ${engine}` : ""}`,
    `depth ${depth}`,
    plural(
      lemmas.reduce((total, count) => total + count, 0),
      "lemma",
    ),
    plural(queries, "query", "queries"),
  ].join("  ");
}
