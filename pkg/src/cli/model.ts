/** `kstep MODEL`: an AIGER or BTOR2 model, with each verdict printed when it is found. */
import { KstepError } from "../error.js";
import type { PropertyResult, Result } from "../result.js";
import { labelOf } from "../selection.js";
import { runTask } from "../task/run.js";
import { plainModel } from "../task/subject.js";
import { Evidence } from "./evidence.js";
import { printJson } from "./json.js";
import type { Outcome, Session } from "./session.js";
import {
  describeProperty,
  describeTerms,
  describeWarning,
  EXIT_STATUS,
  summarize,
} from "./summary.js";
import { printDiagnostic, printLines } from "./terminal.js";

export async function checkModel(path: string, session: Session): Promise<Outcome> {
  const { flags } = session;
  const model = await session.read(path);
  const map = flags.map && (await Promise.all(flags.map.map(session.read)));
  const hints = await session.readHints();
  session.requireOutputs();

  const printed = new Set<string>();
  const print = (property: PropertyResult): void => {
    if (flags.json || printed.has(labelOf(property))) return;
    printed.add(labelOf(property));
    if (!flags.quiet || property.verdict !== "safe")
      printLines([describeProperty(property), ...describeTerms(property)]);
  };
  const result: Result = await runTask(plainModel(model), session.task, {
    ...session.options,
    map,
    hints,
    onProgress(progress) {
      const { decided } = progress;
      // These may yet learn that the trace is a shortest one, or find one that is.
      const mayChange = decided?.verdict === "unsafe" && (flags.shortest ?? flags["check-depth"]);
      if (decided && !mayChange) print(decided);
      session.onProgress(progress);
    },
  }).catch((error: unknown) => {
    const isAboutModel = error instanceof KstepError && !error.code.startsWith("bad-");
    if (!isAboutModel || path === "-") throw error;
    throw new KstepError(error.code, `${path}: ${error.message}`, error);
  });

  for (const warning of flags.quiet ? [] : result.warnings)
    printDiagnostic(describeWarning(warning));
  result.properties.forEach(print);
  if (flags.json) await printJson(result, flags.packed ?? false);
  else printLines([summarize(result)]);
  if (flags.yw !== undefined && result.verdict === "unsafe" && !result.design) {
    printDiagnostic("warning: without a .ywa map, the paths and offsets in a .yw file are guessed");
  }
  await new Evidence(session, result).write(model);
  return { status: EXIT_STATUS[result.verdict], suites: [{ name: path, result }], result };
}
