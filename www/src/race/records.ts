/** What a race is made of, as it is stored and exported. */
import * as v from "valibot";
import { ENGINES } from "../common/engines.js";

const amount = v.pipe(v.number(), v.finite(), v.minValue(0));
const limit = v.pipe(v.number(), v.finite(), v.gtValue(0));
const verdict = v.picklist(["safe", "unsafe", "unknown"]);

export const ROW = v.object({
  file: v.string(),
  /** `all` for our own rows. Another tool's may be about one property, such as `b0`. */
  property: v.string(),
  config: v.string(),
  verdict: v.picklist([...verdict.options, "error"]),
  seconds: amount,
  queries: v.optional(amount),
  depth: v.optional(amount),
  memoryMb: v.optional(amount),
  note: v.string(),
  /** The verdict of each property, by its label. A CSV file does not hold these. */
  verdicts: v.optional(v.record(v.string(), verdict)),
});

const EXPECTATION = v.object({
  file: v.string(),
  property: v.string(),
  verdict: v.picklist(["safe", "unsafe"]),
});

/** A model is its content, under whatever names it came. */
const ENTRANT = v.object({
  id: v.string(),
  /** SHA-256. Version 1 did not store it, so its models lack it until they are dropped again. */
  digest: v.optional(v.string()),
  paths: v.pipe(v.array(v.string()), v.nonEmpty()),
  /** The labels of its properties. They are read once a table speaks of single ones. */
  properties: v.optional(v.array(v.string())),
});

/** It holds either results or expected verdicts. */
const TABLE = v.object({
  name: v.string(),
  kind: v.picklist(["results", "expected"]),
  /** Each heading of the file, and what it was read as. */
  columns: v.array(v.object({ heading: v.string(), role: v.optional(v.string()) })),
  rows: v.array(ROW),
  expected: v.array(EXPECTATION),
  digest: v.optional(v.string()),
});

/** One configuration on one model. */
export const RUN = v.object({
  row: ROW,
  /** The model's `id`. */
  fingerprint: v.string(),
  limitSeconds: limit,
  /** In milliseconds since 1970. */
  finishedAt: amount,
});

const CONFIGURATION = v.object({
  engine: v.picklist(ENGINES),
  workers: v.pipe(v.number(), v.integer(), v.minValue(1)),
  tuning: v.record(v.string(), v.number()),
});

export const SETUP = v.object({
  configurations: v.array(CONFIGURATION),
  /** Those that are on offer, but do not race. */
  unticked: v.optional(v.array(CONFIGURATION)),
  limitSeconds: limit,
  models: v.array(ENTRANT),
  /** Those of removed models that a table speaks of, so that its rows pass to no namesake. */
  removedPaths: v.optional(v.array(v.string())),
  tables: v.array(TABLE),
});

export type Row = v.InferOutput<typeof ROW>;
export type Expectation = v.InferOutput<typeof EXPECTATION>;
export type Entrant = v.InferOutput<typeof ENTRANT>;
export type Table = v.InferOutput<typeof TABLE>;
export type Run = v.InferOutput<typeof RUN>;
export type Setup = v.InferOutput<typeof SETUP>;

export interface Race {
  setup: Setup;
  runs: Run[];
}

export const ALL = "all";

export const isDecided = (verdict: string | undefined): verdict is "safe" | "unsafe" =>
  verdict === "safe" || verdict === "unsafe";

/** More time might have decided more. */
export const gaveUp = ({ verdict, verdicts = {} }: Row) =>
  verdict === "unknown" || Object.values(verdicts).includes("unknown");

export const keyOf = (id: string, config: string) => JSON.stringify([id, config]);

export const keyOfRun = ({ fingerprint, row }: Run) => keyOf(fingerprint, row.config);
