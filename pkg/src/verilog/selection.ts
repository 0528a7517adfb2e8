/** Turns the options `only` and `properties`, which may name lines, into properties of the model. */
import { KstepError } from "../error.js";
import { labelOf, selectProperties } from "../selection.js";
import { normalize } from "./source/files.js";
import type { ModelProperty, Synthesis, VerilogOptions } from "./types.js";

type Choices = Pick<VerilogOptions, "only" | "properties">;

/** Gives the design with only the properties that are to be checked. */
export function narrow(synthesis: Synthesis, { only, properties: choices }: Choices): Synthesis {
  const all = [...synthesis.properties, ...synthesis.covers];
  if (all.length === 0 || (only === undefined && choices === undefined)) return synthesis;
  const chosen = [...new Set(choices?.flatMap((choice) => resolveChoice(choice, all)) ?? all)];
  const allCovers = new Set(synthesis.covers);
  const properties = only === "covers" ? [] : chosen.filter((each) => !allCovers.has(each));
  const covers = only === "assertions" ? [] : chosen.filter((each) => allCovers.has(each));
  if (properties.length + covers.length > 0) return { ...synthesis, properties, covers };
  const among = choices ? " among the chosen properties" : "";
  throw new KstepError("no-property", `${synthesis.top} has no ${only ?? ""}${among}.`);
}

/** The properties that an index, a label, a name or FILE:LINE stands for. */
export function resolveChoice(choice: number | string, all: ModelProperty[]): ModelProperty[] {
  const [, file, line] = /^(.+):(\d+)$/.exec(String(choice)) ?? [];
  if (file === undefined || all.some(({ name }) => name === choice)) {
    const byKind = [...all].sort((left, right) => left.kind.localeCompare(right.kind));
    const labels = new Set(selectProperties(byKind, [choice]).map(labelOf));
    return all.filter((each) => labels.has(labelOf(each)));
  }
  // The file may be given by its name alone.
  const inFile = all.filter(({ source }) =>
    `/${normalize(source.file)}`.endsWith(`/${normalize(file)}`),
  );
  const onLine = inFile.filter(({ source, text }) => {
    const offset = Number(line) - source.line;
    return offset >= 0 && offset < text.split("\n").length;
  });
  if (onLine.length > 0) return onLine;
  const distance = (each: number) => Math.abs(each - Number(line));
  const [nearest] = inFile
    .map(({ source }) => source.line)
    .sort((a, b) => distance(a) - distance(b));
  const advice =
    nearest === undefined ? "That file has none." : `The nearest is on line ${nearest}.`;
  throw new KstepError("bad-option", `There is no property at ${choice}. ${advice}`);
}
