/** A whole race as JSON. Version 1 is read forever. */
import * as v from "valibot";
import { ROW, RUN, SETUP, type Race, type Row } from "./records.js";
import type { Score } from "./score.js";

const VERSION = 1;

const HEAD = v.looseObject({ version: v.number(), rows: v.array(v.unknown()) });
/** The earliest exports have no `setup` and no `runs`. */
const EXPORT = v.object({
  rows: v.array(ROW),
  setup: v.optional(SETUP),
  runs: v.optional(v.array(RUN), []),
});

/** `scores` and `rows` are for other programs. They follow from `setup` and `runs`. */
export function writeRace({ setup, runs }: Race, rows: readonly Row[], scores: Score[]): string {
  const totals = scores.map(({ times, ...score }) => ({ ...score, solved: times.length }));
  const { limitSeconds } = setup;
  return JSON.stringify(
    { version: VERSION, limitSeconds, scores: totals, rows, setup, runs },
    null,
    2,
  );
}

/** An export without its set-up gives only rows. */
export function readRace(text: string): Race | Row[] {
  const head = v.safeParse(v.pipe(v.string(), v.parseJson(), HEAD), text);
  if (!head.success) throw new Error("it is not an exported race, or it is cut short.");
  const { version } = head.output;
  if (version !== VERSION) throw new Error(`it has version ${version} and needs a newer kstep.`);
  const parsed = v.safeParse(EXPORT, head.output);
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw new Error(`it is damaged at ${v.getDotPath(issue) ?? "its start"}. ${issue.message}.`);
  }
  const { setup, runs, rows } = parsed.output;
  return setup ? { setup, runs } : rows;
}
