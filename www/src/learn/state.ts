/** The lesson: a whole run is recorded first, so that stepping either way is instant. */
import { signal } from "@preact/signals";
import { inspect, steps, type Property, type Step } from "kstep";
import { readModel, type Model } from "../check/model.js";
import type { NamedFile } from "../common/files.js";
import { formatCount, messageOf } from "../common/format.js";

export interface Lesson {
  model: Model;
  properties: Property[];
  property: number;
  /** Ends with the result, unless the run was longer than `MAX_EVENTS`. */
  steps: Step[];
}

export const MAX_EVENTS = 1000;
const MAX_LATCHES = 64;
const TIMEOUT_MS = 10_000;

export const lesson = signal<Lesson | undefined>(undefined);
/** How many events have happened. */
export const position = signal(0);
export const problem = signal<string | undefined>(undefined);

let controller: AbortController | undefined;

async function record(model: Model, property: number, aborted: AbortSignal): Promise<Lesson> {
  const common = { signal: aborted, map: model.maps };
  const { signals, properties } = await inspect(model.bytes, common);
  const latches = signals.filter(({ kind }) => kind === "latch").length;
  if (latches > MAX_LATCHES) {
    throw new Error(
      `${model.name} has ${formatCount(latches)} latches, and a lesson can show ${MAX_LATCHES}. Check takes models of any size.`,
    );
  }
  const safety = properties.filter(({ kind }) => kind !== "justice");
  if (safety.length === 0) throw new Error(`${model.name} has no safety property.`);

  const recorded: Step[] = [];
  const events = steps(model.bytes, {
    ...common,
    engine: "paper",
    properties: [property],
    timeoutMs: TIMEOUT_MS,
  });
  for await (const step of events) if (recorded.push(step) === MAX_EVENTS) break;
  return { model, properties: safety, property, steps: recorded };
}

export async function openLesson(model: Model, property = 0): Promise<void> {
  controller?.abort();
  controller = new AbortController();
  const { signal: aborted } = controller;
  try {
    const recorded = await record(model, property, aborted);
    aborted.throwIfAborted();
    position.value = 0;
    lesson.value = recorded;
    problem.value = undefined;
  } catch (error) {
    if (!aborted.aborted) problem.value = messageOf(error);
  }
}

export function openLessonFiles(files: NamedFile[]): Promise<void> {
  return readModel(files, lesson.value?.model).then(openLesson, (error: unknown) => {
    problem.value = messageOf(error);
  });
}
