/** The race: what takes part, what has finished, and the loop that runs the rest. */
import { batch, computed, signal } from "@preact/signals";
import type { NamedFile } from "../common/files.js";
import { messageOf, plural } from "../common/format.js";
import { toLines, type Cell } from "./board.js";
import { nameOf, plain, type Configuration } from "./configuration.js";
import { digestOf, labelsOf, withFiles } from "./entrants.js";
import { sortFiles, type Intake } from "./intake.js";
import { measure } from "./measure.js";
import { contend } from "./ownership.js";
import {
  keyOf,
  keyOfRun,
  type Entrant,
  type Race,
  type Run,
  type Setup,
  type Table,
} from "./records.js";
import { compare, isOutdated } from "./score.js";
import * as store from "./store.js";
import { placeTables, withTable } from "./tables.js";

const FRESH: Setup = {
  configurations: [plain("auto"), plain("ic3")],
  limitSeconds: 10,
  models: [],
  tables: [],
};

export const setup = signal(FRESH);
export const runs = signal<ReadonlyMap<string, Run>>(new Map());
/** By digest. They are not stored, so a reload leaves models without their files. */
const files = signal<ReadonlyMap<string | undefined, NamedFile>>(new Map());

/** Which tab has the race. Absent until that is known and the race is read. */
export const owner = signal<"this tab" | "another tab" | undefined>(undefined);
export const problems = signal<string[]>([]);
export const storageProblem = signal<string | undefined>(undefined);
/** How many drops are still being read. */
export const reading = signal(0);
export const running = signal<AbortController | undefined>(undefined);
export const current = signal<{ file: string; config: string } | undefined>(undefined);

const ownNames = computed(() => setup.value.configurations.map(nameOf));
const labels = computed(() => labelsOf(setup.value.models));
const labelOf = ({ id }: Entrant) => labels.value.get(id) ?? id;

export const placed = computed(() => placeTables(setup.value.tables, setup.value.models));

export const configs = computed(() => [
  ...new Set([...ownNames.value, ...placed.value.rows.map((row) => row.config)]),
]);

/** Our own, the latest first, then the imported ones. */
export const rows = computed((): Cell[] => [
  ...[...runs.value.values()]
    .filter((run) => ownNames.value.includes(run.row.config))
    .sort((one, other) => other.finishedAt - one.finishedAt)
    .map(({ row, fingerprint, limitSeconds }) => ({
      ...row,
      file: labels.value.get(fingerprint) ?? row.file,
      limitSeconds,
    })),
  ...placed.value.rows,
]);

export const lines = computed(() => {
  const entrants = new Map(setup.value.models.map((entrant) => [labelOf(entrant), entrant]));
  return toLines(rows.value, placed.value, entrants);
});

export const comparison = computed(() =>
  compare(lines.value, configs.value, setup.value.limitSeconds),
);

/** The models that can be run. */
export const loaded = computed(() =>
  setup.value.models.flatMap((entrant) => {
    const file = files.value.get(entrant.digest);
    return file ? [{ entrant, file }] : [];
  }),
);

/** A run that gave up is worth repeating once it may take longer. */
function isDue(run: Run | undefined): boolean {
  return (
    !run || isOutdated({ ...run.row, limitSeconds: run.limitSeconds }, setup.value.limitSeconds)
  );
}

/** File by file, so that the configurations can be compared at any moment. */
export const pending = computed(() =>
  loaded.value.flatMap((model) =>
    setup.value.configurations
      .filter((configuration) =>
        isDue(runs.value.get(keyOf(model.entrant.id, nameOf(configuration)))),
      )
      .map((configuration) => ({ ...model, configuration })),
  ),
);

function storageFailed(error: unknown): void {
  const full = error instanceof DOMException && error.name === "QuotaExceededError";
  const cause = full ? "The browser's storage is full" : "The browser refuses storage";
  storageProblem.value = `${cause}, so new rows will not survive a reload. The race goes on: export it to keep it.`;
}

function show(race: Race): void {
  batch(() => {
    setup.value = race.setup;
    runs.value = new Map(race.runs.map((run) => [keyOfRun(run), run]));
  });
}

async function restore(): Promise<void> {
  const stored = await store.load(FRESH).catch(storageFailed);
  if (!stored) return;
  show(stored);
  if (stored.unreadable > 0) {
    storageProblem.value = `A newer kstep stored ${plural(stored.unreadable, "record")} that this one cannot show.`;
  }
}

let opening: Promise<void> | undefined;
let takeOver: (() => void) | undefined;

/** Called when the view is first shown, so that a tab that only checks never holds the race. */
export function openRace(): Promise<void> {
  return (opening ??= new Promise((resolve) => {
    const settle = (now: NonNullable<typeof owner.value>) =>
      void restore().then(() => {
        owner.value = now;
        problems.value = [];
        resolve();
      });
    takeOver = contend({
      onGain: () => settle("this tab"),
      onLoss() {
        pauseRace();
        owner.value &&= "another tab";
        settle("another tab");
      },
    });
    addEventListener("focus", () => owner.value === "another tab" && void restore());
  }));
}

export const takeRace = () => takeOver?.();

const isOurs = () => owner.value === "this tab";

export function changeSetup(change: Partial<Setup>): void {
  if (!isOurs()) return;
  setup.value = { ...setup.value, ...change };
  store.saveSetup(setup.value).catch(storageFailed);
}

export function chooseConfiguration(configuration: Configuration, chosen: boolean): void {
  const others = setup.value.configurations.filter((one) => nameOf(one) !== nameOf(configuration));
  changeSetup({ configurations: chosen ? [...others, configuration] : others });
}

export function removeTable(table: Table): void {
  changeSetup({ tables: setup.value.tables.filter((other) => other !== table) });
}

export function removeModel({ id }: Entrant): void {
  if (!isOurs()) return;
  batch(() => {
    runs.value = new Map([...runs.value].filter(([, run]) => run.fingerprint !== id));
    changeSetup({ models: setup.value.models.filter((other) => other.id !== id) });
  });
  store.deleteRuns(id).catch(storageFailed);
}

function replaceRace(race: Race): void {
  pauseRace();
  show(race);
  store.replace(race).catch(storageFailed);
}

function admit({ race, models, tables }: Intake): void {
  const empty = setup.value.models.length + setup.value.tables.length === 0;
  if (race && (empty || confirm("Replace the open race with the exported one?"))) replaceRace(race);
  files.value = new Map([...files.value, ...models.map((file) => [file.digest, file] as const)]);
  changeSetup({
    models: withFiles(setup.value.models, models),
    tables: [...tables.reduce(withTable, setup.value.tables)],
  });
}

export async function addFiles(added: NamedFile[]): Promise<void> {
  await openRace();
  reading.value++;
  const mayBeOld =
    setup.value.models.some(({ digest }) => !digest) ||
    added.some(({ path }) => path.endsWith(".json"));
  const intake = await sortFiles(added, mayBeOld);
  if (!intake.race && intake.models.length + intake.tables.length + intake.problems.length === 0) {
    intake.problems.push(`No model and no table is among ${plural(intake.skipped, "file")}.`);
  }
  batch(() => {
    reading.value--;
    problems.value = isOurs() ? intake.problems : ["Nothing was added: another tab has the race."];
    if (isOurs()) admit(intake);
  });
}

/** A file is read when its turn comes, and must then still be the model that was added. */
async function contentOf(entrant: Entrant, file: NamedFile): Promise<Uint8Array | undefined> {
  const bytes = await file.read().catch(() => undefined);
  if (bytes && digestOf(bytes) === entrant.digest) return bytes;
  files.value = new Map([...files.value].filter(([, other]) => other !== file));
  problems.value = [...problems.value, `${file.path} has changed or is gone: add it again.`];
  return undefined;
}

export async function startRace(): Promise<void> {
  if (running.value || !isOurs()) return;
  const controller = new AbortController();
  running.value = controller;
  try {
    for (let next = pending.value[0]; next; next = pending.value[0]) {
      const { entrant, file, configuration } = next;
      const place = { file: labelOf(entrant), config: nameOf(configuration) };
      current.value = place;
      const bytes = await contentOf(entrant, file);
      controller.signal.throwIfAborted();
      if (!bytes) continue;
      const { limitSeconds } = setup.value;
      const outcome = await measure(bytes, configuration, limitSeconds, controller.signal);
      if (!labels.value.has(entrant.id)) continue;
      const row = { ...place, ...outcome };
      const run = { row, fingerprint: entrant.id, limitSeconds, finishedAt: Date.now() };
      runs.value = new Map(runs.value).set(keyOfRun(run), run);
      store.saveRun(run).catch(storageFailed);
    }
  } catch (error) {
    if (!controller.signal.aborted) problems.value = [`The race stopped: ${messageOf(error)}`];
  }
  if (running.value === controller) pauseRace();
}

/** The run that is under way starts again on resuming, so that its time is a real one. */
export function pauseRace(): void {
  running.value?.abort();
  running.value = undefined;
  current.value = undefined;
}

export function clearRace(): void {
  if (!isOurs()) return;
  batch(() => {
    files.value = new Map();
    problems.value = [];
    replaceRace({ setup: { ...setup.value, models: [], tables: [] }, runs: [] });
  });
}
