/** Links are out of our hands once they are shared: version 1 is read forever. */
import type { Engine } from "kstep";
import { ENGINES } from "../common/engines.js";
import { modelIn, readFields, writeFields } from "../common/link.js";
import type { Model } from "../common/model.js";

export interface Settings {
  engine: Engine;
  timeoutSeconds: number;
  shortest: boolean;
}

export const isLink = (fragment: string) => fragment.startsWith("v=");

export function writeLink(model: Model, { engine, timeoutSeconds, shortest }: Settings): string {
  const timeout = String(timeoutSeconds);
  return writeFields({ v: "1", engine, timeout, shortest: shortest ? "1" : "0" }, model);
}

export function readLink(fragment: string): { model: Model; settings: Settings } {
  const fields = readFields(fragment);
  const model = modelIn(fields);
  const engine = ENGINES.find((name) => name === fields.get("engine"));
  if (!engine) throw new Error(`This link names an unknown engine, “${fields.get("engine")}”.`);
  const timeoutSeconds = Number(fields.get("timeout"));
  if (!(timeoutSeconds > 0)) throw new Error("This link's time limit is not a positive number.");
  return { model, settings: { engine, timeoutSeconds, shortest: fields.get("shortest") === "1" } };
}
