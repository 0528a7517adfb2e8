/** Runs one check for the command: prints each verdict when it is found, and the rest at the end. */
import { withCovers } from "../design/select.js";
import type { PropertyResult, Result } from "../result.js";
import { labelOf } from "../selection.js";
import type { Flags } from "./arguments.js";
import { printJson } from "./json.js";
import { withProgress, type OnProgress } from "./progress.js";
import { describeProperty, describeWarning, summarize } from "./summary.js";
import { printDiagnostic, printLines } from "./terminal.js";

export interface Reported<T> {
  result: T;
  /** Ctrl-C ended the check early. A second one ends the command. */
  interrupted: boolean;
}

export interface Wording<T> {
  describeProperty: (property: PropertyResult) => string;
  summarize: (result: T) => string;
}

export async function runAndReport<T extends Result>(
  flags: Flags,
  run: (options: { onProgress: OnProgress; stop: AbortSignal }) => Promise<T>,
  wording: Wording<T> = { describeProperty, summarize },
): Promise<Reported<T>> {
  const stop = new AbortController();
  const interrupt = (): void => stop.abort();
  process.once("SIGINT", interrupt);
  const printed = new Set<string>();
  const lineFor = (decided: PropertyResult): string | undefined => {
    // These may yet learn that the trace is a shortest one, or find one that is.
    const mayChange = "trace" in decided && (flags.shortest ?? flags["check-depth"]);
    if (flags.json || mayChange) return undefined;
    printed.add(labelOf(decided));
    return wording.describeProperty(decided);
  };
  const result = await withProgress(
    (onProgress) => run({ onProgress, stop: stop.signal }),
    lineFor,
  ).finally(() => process.off("SIGINT", interrupt));

  for (const warning of result.warnings) printDiagnostic(describeWarning(warning));
  if (flags.json) {
    await printJson(result, flags.packed ?? false);
  } else {
    const rest = withCovers(result).filter((property) => !printed.has(labelOf(property)));
    printLines([...rest.map(wording.describeProperty), wording.summarize(result)]);
  }
  return { result, interrupted: stop.signal.aborted };
}
