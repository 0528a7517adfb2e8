/** The witness format of btorsim. */
import type { Property, Trace, Word } from "../result.js";
import { labelOf } from "../selection.js";
import { unrolled } from "./lasso.js";
import { valuesOf } from "./words.js";

/** Highest bit first. */
const bitsAt = (row: string, column: number, width: number) =>
  row
    .slice(column, column + width)
    .split("")
    .reverse()
    .join("");

export function writeBtor2Witness(property: Property, words: Word[], trace: Trace): string {
  const touched = words.map((): { index: string; values: string[] }[] => []);
  for (const cell of trace.cells ?? []) {
    const values = valuesOf(cell, trace.steps.length);
    touched[cell.word]?.push({ index: cell.index ?? "*", values });
  }
  const valuesIn = ({ column, width, indexWidth }: Word, at: number, step: number): string[] => {
    const row = trace.steps[step] ?? "";
    if (indexWidth === undefined) return [bitsAt(row, column ?? 0, width)];
    // A loop closes on all cells, also on those that it does not touch.
    if (trace.loopStart !== undefined && column !== undefined) {
      return Array.from({ length: 2 ** indexWidth }, (_, index) => {
        const address = index.toString(2).padStart(indexWidth, "0");
        return `[${address}] ${bitsAt(row, column + index * width, width)}`;
      });
    }
    return (touched[at] ?? []).map(({ index, values }) => `[${index}] ${values[step]}`);
  };
  const frames = unrolled(property, trace, [...trace.steps.keys()]).map((source, step) => {
    const rowsOf = (kind: Word["kind"], mark: string) =>
      words.flatMap((word, at) => {
        if (word.kind !== kind || (step === 0 ? word.hasInit : word.hasNext)) return [];
        const symbol = word.name ? ` ${word.name}${mark}${step}` : "";
        return valuesIn(word, at, source).map((value) => `${word.index} ${value}${symbol}\n`);
      });
    const states = rowsOf("state", "#").join("");
    return `${states && `#${step}\n`}${states}@${step}\n${rowsOf("input", "@").join("")}`;
  });
  return `sat\n${labelOf(property)}\n${frames.join("")}.\n`;
}
