/** Reads Yosys's two map formats, `.aim` and `.ywa`, into one form. */
import { KstepError } from "../error.js";
import type { Design, DesignBit, Signal } from "../result.js";
import { INITIAL_PREFIX, joinPath } from "./names.js";
import { asText, isCount, isList, isListOf, isRecord, isText } from "./plain-data.js";

export interface MapEntry {
  role: "input" | "init" | "output" | "latch" | "invlatch" | "wire" | "assert" | "assume";
  /** A literal for a wire, and otherwise the position among the signals of its kind. */
  index: number;
  bus: string;
  bit: number;
  line?: number;
}

export const KIND_OF_ROLE = {
  input: "input",
  init: "input",
  latch: "latch",
  invlatch: "latch",
  output: "output",
  assert: "bad",
  assume: "constraint",
  wire: "wire",
} as const satisfies Record<MapEntry["role"], Signal["kind"]>;

/** What a symbol table would put before the entry's name. */
export function prefixOf({ role }: MapEntry): string {
  return role === "init" ? INITIAL_PREFIX : role === "invlatch" ? "!" : "";
}

export interface ParsedMap {
  entries: MapEntry[];
  /** The index of the latch that is 0 in step 0 only. */
  startedLatch?: number;
  /** The size of the model that the map was written for, where it says. */
  counts?: { input: number; latch: number; bad?: number; constraint?: number };
  /** Only a current Yosys's `.ywa` map says so. */
  hasAssertions?: boolean;
  design?: Design;
}

export function parseMap(source: unknown): ParsedMap {
  const text = asText(source);
  if (text === undefined) return parseWitnessMap(source);
  if (text.trim() === "") {
    throw new KstepError(
      "bad-map",
      "The map is empty. Expected the contents of a .aim or .ywa file.",
    );
  }
  if (!text.trimStart().startsWith("{")) return parseLineMap(text);
  let json: unknown;
  try {
    json = JSON.parse(text.trimStart());
  } catch (cause) {
    throw new KstepError("bad-map", `The .ywa map is not valid JSON: ${String(cause)}`, { cause });
  }
  return parseWitnessMap(json);
}

const ENTRY = /^(input|init|output|latch|invlatch|wire)\s+(\d{1,10})\s+(-?\d{1,9})\s+(\S.*)$/;

function parseLineMap(text: string): ParsedMap {
  const map: ParsedMap = { entries: [] };
  for (const [at, untrimmed] of text.split(/\r\n?|\n/).entries()) {
    const content = untrimmed.trim();
    const line = at + 1;
    const [, role, index, bit, bus] = ENTRY.exec(content) ?? [];
    if (bus !== undefined) {
      const known = role as MapEntry["role"];
      map.entries.push({ role: known, index: Number(index), bit: Number(bit), bus, line });
    } else if (/^ninitff\s+\d{1,10}$/.test(content)) {
      map.startedLatch = Number(content.slice("ninitff".length));
    } else if (content !== "") {
      throw new KstepError(
        "bad-map",
        `Line ${line} of the map is not like "latch INDEX BIT NAME": ` +
          `${JSON.stringify(content.slice(0, 60))}. Expected the contents of a .aim or .ywa file.`,
        { line },
      );
    }
  }
  return map;
}

function parseWitnessMap(json: unknown): ParsedMap {
  // The header's spelling differs between versions of Yosys, so the contents decide.
  if (!isRecord(json) || !isCount(json.input_count) || !isCount(json.latch_count)) {
    throw new KstepError(
      "bad-map",
      "A map must be the contents of a .aim file, or of a .ywa file with its input_count and latch_count.",
    );
  }
  const design: Design = {
    clocks: readList(json, "clocks", readClock),
    inputs: [...readList(json, "inputs", readBit), ...readList(json, "seqs", readBit)],
    inits: readList(json, "inits", readBit),
  };
  const bits = (role: MapEntry["role"], list: DesignBit[]) =>
    list.map(({ input, path, offset }) => ({
      role,
      index: input,
      bus: joinPath(path),
      bit: offset,
    }));
  const cells = (role: MapEntry["role"], field: string) =>
    readList(json, field, (path) => (isListOf(path, isText) ? path : undefined)).map(
      (path, index) => ({ role, index, bus: joinPath(path), bit: 0 }),
    );
  const asserts = cells("assert", "asserts");
  const assumes = cells("assume", "assumes");
  const entries = [
    ...bits("input", [...design.inputs, ...design.clocks]),
    ...bits("init", design.inits),
    ...asserts,
    ...assumes,
  ];
  return {
    entries: entries.filter(({ bus }) => bus !== ""),
    counts: {
      input: json.input_count,
      latch: json.latch_count,
      ...(asserts.length > 0 && { bad: asserts.length }),
      ...(assumes.length > 0 && { constraint: assumes.length }),
    },
    ...(json.asserts !== undefined && { hasAssertions: asserts.length > 0 }),
    design,
  };
}

function readList<T>(
  json: Record<string, unknown>,
  field: string,
  readItem: (item: unknown) => T | undefined,
): T[] {
  const list = json[field] ?? [];
  if (!isList(list)) throw new KstepError("bad-map", `"${field}" in the .ywa map is not a list.`);
  return list.map((item, at) => {
    const value = readItem(item);
    if (value !== undefined) return value;
    throw new KstepError("bad-map", `Entry ${at} of "${field}" in the .ywa map is malformed.`);
  });
}

function readBit(item: unknown): DesignBit | undefined {
  if (!isRecord(item)) return undefined;
  const { input, path, offset } = item;
  if (!isCount(input) || !isCount(offset) || !isListOf(path, isText)) return undefined;
  return { input, path: [...path], offset };
}

function readClock(item: unknown): Design["clocks"][number] | undefined {
  const bit = readBit(item);
  const edge = isRecord(item) ? item.edge : undefined;
  return bit && (edge === "posedge" || edge === "negedge") ? { ...bit, edge } : undefined;
}
