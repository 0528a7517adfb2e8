/** The race: what takes part, what has finished, and the loop that runs the rest. */
import { batch, computed, signal } from "@preact/signals";
import { baseName, type NamedFile } from "../common/files.js";
import { formatList, messageOf, plural } from "../common/format.js";
import { toLines, type Cell } from "./board.js";
import { nameOf, plain, type Configuration } from "./configuration.js";
import { digestOf, labelsOf, withFiles } from "./entrants.js";
import { sortFiles, type Intake } from "./intake.js";
import { measure, propertiesIn } from "./measure.js";
import { contend } from "./ownership.js";
import {
  ALL,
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
import { placeTables, withTables } from "./tables.js";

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
/** What the last drop skipped and replaced. */
export const remarks = signal<string[]>([]);
export const storageProblem = signal<string | undefined>(undefined);
/** How many drops are still being read. */
export const reading = signal(0);
export const running = signal<AbortController | undefined>(undefined);
export const current = signal<{ file: string; config: string } | undefined>(undefined);

const ownNames = computed(() => setup.value.configurations.map(nameOf));
const labels = computed(() => labelsOf(setup.value.models));
const labelOf = ({ id }: Entrant) => labels.value.get(id) ?? id;

export const placed = computed(() => placeTables(setup.value));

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
  const isOther = (one: Configuration) => nameOf(one) !== nameOf(configuration);
  const configurations = setup.value.configurations.filter(isOther);
  const unticked = setup.value.unticked?.filter(isOther) ?? [];
  (chosen ? configurations : unticked).push(configuration);
  changeSetup({ configurations, unticked });
}

export function removeTable(table: Table): void {
  changeSetup({ tables: setup.value.tables.filter((other) => other !== table) });
}

/** The runs of a model go with it. */
function changeModels(change: Partial<Setup> & Pick<Setup, "models">): void {
  if (!isOurs()) return;
  const gone = new Set(setup.value.models.map(({ id }) => id));
  for (const { id } of change.models) gone.delete(id);
  batch(() => {
    runs.value = new Map([...runs.value].filter(([, run]) => !gone.has(run.fingerprint)));
    changeSetup(change);
  });
  if (gone.size > 0) store.deleteRuns(gone).catch(storageFailed);
}

export function removeModel(entrant: Entrant): void {
  const { models, removedPaths = [] } = setup.value;
  const { rows: imported, expected } = placed.value;
  const isInTable = [...imported, ...expected].some(({ file }) => file === labelOf(entrant));
  changeModels({
    models: models.filter(({ id }) => id !== entrant.id),
    removedPaths: isInTable ? [...removedPaths, ...entrant.paths] : removedPaths,
  });
}

function replaceRace(race: Race): void {
  pauseRace();
  show(race);
  store.replace(race).catch(storageFailed);
}

/** The models and tables of the race, once what was dropped has joined them. */
function joined({ models, tables }: Intake, to: Setup) {
  const paths = new Set(models.map(({ path }) => path));
  return {
    models: withFiles(to.models, models),
    removedPaths: to.removedPaths?.filter((path) => !paths.has(path)),
    tables: withTables(to.tables, tables),
  };
}

/** By digest, the properties of each model of which a table names single ones. */
async function readProperties(intake: Intake): Promise<Map<string | undefined, string[]>> {
  const next = joined(intake, intake.race?.setup ?? setup.value);
  const { rows: imported, expected } = placeTables(next);
  const named = new Set(
    [...imported, ...expected].flatMap(({ file, property }) => (property === ALL ? [] : file)),
  );
  const labelled = labelsOf(next.models);
  const all = withContents(intake);
  const found = new Map<string | undefined, string[]>();
  for (const { id, digest, properties } of next.models) {
    const file = all.get(digest);
    const listed = file && !properties && named.has(labelled.get(id) ?? id);
    const read = listed && (await propertiesIn(file));
    if (read) found.set(digest, read);
  }
  return found;
}

const withContents = ({ models }: Intake) =>
  new Map([...files.value, ...models.map((file) => [file.digest, file] as const)]);

function remarksOn({ skipped, models, tables }: Intake): string[] {
  const earlier = new Map<string, string | undefined>([
    ...setup.value.models.flatMap(({ paths, digest }) =>
      paths.map((path) => [path, digest] as const),
    ),
    ...setup.value.tables.map(({ name, digest }) => [name, digest] as const),
  ]);
  const replaced = [...models, ...tables.map(({ name, digest }) => ({ path: name, digest }))]
    .filter(({ path, digest }) => (earlier.get(path) ?? digest) !== digest)
    .map(({ path }) => path);
  return [
    skipped.length > 0 &&
      `Skipped ${plural(skipped.length, "file")}, as neither a model nor a table: ${formatList(skipped.map(baseName))}.`,
    replaced.length > 0 && `Replaced the earlier ${formatList(replaced)}.`,
  ].filter((remark) => remark !== false);
}

function admit(intake: Intake, properties: ReadonlyMap<string | undefined, string[]>): void {
  const { race } = intake;
  const empty = setup.value.models.length + setup.value.tables.length === 0;
  if (race && (empty || confirm("Replace the open race with the exported one?"))) replaceRace(race);
  files.value = withContents(intake);
  remarks.value = remarksOn(intake);
  const next = joined(intake, setup.value);
  const models = next.models.map((entrant) => ({
    ...entrant,
    properties: entrant.properties ?? properties.get(entrant.digest),
  }));
  changeModels({ ...next, models });
}

export async function addFiles(added: NamedFile[]): Promise<void> {
  await openRace();
  reading.value++;
  const mayBeOld =
    setup.value.models.some(({ digest }) => !digest) ||
    added.some(({ path }) => path.endsWith(".json"));
  const intake = await sortFiles(added, mayBeOld);
  if (!intake.race && intake.models.length + intake.tables.length + intake.problems.length === 0) {
    intake.problems.push("No model and no table is among these files.");
  }
  const properties = await readProperties(intake);
  batch(() => {
    reading.value--;
    problems.value = isOurs() ? intake.problems : ["Nothing was added: another tab has the race."];
    if (isOurs()) admit(intake, properties);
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
    remarks.value = [];
    const { configurations, limitSeconds } = setup.value;
    replaceRace({ setup: { ...FRESH, configurations, limitSeconds }, runs: [] });
  });
}
