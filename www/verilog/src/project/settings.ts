/** What is typed in the fields, as options of a check. */
import type { VerilogOptions } from "kstep/verilog";
import { folderOf, type Project } from "./project.js";

/** A name and its value, also as command lines, JSON and instances write them. */
const SETTING =
  /(?:-[DGP]\s*|--(?:define|parameter)[\s=]+|\.)?([A-Za-z_][\w$]*)(?:\s*[=:]\s*("[^"]*"|[^\s,;]*)|\(([^()]*)\))?(?:[\s,;]+|$)/gy;

function settingsIn(field: string, typed: string): Record<string, string> {
  const text = typed.replace(/\+define\+(\S+)/g, (_, list: string) => list.replaceAll("+", " "));
  const settings = new Map<string, string>();
  let rest = text.replace(/^[\s,;]+/, "");
  for (const [whole, name = "", assigned, connected] of rest.matchAll(SETTING)) {
    const value = assigned ?? connected?.trim() ?? "1";
    if ((settings.get(name) ?? value) !== value) {
      throw new Error(`Under ${field}, ${name} has two values. Keep one.`);
    }
    settings.set(name, value);
    rest = rest.slice(whole.length);
  }
  if (rest === "") return Object.fromEntries(settings);
  throw new Error(
    `Under ${field}, “${rest.trim()}” cannot be read. Write NAME=VALUE with spaces between, as in WIDTH=8 FAIR=1.`,
  );
}

/** Throws if a field cannot be read, and says what it takes. */
export function optionsOf({ files, top, defines, parameters, reset }: Project) {
  if (!/^(\w[\w$]*)?$/.test(top.trim())) {
    throw new Error(`Under Top, “${top.trim()}” is not the name of a module.`);
  }
  return {
    top: top.trim() || undefined,
    defines: settingsIn("Defines", defines),
    parameters: settingsIn("Parameters", parameters),
    reset: reset.trim() || undefined,
    includes: [...new Set(files.map(({ name }) => folderOf(name).slice(0, -1) || "."))],
  } satisfies VerilogOptions;
}
