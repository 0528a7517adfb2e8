/** A design with its settings, as drafts and links hold it. Version 1 is read forever. */
import { strFromU8, strToU8 } from "fflate";
import type { VerilogOptions } from "kstep/verilog";
import * as v from "valibot";
import { MAX_LENGTH, pack, readFields, unpack } from "../../src/common/link.js";

export const PROJECT = v.object({
  files: v.pipe(v.array(v.object({ name: v.string(), text: v.string() })), v.minLength(1)),
  top: v.string(),
  /** As typed: `NAME=VALUE`, with spaces between. */
  defines: v.string(),
  parameters: v.string(),
  timeoutSeconds: v.pipe(v.number(), v.gtValue(0)),
});

export type Project = v.InferOutput<typeof PROJECT>;

export function projectOf(files: Record<string, string>): Project {
  const listed = Object.entries(files).map(([name, text]) => ({ name, text }));
  return { files: listed, top: "", defines: "", parameters: "", timeoutSeconds: 60 };
}

export function optionsOf({
  files,
  top,
  defines,
  parameters,
  timeoutSeconds,
}: Project): VerilogOptions {
  return {
    top: top.trim() || undefined,
    defines: settingsIn(defines),
    parameters: settingsIn(parameters),
    includes: [...new Set(files.map(({ name }) => `${name}/..`))],
    timeoutMs: timeoutSeconds * 1000,
  };
}

function settingsIn(text: string): Record<string, string> {
  const settings = text.matchAll(/([^\s,=]+)(?:\s*=\s*("[^"]*"|[^\s,]*))?/g);
  return Object.fromEntries(Array.from(settings, ([, name = "", value = "1"]) => [name, value]));
}

export function writeLink(project: Project): string {
  const fragment = `v=1&design=${pack(strToU8(JSON.stringify(project)))}`;
  if (fragment.length <= MAX_LENGTH) return fragment;
  throw new Error("This design is too large for a link. Share its files instead.");
}

export function readLink(fragment: string): Project {
  const text = strFromU8(unpack(readFields(fragment).get("design") ?? ""));
  const read = v.safeParse(v.pipe(v.string(), v.parseJson(), PROJECT), text);
  if (read.success) return read.output;
  throw new Error("This link is damaged: it holds no design.");
}
