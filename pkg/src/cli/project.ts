/** `kstep FILE.sby [TASK]...`: a line for each task when it ends, and the failures last. */
import { KstepError } from "../error.js";
import { plural } from "../message.js";
import { runProject } from "../verilog/project/check.js";
import type { ProjectOptions, ProjectProgress, TaskResult } from "../verilog/project/types.js";
import type { SourceLine } from "../verilog/types.js";
import { advise, COLOUR_OF, describeFailures, listProperties } from "./design-report.js";
import { Evidence, withInfix } from "./evidence.js";
import { requireWritable, writeOutput } from "./files.js";
import { printJson } from "./json.js";
import { readProjectFiles } from "./project-files.js";
import type { Outcome, Session } from "./session.js";
import { describeError, describeWarning, EXIT_STATUS, worstStatus } from "./summary.js";
import { printDiagnostic, printLines, type Line } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import { designOptions } from "./verilog.js";

/** Beyond this many, the undecided properties of a task are only counted. */
const MAX_UNDECIDED = 5;

export async function checkSby(path: string, names: string[], session: Session): Promise<Outcome> {
  const { flags } = session;
  const misplaced = (["map", "include", "csv", "file-list"] as const).find((flag) => flag in flags);
  if (misplaced) throw new UsageError(`--${misplaced} does not go with an .sby file.`);
  const started = performance.now();
  const chosen = names.length > 0 ? names : undefined;
  const files = await readProjectFiles(path, chosen, session);
  const hints = await readHints(session);
  session.requireOutputs();

  const models = new Map<string, Uint8Array>();
  const told = new Set<string>();
  const onProgress = (progress: ProjectProgress): void => {
    const { task, outline, finished, elapsedMs } = progress;
    if (outline) models.set(task, outline.model);
    session.onProgress(progress);
    if (!finished) return;
    // Tasks share their designs, and so their warnings and errors.
    for (const line of diagnosticsOf(finished, flags.quiet).filter((each) => !told.has(each))) {
      told.add(line);
      printDiagnostic(line);
    }
    if (!flags.json && !(flags.quiet && finished.isExpected))
      printLines([describeTask(finished, elapsedMs)]);
  };
  const options = { ...session.options, ...designOptions(flags), hints, onProgress };
  const firstFailure = flags["first-failure"] ?? false;
  const result = await runProject(
    files,
    { ...options, project: path, tasks: chosen },
    firstFailure,
  );

  const { tasks } = result;
  const infixOf = (name: string) => (tasks.length > 1 ? name : undefined);
  const evidence = new Map(
    tasks.flatMap(({ name, result: own }) =>
      own ? [[name, new Evidence(session, own, infixOf(name))] as const] : [],
    ),
  );
  if (flags.json) await printJson(result, flags.packed ?? false);
  else printLines([...describeSurprises(tasks, evidence, session), summarize(tasks, started)]);
  for (const [name, model] of models) {
    await evidence.get(name)?.write(model);
    if (flags.model === undefined) continue;
    const target = withInfix(flags.model, infixOf(name));
    requireWritable(target, session.inputs);
    writeOutput(target, model);
  }
  const suites = tasks.map((task) => ({
    name: `${path.replace(/\.sby$/i, "")}.${task.name}`,
    result: task.result,
    task,
  }));
  return { status: worstStatus(tasks.map(exitStatusOf)), suites, result };
}

/** The `--json` of a project gives each task its own hints. */
async function readHints(session: Session): Promise<ProjectOptions["hints"]> {
  const { earlier } = session.surroundings;
  if (earlier) return earlier;
  const [only, ...more] = await Promise.all((session.flags.hints ?? []).map(session.read));
  if (only === undefined || more.length > 0) return only && [only, ...more];
  try {
    return JSON.parse(new TextDecoder().decode(only)) as ProjectOptions["hints"];
  } catch (cause) {
    throw new KstepError("bad-hints", `The hints are not valid JSON: ${String(cause)}`, { cause });
  }
}

function diagnosticsOf({ status, error, result }: TaskResult, isQuiet = false): string[] {
  if (error) return describeError(new KstepError(error.code, error.message, error));
  const warnings = isQuiet ? [] : (result?.warnings ?? []);
  // The mode has asked for covers alone, and a failure cuts the search for vacuity short.
  const needless = ["covers-only", ...(status === "fail" ? ["vacuity-unknown"] : [])];
  return warnings.filter(({ code }) => !needless.includes(code)).map(describeWarning);
}

function describeTask({ name, status, isExpected, summary }: TaskResult, elapsedMs: number): Line {
  const isUsual = isExpected === (status === "pass");
  const remark = isUsual ? "" : isExpected ? " as expected" : " against its expect";
  const colour = isExpected ? "green" : status === "pass" ? "red" : COLOUR_OF[status];
  const seconds = (elapsedMs / 1000).toFixed(2);
  return [`${name}: `, { text: status + remark, colour }, `, ${summary} (${seconds} s)`];
}

/** The properties of the tasks whose status is not the expected one, the failures last. */
function describeSurprises(
  tasks: readonly TaskResult[],
  evidence: Map<string, Evidence>,
  { flags }: Session,
): Line[] {
  const surprises = tasks.filter(({ isExpected }) => !isExpected);
  const blocks = (["unknown", "fail"] as const).flatMap((status) =>
    surprises.flatMap((task): Line[] => {
      const { name, result } = task;
      const own = evidence.get(name);
      if (task.status !== status || !result || !own) return [];
      const list = listProperties(result, task, status);
      const lines =
        status === "fail"
          ? [...list, ...describeFailures(result, own).slice(list.length === 0 ? 1 : 0)]
          : list.slice(0, MAX_UNDECIDED);
      const title: Line[] = tasks.length > 1 ? [{ text: `In ${name}:`, colour: "bold" }] : [];
      return lines.length > 0 ? ["", ...title, ...lines] : [];
    }),
  );
  if (blocks.length === 0) return [];
  const results = surprises.flatMap(({ result }) => result ?? []);
  return [...blocks, "", ...advise(results, flags.vcd !== undefined)];
}

/** The last line starts with `pass` if each task has the status that it expects. */
function summarize(tasks: readonly TaskResult[], started: number): Line {
  const statuses = ["error", "fail", "unknown"] as const;
  const surprises = tasks.filter(({ isExpected }) => !isExpected);
  const worst = statuses.find((each) => surprises.some(({ status }) => status === each));
  const overall = worst ?? (surprises.length > 0 ? "fail" : "pass");
  const counts = (["pass", ...statuses.toReversed()] as const).flatMap((wanted) => {
    const count = tasks.filter(({ status }) => status === wanted).length;
    return count > 0 ? `${count} ${wanted}` : [];
  });
  const isUsual = tasks.every(({ status, isExpected }) => isExpected === (status === "pass"));
  const remark = surprises.length === 0 ? "all as expected" : `${surprises.length} not as expected`;
  const skipped = countUnchecked(tasks);
  const parts = [
    ...counts,
    ...(isUsual ? [] : [remark]),
    ...(skipped > 0 ? [`${plural(skipped, "property", "properties")} not checked`] : []),
  ];
  const seconds = ((performance.now() - started) / 1000).toFixed(2);
  return [{ text: overall, colour: COLOUR_OF[overall] }, `: ${parts.join(", ")} (${seconds} s)`];
}

/** The properties that some task leaves out of its design, and no other task has. */
function countUnchecked(tasks: readonly TaskResult[]): number {
  const results = tasks.flatMap(({ result }) => result ?? []);
  const keyOf = ({ file, line }: SourceLine) => `${file}:${line}`;
  const unchecked = new Set(results.flatMap(({ skipped }) => skipped.map(keyOf)));
  for (const { properties, covers, assumptions } of results)
    for (const { source } of [...properties, ...covers, ...assumptions])
      unchecked.delete(keyOf(source));
  return unchecked.size;
}

function exitStatusOf({ status, isExpected, result, error }: TaskResult): number {
  if (isExpected) return EXIT_STATUS.safe;
  if (error) return EXIT_STATUS.badInput;
  // As for a design, assumptions that end every run leave the assertions unknown.
  if (status === "unknown" || status === "error") return EXIT_STATUS.unknown;
  const isMissedCover = status === "fail" && result?.verdict !== "unsafe";
  return isMissedCover ? EXIT_STATUS.unreachable : EXIT_STATUS.unsafe;
}
