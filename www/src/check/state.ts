/** The model that is open, and the check that runs on it. */
import { signal } from "@preact/signals";
import { check, inspect, type Inspection, type Progress, type Result } from "kstep";
import type { NamedFile } from "../common/files.js";
import { messageOf } from "../common/format.js";
import { isLink, readLink } from "./link.js";
import { fromText, readModel, type Model, type Settings } from "./model.js";

export interface Run {
  model: Model;
  status: "running" | "finished" | "stopped" | "failed";
  inspection?: Inspection;
  /** Until the run has finished, it holds only the properties that are decided. */
  result?: Result;
  error?: unknown;
}

const TYPING_PAUSE_MS = 400;

export const model = signal<Model | undefined>(undefined);
export const settings = signal<Settings>({ engine: "auto", timeoutSeconds: 60, shortest: false });
export const run = signal<Run | undefined>(undefined);
/** Apart from `run`, so that a report redraws only the live picture. */
export const progress = signal<Progress | undefined>(undefined);
/** What went wrong on the way to a model or a file. */
export const problem = signal<string | undefined>(undefined);
export const sourceShown = signal(false);

let controller: AbortController | undefined;
let typing: ReturnType<typeof setTimeout> | undefined;

/** Lets the evidence of an early verdict be shown while other properties are still open. */
function resultSoFar(inspection: Inspection, properties: Result["properties"]): Result {
  return {
    ...inspection,
    version: 1,
    verdict: properties.some(({ verdict }) => verdict === "unsafe") ? "unsafe" : "unknown",
    properties,
    stats: {
      queries: 0,
      lemmas: 0,
      depth: 0,
      elapsedMs: 0,
      peakMemoryMb: 0,
      workers: 0,
      engines: [],
    },
  };
}

export async function startCheck(): Promise<void> {
  clearTimeout(typing);
  controller?.abort();
  if (!model.value) return;
  controller = new AbortController();
  const { signal: aborted } = controller;
  const { bytes, maps } = model.value;
  const { engine, shortest, timeoutSeconds } = settings.value;
  const update = (change: Partial<Run>) => {
    if (run.value && !aborted.aborted) run.value = { ...run.value, ...change };
  };
  run.value = { model: model.value, status: "running" };
  progress.value = undefined;

  try {
    const common = { signal: aborted, map: maps };
    const inspection = await inspect(bytes, common);
    update({ inspection });
    let decided: Result["properties"] = [];
    const onProgress = (report: Progress) => {
      if (aborted.aborted) return;
      progress.value = report;
      if (!report.decided) return;
      decided = [...decided, report.decided];
      update({ result: resultSoFar(inspection, decided) });
    };
    const timeoutMs = Math.round(timeoutSeconds * 1000);
    const result = await check(bytes, { ...common, engine, shortest, timeoutMs, onProgress });
    update({ status: "finished", result });
  } catch (error) {
    update({ status: "failed", error });
  }
}

export function stopCheck(): void {
  controller?.abort();
  if (run.value?.status === "running") run.value = { ...run.value, status: "stopped" };
}

/** A link in the address bar would bring back an earlier model on reload. */
function forgetLink(): void {
  if (isLink(location.hash.slice(1))) history.replaceState(null, "", "#check");
}

export function openModel(opened: Model): void {
  forgetLink();
  problem.value = undefined;
  model.value = opened;
  scrollTo({ top: 0 });
  void startCheck();
}

export function changeSettings(change: Partial<Settings>): void {
  forgetLink();
  settings.value = { ...settings.value, ...change };
  void startCheck();
}

export function editModel(text: string): void {
  if (!model.value) return;
  forgetLink();
  model.value = { ...fromText(model.value.name, text), maps: model.value.maps };
  clearTimeout(typing);
  typing = setTimeout(() => void startCheck(), TYPING_PAUSE_MS);
}

export function reportProblem(error: unknown): void {
  problem.value = messageOf(error);
}

export function openFiles(files: NamedFile[]): Promise<void> {
  return readModel(files, model.value).then(openModel, reportProblem);
}

export function openLink(fragment: string): void {
  try {
    const link = readLink(fragment);
    problem.value = undefined;
    model.value = link.model;
    settings.value = link.settings;
    void startCheck();
  } catch (error) {
    reportProblem(error);
  }
}
