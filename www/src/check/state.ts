/** The model that is open, and the check that runs on it. */
import { signal } from "@preact/signals";
import { check, inspect, type Inspection, type Progress, type Result } from "kstep";
import type { NamedFile } from "../common/files.js";
import { messageOf } from "../common/format.js";
import { objectionToLink } from "../common/link.js";
import { fitMaps, fromText, readModel, type MapFile, type Model } from "../common/model.js";
import { loadDrafts, openDraft, saveDraft, setOpenDraft, type Draft } from "./drafts.js";
import { isLink, readLink, writeLink, type Settings } from "./link.js";

export interface Run {
  model: Model;
  status: "running" | "finished" | "stopped" | "failed";
  /** Those of the model's maps that fit it. */
  maps?: MapFile[];
  inspection?: Inspection;
  /** Until the run has finished, it holds only the properties that are decided. */
  result?: Result;
  error?: unknown;
}

const TYPING_PAUSE_MS = 400;
/** Thousands of verdicts may come at once, and each redraw sorts them all. */
const REDRAW_PAUSE_MS = 100;

export const model = signal<Model | undefined>(undefined);
export const settings = signal<Settings>({ engine: "auto", timeoutSeconds: 60, shortest: false });
export const run = signal<Run | undefined>(undefined);
/** Apart from `run`, so that a report redraws only the live picture. */
export const progress = signal<Progress | undefined>(undefined);
/** What went wrong on the way to a model or a file. */
export const problem = signal<string | undefined>(undefined);
export const unusedMaps = signal<ReadonlyMap<MapFile, string>>(new Map());
export const sourceShown = signal(false);

let controller: AbortController | undefined;
/** Ends the running check as its time limit would. */
let stopper: AbortController | undefined;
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
  const { signal: stop } = (stopper = new AbortController());
  const { signal: aborted } = controller;
  const { bytes } = model.value;
  const { engine, shortest, timeoutSeconds } = settings.value;
  const update = (change: Partial<Run>) => {
    if (run.value?.status === "running" && !aborted.aborted)
      run.value = { ...run.value, ...change };
  };
  run.value = { model: model.value, status: "running" };
  progress.value = undefined;
  unusedMaps.value = new Map();
  /** Shows the verdicts that wait for the next redraw. */
  let showDecided: () => void = () => undefined;

  try {
    const { used, unused } = await fitMaps(model.value, aborted);
    aborted.throwIfAborted();
    unusedMaps.value = unused;
    const common = { signal: aborted, map: used.map(({ text }) => text) };
    const inspection = await inspect(bytes, common);
    update({ inspection, maps: used });
    const decided: Result["properties"] = [];
    let drawing: ReturnType<typeof setTimeout> | undefined;
    showDecided = () => {
      clearTimeout(drawing);
      drawing = undefined;
      if (decided.length > 0) update({ result: resultSoFar(inspection, [...decided]) });
    };
    const onProgress = (report: Progress) => {
      if (aborted.aborted) return;
      progress.value = report;
      if (!report.decided) return;
      decided.push(report.decided);
      drawing ??= setTimeout(showDecided, REDRAW_PAUSE_MS);
    };
    const timeoutMs = Math.round(timeoutSeconds * 1000);
    const options = { engine, shortest, timeoutMs, stop, onProgress };
    const result = await check(bytes, { ...common, ...options });
    update({ status: "finished", result });
  } catch (error) {
    if (!aborted.aborted) showDecided();
    update({ status: "failed", error });
  }
}

function checkSoon(): void {
  clearTimeout(typing);
  typing = setTimeout(() => void startCheck(), TYPING_PAUSE_MS);
}

export function stopCheck(): void {
  if (run.value?.status !== "running") return;
  // An edit that waits for its check must still get it, or old verdicts would stay beside it.
  if (run.value.model === model.value) clearTimeout(typing);
  if (progress.value) return stopper?.abort();
  // The model is still being read, so there is nothing to keep.
  controller?.abort();
  run.value = { ...run.value, status: "stopped" };
}

/** A link in the address bar would bring back an earlier model on reload. */
function forgetLink(): void {
  if (isLink(location.hash.slice(1))) history.replaceState(null, "", "#check");
}

/** A model that came in a link is stored nowhere else, so the link follows its changes. */
function renewLink(): void {
  if (!model.value || !isLink(location.hash.slice(1))) return;
  if (objectionToLink(model.value)) forgetLink();
  else history.replaceState(null, "", `#${writeLink(model.value, settings.value)}`);
}

function show(opened: Model, draft?: Draft): void {
  setOpenDraft(draft);
  problem.value = undefined;
  model.value = opened;
  scrollTo({ top: 0 });
  void startCheck();
}

export function openModel(opened: Model): void {
  forgetLink();
  show(opened);
}

export function resumeDraft(draft: Draft): void {
  forgetLink();
  sourceShown.value = true;
  show({ ...fromText(draft.name, draft.text), maps: draft.maps }, draft);
}

/** After a reload, the editor holds what it held, unless a link has opened something else. */
export function restoreDraft(): void {
  const draft = loadDrafts();
  if (draft && !isLink(location.hash.slice(1))) resumeDraft(draft);
}

export function changeSettings(change: Partial<Settings>): void {
  settings.value = { ...settings.value, ...change };
  renewLink();
}

/** A running check starts again under the new limit, unless the click that left the field stops it. */
export function changeTimeLimit(timeoutSeconds: number): void {
  changeSettings({ timeoutSeconds });
  if (run.value?.status === "running") checkSoon();
}

/** Checks again only if the names change: a wrong map leaves the verdict where it is. */
export async function changeMaps(maps: MapFile[]): Promise<void> {
  if (!model.value) return;
  problem.value = undefined;
  const changed = (model.value = { ...model.value, maps });
  renewLink();
  const draft = openDraft.value;
  if (draft) saveDraft({ name: draft.name, text: draft.text, maps });
  // If the model itself cannot be read, the check says so.
  const fitted = await fitMaps(changed).catch(() => undefined);
  if (model.value !== changed) return;
  const before = run.value?.maps;
  if (fitted && before?.length === fitted.used.length) {
    unusedMaps.value = fitted.unused;
    if (fitted.used.every((map) => before.includes(map))) return;
  }
  void startCheck();
}

export function editModel(text: string): void {
  if (!model.value) return;
  forgetLink();
  const { name, maps } = model.value;
  model.value = { ...fromText(name, text), maps };
  saveDraft({ name, text, maps });
  checkSoon();
}

export function reportProblem(error: unknown): void {
  problem.value = messageOf(error);
  scrollTo({ top: 0 });
}

export function openFiles(files: NamedFile[]): Promise<void> {
  const open = (read: Model) =>
    read.bytes === model.value?.bytes ? changeMaps(read.maps) : openModel(read);
  return readModel(files, model.value).then(open, reportProblem);
}

export function openLink(fragment: string): void {
  try {
    const link = readLink(fragment);
    settings.value = link.settings;
    show(link.model);
  } catch (error) {
    reportProblem(error);
  }
}
