/** The check of the project as it stands. An edit ends it, and takes all its verdicts away. */
import { signal } from "@preact/signals";
import { checkProject, checkVerilog, synthesize } from "kstep/verilog";
import type { AssertionResult, CoverResult, Outline, ProjectResult } from "kstep/verilog";
import type { TaskError, TaskResult, VerilogProgress, VerilogResult } from "kstep/verilog";
import { messageOf } from "../../src/common/format.js";
import { labelOf } from "../../src/common/property.js";
import { textsOf, type Project } from "./project/project.js";
import { optionsOf } from "./project/settings.js";

export type Decided = AssertionResult | CoverResult;

/** A `KstepError`, also as the plain data that a task gives. */
export type Fault = Partial<TaskError> & { message: string };

type Diagnostic = Pick<Fault, "message" | "file" | "line" | "column"> & { severity: string };

/** All that is wrong, each with its place where it has one. */
export function diagnosticsOf(error: Fault | undefined): Diagnostic[] {
  if (!error) return [];
  const { diagnostics = [], message, file, line } = error;
  return diagnostics.length > 0 ? diagnostics : [{ severity: "error", message, file, line }];
}

export interface Run {
  /** Counts the checks. */
  number: number;
  status: "running" | "done" | "stopped";
  phase?: VerilogProgress["phase"];
  outline?: Outline | undefined;
  /** The design as an earlier check read it. Its properties are listed until this one has read it. */
  earlier?: Outline | undefined;
  /** By the label that the outline lists. */
  decided: ReadonlyMap<string, Decided>;
  result?: VerilogResult | undefined;
  task?: TaskResult | undefined;
  error?: Fault | undefined;
}

export const run = signal<Run>({ number: 0, status: "running", decided: new Map() });

/** So that thousands of verdicts do not each redraw the page. */
const REDRAW_MS = 100;

let aborter = new AbortController();
let stopper = new AbortController();
let hints: { design?: VerilogResult; project?: ProjectResult } = {};

const yosysUrl = new Promise<string>((resolve) => {
  addEventListener("DOMContentLoaded", () => {
    const parts = [...document.querySelectorAll(".yosys")];
    const texts = parts.map(({ textContent }) => textContent);
    resolve(URL.createObjectURL(new Blob(texts, { type: "text/javascript" })));
    for (const part of parts) part.remove();
  });
});

/** So that loading is no part of the time limit. Should it fail, the check will say why. */
const loaded = yosysUrl
  .then((url) => synthesize({ "empty.sv": "module empty; endmodule" }, { yosysUrl: url }))
  .catch(() => undefined);

export function forgetRun(): void {
  hints = {};
  run.value = { number: run.value.number, status: "running", decided: new Map() };
}

/** A search that has begun gives what it has found, a moment later. */
export function stopCheck(): void {
  if (run.value.status !== "running") return;
  (run.value.outline ? stopper : aborter).abort();
  run.value = { ...run.value, status: "stopped" };
}

export function scheduleCheck(project: Project, task: string | undefined, delayMs: number): void {
  aborter.abort();
  [aborter, stopper] = [new AbortController(), new AbortController()];
  const signals = { signal: aborter.signal, stop: stopper.signal };
  const { number, outline, earlier } = run.value;
  const decided = new Map();
  run.value = { number: number + 1, status: "running", earlier: outline ?? earlier, decided };
  setTimeout(() => void checkNow(project, task, signals), delayMs);
}

type Signals = Record<"signal" | "stop", AbortSignal>;

async function checkNow(project: Project, task: string | undefined, signals: Signals) {
  const decided = new Map<string, Decided>();
  const news: Pick<Run, "phase" | "outline"> = { phase: "loading" };
  const listedAs = new Map<string | undefined, string>();
  const record = (each: Decided) => decided.set(listedAs.get(labelOf(each)) ?? labelOf(each), each);
  let redraw: ReturnType<typeof setTimeout> | undefined;
  const update = (change: Partial<Run> = {}) => {
    clearTimeout(redraw);
    redraw = undefined;
    if (signals.signal.aborted) return;
    run.value = { ...run.value, ...news, decided: new Map(decided), ...change };
  };
  const onProgress = (progress: VerilogProgress) => {
    if (progress.phase !== news.phase || progress.decided) redraw ??= setTimeout(update, REDRAW_MS);
    news.phase = progress.phase;
    if (progress.decided) record(progress.decided);
    if (!progress.outline) return;
    news.outline = progress.outline;
    for (const each of progress.outline.properties) listedAs.set(each.partner, labelOf(each));
    update();
  };
  try {
    redraw = setTimeout(update, REDRAW_MS);
    await loaded;
    const outcome = await decide(project, task, { ...signals, onProgress });
    const { properties = [], covers = [] } = outcome.result ?? {};
    for (const each of [...properties, ...covers]) record(each);
    const wasCut = [...decided.values()].some(
      (each) => "reason" in each && each.reason === "stopped",
    );
    update({ ...outcome, status: wasCut && signals.stop.aborted ? "stopped" : "done" });
  } catch (error) {
    update({
      status: "done",
      error: error instanceof Error ? error : { message: messageOf(error) },
    });
  }
}

async function decide(
  project: Project,
  task: string | undefined,
  given: Signals & { onProgress: (progress: VerilogProgress) => void },
): Promise<Pick<Run, "result" | "task" | "error">> {
  const files = textsOf(project.files);
  const common = { ...given, yosysUrl: await yosysUrl, timeoutMs: project.timeoutSeconds * 1000 };
  if (!project.script) {
    const options = { ...optionsOf(project), ...common, hints: hints.design };
    return { result: (hints.design = await checkVerilog(files, options)) };
  }
  const chosen = { project: project.script.file, tasks: task === undefined ? undefined : [task] };
  const checked = await checkProject(files, { ...chosen, ...common, hints: hints.project });
  const [first] = checked.tasks;
  if (first?.result) hints.project = checked;
  return { task: first, result: first?.result, error: first?.error };
}
