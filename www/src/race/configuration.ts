import type { Engine } from "kstep";

export interface Configuration {
  engine: Engine;
  workers: number;
  tuning: Record<string, number>;
}

/** One worker, so that a run repeats and engines compete on equal terms. */
export const plain = (engine: Engine): Configuration => ({ engine, workers: 1, tuning: {} });

export function nameOf({ engine, workers, tuning }: Configuration): string {
  const switches = Object.entries(tuning).map(([name, value]) => `${name}=${value}`);
  return [engine, ...(workers > 1 ? [`workers=${workers}`] : []), ...switches.sort()].join(" ");
}

const BOOLEANS = new Map([
  ["false", 0],
  ["true", 1],
]);

/** Reads switches as `--tune` takes them, separated by blanks or commas. */
export function readTuning(text: string): Record<string, number> {
  const entries = (text.match(/[^\s,]+/g) ?? []).map((word) => {
    const [, name, given = ""] = /^([^=]+)=(.+)$/.exec(word) ?? [];
    const value = BOOLEANS.get(given) ?? Number(given);
    if (name === undefined || !Number.isFinite(value)) {
      throw new Error(`“${word}” is not NAME=VALUE with a number, true or false.`);
    }
    return [name, value] as const;
  });
  return Object.fromEntries(entries);
}
