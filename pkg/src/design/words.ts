/** Buses from a model's table of words, where AIGER has only names to guess them from. */
import type { Signal, TouchedCell, Trace, Word } from "../result.js";
import type { BusLayout, Layout } from "./buses.js";
import { isGenerated, positionName } from "./names.js";
import type { Bus } from "./waveform.js";

function titleOf({ kind, index, name }: Word): string {
  return name ?? `$${kind}${index}`;
}

function layOutWord(word: Word, name: string, first: number | undefined): BusLayout {
  const bit = (_: unknown, at: number) =>
    first === undefined
      ? undefined
      : { column: first + at, inverted: false, initialColumn: undefined };
  return {
    name,
    kind: word.kind === "state" ? "latch" : word.kind,
    designed: !isGenerated(name),
    offset: 0,
    bits: Array.from({ length: word.width }, bit),
    ...(word.source && { source: word.source }),
  };
}

/** A trace from reset lists the cells that it touches. Any other shows all of a small memory. */
export function layOutWords(signals: Signal[], words: Word[], trace: Trace): Layout {
  const buses = words.flatMap((word) => {
    const { column, indexWidth, width } = word;
    if (indexWidth === undefined) return layOutWord(word, titleOf(word), column);
    if (trace.fromReset || column === undefined) return [];
    return Array.from({ length: 2 ** indexWidth }, (_, index) =>
      layOutWord(word, `${titleOf(word)}[${index}]`, column + index * width),
    );
  });
  const conditions = signals.flatMap((signal, column): BusLayout | [] => {
    const { kind, name = positionName(signal) } = signal;
    if (kind !== "bad" && kind !== "constraint") return [];
    const bits = [{ column, inverted: false, initialColumn: undefined }];
    return { name, kind, designed: signal.name !== undefined, offset: 0, bits };
  });
  return { buses: [...buses, ...conditions], startedColumn: undefined };
}

/** One for each step. */
export function valuesOf({ changes }: TouchedCell, length: number): string[] {
  const changed = new Map(changes);
  let value = "";
  return Array.from({ length }, (_, step) => (value = changed.get(step) ?? value));
}

/** `memory[5]`, and `memory[*]` for all cells that are not listed. */
export function readCells(words: Word[], trace: Trace): { bus: Bus; layout: BusLayout }[] {
  return (trace.cells ?? []).flatMap((cell) => {
    const word = words[cell.word];
    if (word === undefined) return [];
    const index = cell.index === undefined ? "*" : BigInt(`0b${cell.index}`);
    const layout = layOutWord(word, `${titleOf(word)}[${index}]`, undefined);
    const bus: Bus = {
      name: layout.name,
      kind: word.kind === "state" ? "register" : "input",
      width: word.width,
      offset: 0,
      values: valuesOf(cell, trace.steps.length),
      ...(word.source && { source: word.source }),
    };
    return { bus, layout };
  });
}
