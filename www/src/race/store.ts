/**
 * Keeps a race in IndexedDB. Every record carries its version, and each version is read forever.
 * The models themselves are never stored.
 */
import { group } from "d3-array";
import { createStore, delMany, entries, promisifyRequest, set } from "idb-keyval";
import {
  keyOfRun,
  type Expectation,
  type Race,
  type Row,
  type Run,
  type Setup,
  type Table,
} from "./records.js";

/** Version 1 knew no tables, only their rows, and models only by their runs. */
interface FirstSetup extends Pick<Setup, "configurations" | "limitSeconds"> {
  expected: Expectation[];
  imported: Row[];
}

export interface Stored extends Race {
  /** Records of a later version, which are left as they are. */
  unreadable: number;
}

const RUN_VERSION = 1;
const SETUP_VERSION = 2;
/** Each version of the set-up has a key of its own, so that none overwrites another. */
const [FIRST_SETUP_KEY, SETUP_KEY] = ["setup", "setup-2"];

// Opened on first use, inside a promise: where storage is refused, even asking may throw.
let opened: ReturnType<typeof createStore> | undefined;
const store = () => (opened ??= createStore("kstep", "race"));

async function readRecords() {
  const records = {
    runs: new Map<string, Run>(),
    setups: new Map<string, unknown>(),
    unreadable: 0,
  };
  for (const [key, record] of await entries<string, { version?: number } | null>(store())) {
    if (record?.version !== (key === SETUP_KEY ? SETUP_VERSION : RUN_VERSION)) records.unreadable++;
    else if (key === SETUP_KEY || key === FIRST_SETUP_KEY) records.setups.set(key, record);
    else {
      // Version 1 has no fingerprint for a file that it could not read.
      const { row, fingerprint, limitSeconds, finishedAt } = record as Run;
      records.runs.set(key, {
        row,
        fingerprint: fingerprint || row.file,
        limitSeconds,
        finishedAt,
      });
    }
  }
  return records;
}

function migrate({ configurations, limitSeconds, expected, imported }: FirstSetup): Setup {
  const empty = { columns: [], rows: [], expected: [] };
  const tables = [...group(imported, (row) => row.config)].map(([name, rows]): Table => ({
    ...empty,
    name,
    kind: "results",
    rows,
  }));
  if (expected.length > 0)
    tables.push({ ...empty, name: "Earlier tables", kind: "expected", expected });
  return { configurations, limitSeconds, models: [], tables };
}

/** `fresh` is the set-up of a browser that has stored none. */
export async function load(fresh: Setup): Promise<Stored> {
  const { setups, unreadable, ...records } = await readRecords();
  const first = setups.get(FIRST_SETUP_KEY) as FirstSetup | undefined;
  const { configurations, unticked, limitSeconds, models, removedPaths, tables } =
    (setups.get(SETUP_KEY) as Setup | undefined) ?? (first ? migrate(first) : fresh);
  const runs = [...records.runs.values()].sort((one, other) => one.finishedAt - other.finishedAt);
  const listed = new Set(models.map(({ id }) => id));
  const unlisted = [...group(runs, (run) => run.fingerprint)]
    .filter(([id]) => !listed.has(id))
    .map(([id, ofModel]) => ({ id, paths: [...new Set(ofModel.map(({ row }) => row.file))] }));
  const setup = { configurations, unticked, limitSeconds, removedPaths, tables };
  return { setup: { ...setup, models: [...models, ...unlisted] }, runs, unreadable };
}

const setupRecord = (setup: Setup) => ({ ...setup, version: SETUP_VERSION });
const runRecord = (run: Run) => ({ ...run, version: RUN_VERSION });

export async function saveSetup(setup: Setup): Promise<void> {
  await set(SETUP_KEY, setupRecord(setup), store());
}

export async function saveRun(run: Run): Promise<void> {
  await set(keyOfRun(run), runRecord(run), store());
}

/** Version 1 keyed a run by its path, so they are found by what they hold. */
export async function deleteRuns(ids: ReadonlySet<string>): Promise<void> {
  const { runs } = await readRecords();
  const keys = [...runs].flatMap(([key, run]) => (ids.has(run.fingerprint) ? [key] : []));
  await delMany(keys, store());
}

/** In one transaction: a failure leaves the earlier race. */
export async function replace({ setup, runs }: Race): Promise<void> {
  await store()("readwrite", (records) => {
    records.clear();
    records.put(setupRecord(setup), SETUP_KEY);
    for (const run of runs) records.put(runRecord(run), keyOfRun(run));
    return promisifyRequest(records.transaction);
  });
}
