/** Sorts the lines of one task into the sections of an .sby file. */
import { refusal, wordsOf, type Line } from "./lines.js";

export interface Sections {
  options: Line[];
  script: Line[];
  files: Line[];
  /** The sections [file NAME], by name. */
  inline: Map<string, Line[]>;
}

/** They say how SymbiYosys searches, and not what for. */
const PASSED_OVER = ["engines", "autotune", "cancelledby"];

export function splitSections(lines: readonly Line[]): Sections {
  const sections: Sections = { options: [], script: [], files: [], inline: new Map() };
  let current: Line[] | undefined;
  let isVerbatim = false;
  for (const line of lines) {
    const words = wordsOf(line.text);
    const header = /^\[(.*)\]$/.exec(words.join(" "))?.[1];
    if (header !== undefined) {
      const [name = "", ...values] = wordsOf(header);
      current = open(sections, name, values, line);
      isVerbatim = name === "file";
    } else if (isVerbatim || words.length > 0) {
      if (current === undefined)
        throw refusal(line, "This is not an .sby file: a section such as [options] must start it.");
      current.push(line);
    }
  }
  return sections;
}

function open(sections: Sections, name: string, values: string[], header: Line): Line[] {
  const [file, ...more] = values;
  if (PASSED_OVER.includes(name)) return [];
  if ((name === "options" || name === "script" || name === "files") && file === undefined)
    return sections[name];
  if (name !== "file" || file === undefined || more.length > 0) {
    throw refusal(
      header,
      `There is no section ${header.text.trim()}, only [tasks], [options], [engines], [script], [files] and [file NAME].`,
    );
  }
  if (sections.inline.has(file)) throw refusal(header, `There is already a [file ${file}].`);
  const lines: Line[] = [];
  sections.inline.set(file, lines);
  return lines;
}
