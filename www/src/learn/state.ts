/** The lesson that is open, and how far it has come. */
import { batch, signal } from "@preact/signals";
import { LESSONS, type LessonExample } from "../../examples/lessons.js";
import type { NamedFile } from "../common/files.js";
import { capitalized, clamp, messageOf } from "../common/format.js";
import { readModel, type Model } from "../common/model.js";
import { record, type Choice, type Lesson } from "./lesson.js";
import { isLessonLink, readLessonLink } from "./link.js";

export const lesson = signal<Lesson | undefined>(undefined);
/** How many events have happened. */
export const position = signal(0);
/** Stays on offer beside the lessons. */
export const ownModel = signal<Model | undefined>(undefined);
export const problem = signal<string | undefined>(undefined);

let controller: AbortController | undefined;

export function reportProblem(error: unknown): void {
  problem.value = capitalized(messageOf(error));
}

/** Gives whether it is open now. */
async function load(choice: Choice, step = 0): Promise<boolean> {
  controller?.abort();
  controller = new AbortController();
  const { signal: aborted } = controller;
  try {
    const recorded = await record(choice, aborted);
    aborted.throwIfAborted();
    batch(() => {
      lesson.value = recorded;
      position.value = Math.min(step, recorded.sentences.length - 1);
      if (!choice.example) ownModel.value = choice.model;
    });
    return true;
  } catch (error) {
    if (aborted.aborted) return false;
    reportProblem(error);
    if (!lesson.value && choice.example !== LESSONS[0]) await load(choiceOf(LESSONS[0]));
    return false;
  }
}

const choiceOf = (example: LessonExample): Choice => ({
  example,
  model: example.model,
  engine: example.engine,
  property: 0,
});

/** A link in the address bar would bring back an earlier step on reload. */
function forgetLink(): void {
  if (isLessonLink(location.hash.slice(1))) history.replaceState(null, "", "#learn");
}

export async function openLesson(choice: Choice): Promise<void> {
  if (!(await load(choice))) return;
  forgetLink();
  problem.value = undefined;
}

export const openExample = (example: LessonExample) => openLesson(choiceOf(example));

export const openOwn = (model: Model) =>
  openLesson({ model, engine: lesson.value?.engine ?? "paper", property: 0 });

export function openFirstLesson(): void {
  if (!controller) void load(choiceOf(LESSONS[0]));
}

export function openLessonFiles(files: NamedFile[]): Promise<void> {
  return readModel(files, lesson.value?.model).then(openOwn, reportProblem);
}

export function openLessonLink(fragment: string): void {
  try {
    const { choice, step } = readLessonLink(fragment);
    problem.value = undefined;
    void load(choice, step);
  } catch (error) {
    reportProblem(error);
  }
}

export function moveTo(wanted: number): void {
  forgetLink();
  position.value = clamp(wanted, 0, (lesson.value?.sentences.length ?? 1) - 1);
}

export const moveBy = (change: number) => moveTo(position.value + change);
