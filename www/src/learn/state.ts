/** The lesson that is open, and how far it has come. */
import { batch, signal } from "@preact/signals";
import * as v from "valibot";
import { LESSONS, type LessonExample } from "../../examples/lessons.js";
import type { NamedFile } from "../common/files.js";
import { capitalized, clamp, messageOf } from "../common/format.js";
import { readModel, type Model } from "../common/model.js";
import { attempt, preference } from "../common/storage.js";
import { record, type Choice, type Lesson } from "./lesson.js";
import { isLessonLink, readLessonLink, writeLessonLink } from "./link.js";

export const lesson = signal<Lesson | undefined>(undefined);
/** How many events have happened. */
export const position = signal(0);
/** Stays on offer beside the lessons. */
export const ownModel = signal<Model | undefined>(undefined);
export const problem = signal<string | undefined>(undefined);

let controller: AbortController | undefined;

/** This tab's lesson as its link, and its step apart, as that changes more often. */
const lastLink = preference("sessionStorage", "kstep.lesson", v.string());
const lastStep = preference("sessionStorage", "kstep.lesson-step", v.number());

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
    lastLink.write(attempt(() => writeLessonLink(choice, 0)) ?? "");
    lastStep.write(position.value);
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

/** After a reload, that is the lesson which was open. */
export function openFirstLesson(): void {
  if (controller) return;
  const last = attempt(() => readLessonLink(lastLink.read() ?? ""));
  void (last ? load(last.choice, lastStep.read()) : load(choiceOf(LESSONS[0])));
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
  lastStep.write(position.value);
}

export const moveBy = (change: number) => moveTo(position.value + change);
