/**
 * Keeps a race in IndexedDB. Every record carries its version, and version 1 is read forever.
 * The models themselves are never stored.
 */
import { clear, createStore, del, entries, set } from "idb-keyval";
import type { Configuration } from "./configuration.js";
import type { Expectation, Row } from "./rows.js";

/** One configuration on one file. */
export interface Run {
  row: Row;
  /** Of the file's content. */
  fingerprint: string;
  limitSeconds: number;
  /** In milliseconds since 1970. */
  finishedAt: number;
}

export interface Setup {
  configurations: Configuration[];
  limitSeconds: number;
  expected: Expectation[];
  imported: Row[];
}

export interface Stored {
  setup?: Setup;
  runs: Run[];
  /** Records of a later version, which are left as they are. */
  unreadable: number;
}

const VERSION = 1;
const SETUP_KEY = "setup";

// Opened on first use, inside a promise: where storage is refused, even asking may throw.
let opened: ReturnType<typeof createStore> | undefined;
const store = () => (opened ??= createStore("kstep", "race"));

export const keyOf = (file: string, config: string) => JSON.stringify([file, config]);

export const keyOfRun = ({ row }: Run) => keyOf(row.file, row.config);

export async function load(): Promise<Stored> {
  const stored: Stored = { runs: [], unreadable: 0 };
  for (const [key, record] of await entries<string, { version?: number } | null>(store())) {
    if (record?.version !== VERSION) stored.unreadable++;
    else if (key === SETUP_KEY) stored.setup = record as Setup;
    else stored.runs.push(record as Run);
  }
  return stored;
}

export async function saveSetup(setup: Setup): Promise<void> {
  await set(SETUP_KEY, { ...setup, version: VERSION }, store());
}

export async function saveRun(run: Run): Promise<void> {
  await set(keyOfRun(run), { ...run, version: VERSION }, store());
}

export async function deleteRun(run: Run): Promise<void> {
  await del(keyOfRun(run), store());
}

export async function deleteAll(): Promise<void> {
  await clear(store());
}
