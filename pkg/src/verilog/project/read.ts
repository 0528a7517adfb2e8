/** Reads the tasks of an .sby file, without looking at the design. */
import { KstepError } from "../../error.js";
import { copyFiles } from "../request.js";
import type { VerilogFiles } from "../types.js";
import { FileIndex, readEntries, type Entry } from "./folder.js";
import { splitLines, type Line } from "./lines.js";
import { readScript, type Script } from "./script.js";
import { splitSections } from "./sections.js";
import { readSettings, type Settings } from "./settings.js";
import { selectLines } from "./tags.js";
import type { ProjectTask, TaskError } from "./types.js";

/** All that an .sby file says about one task. */
export interface Plan {
  name: string;
  settings: Settings;
  script: Script;
  entries: Entry[];
  inline: Map<string, Line[]>;
}

export function isProjectName(name: string): boolean {
  return /\.sby$/i.test(name);
}

export class Project {
  readonly names: string[];
  readonly defaults: string[];
  readonly #lines: Line[];

  constructor(
    readonly file: string,
    content: string | Uint8Array,
  ) {
    this.#lines = splitLines(file, content);
    const { names, defaults } = selectLines(this.#lines);
    this.names = names.size > 0 ? [...names] : [file.replace(/^.*[/\\]|\.sby$/gi, "")];
    this.defaults = defaults.size > 0 ? [...defaults] : this.names;
  }

  static open(index: FileIndex, name: string | undefined): Project {
    const all = Object.keys(index.files).filter(isProjectName);
    const key = name === undefined && all.length === 1 ? all[0] : index.keyOf(name ?? "");
    const content = key === undefined ? undefined : index.files[key];
    if (key !== undefined && content !== undefined) return new Project(key, content);
    const known = all.length > 0 ? `: ${all.join(", ")}` : ", and there is none";
    throw new KstepError("bad-option", `project must name an .sby file among the files${known}.`);
  }

  plan(name: string): Plan {
    if (!this.names.includes(name)) {
      const message = `${this.file} has no task "${name}", only ${this.names.join(", ")}.`;
      throw new KstepError("bad-option", message);
    }
    const sections = splitSections(selectLines(this.#lines, name).lines);
    const settings = readSettings(sections.options, this.file);
    const script = readScript(sections.script, settings.multiclock, this.file);
    const entries = readEntries(sections.files, script.reads);
    return { name, settings, script, entries, inline: sections.inline };
  }

  /** The plans of these tasks, or of the default ones. A refusal says which task it is about. */
  plans(names: readonly string[] = this.defaults): Plan[] {
    return [...new Set(names)].map((name) => {
      try {
        return this.plan(name);
      } catch (error) {
        const isRefusal = error instanceof KstepError && error.code === "bad-design";
        if (!isRefusal || this.names.length === 1) throw error;
        throw new KstepError(error.code, `In the task ${name}: ${error.message}`, error);
      }
    });
  }
}

export function optionsOf({ script }: Plan): ProjectTask["options"] {
  return {
    ...(script.top !== undefined && { top: script.top }),
    parameters: Object.fromEntries(script.parameters),
    clocking: script.hasFreeClocks ? "multiple" : "single",
  };
}

/** Under `mode prove` it is the k of smtbmc's induction, which does not bind kstep. */
export function depthOf({ settings: { mode, depth } }: Plan): { depth?: number } {
  return mode === "bmc" || mode === "cover" ? { depth } : {};
}

export function toTaskError({
  code,
  message,
  file,
  line,
  column,
  diagnostics,
}: KstepError): TaskError {
  const known = Object.entries({ file, line, column, diagnostics }).filter(([, each]) => each);
  return { code, message, ...Object.fromEntries(known) };
}

/** The tasks of an .sby file. The design's own files need not be there yet. */
export function listTasks(files: VerilogFiles, project?: string): ProjectTask[] {
  const index = new FileIndex(copyFiles(files));
  const opened = Project.open(index, project);
  return opened.names.map((name) => {
    const isDefault = opened.defaults.includes(name);
    try {
      const plan = opened.plan(name);
      return {
        name,
        isDefault,
        mode: plan.settings.mode,
        ...depthOf(plan),
        files: plan.entries.map((entry) => ({
          name: entry.name,
          path: index.find(entry)?.path ?? entry.path,
        })),
        options: optionsOf(plan),
      };
    } catch (error) {
      if (!(error instanceof KstepError)) throw error;
      return { name, isDefault, error: toTaskError(error), files: [], options: {} };
    }
  });
}
