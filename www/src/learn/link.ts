/** A lesson at one step, in a URL's fragment. Version 1 is read forever. */
import { LESSONS } from "../../examples/lessons.js";
import { modelIn, readFields, writeFields } from "../common/link.js";
import type { Choice } from "./lesson.js";

const PREFIX = "learn&";

export const isLessonLink = (fragment: string) => fragment.startsWith(PREFIX);

export function writeLessonLink(
  { model, example, engine, property }: Choice,
  step: number,
): string {
  const fields = {
    v: "1",
    step: String(step),
    ...(engine && { engine, property: `b${property}` }),
  };
  if (!example) return PREFIX + writeFields(fields, model);
  return PREFIX + new URLSearchParams({ ...fields, lesson: example.id }).toString();
}

export function readLessonLink(fragment: string): { choice: Choice; step: number } {
  const fields = readFields(fragment.slice(PREFIX.length));
  const id = fields.get("lesson");
  const example = LESSONS.find((lesson) => lesson.id === id);
  if (id !== null && !example) throw new Error(`This link names an unknown lesson, “${id}”.`);
  const model = example?.model ?? modelIn(fields);
  const [step, property] = [fields.get("step") ?? "0", fields.get("property") ?? "b0"];
  if (!/^\d+$/.test(step)) throw new Error(`This link's step, “${step}”, is not a number.`);
  if (!/^b\d+$/.test(property))
    throw new Error(`This link's property, “${property}”, is no bad state.`);
  const engine = fields.get("engine") ?? example?.engine ?? "paper";
  if (engine !== "paper" && engine !== "ic3")
    throw new Error(`This link names an unknown engine, “${engine}”.`);
  const runs = !example || example.engine;
  return {
    choice: {
      model,
      example,
      engine: runs ? engine : undefined,
      property: Number(property.slice(1)),
    },
    step: Number(step),
  };
}
