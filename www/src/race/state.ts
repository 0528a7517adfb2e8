/** The race: what takes part, what has finished, and the loop that runs the rest. */
import { batch, computed, signal } from "@preact/signals";
import type { NamedFile } from "../common/files.js";
import { messageOf, plural } from "../common/format.js";
import { joinRows, scoreOf, toLines } from "./board.js";
import { nameOf, plain, type Configuration } from "./configuration.js";
import { fingerprint, sortFiles } from "./intake.js";
import { measure } from "./measure.js";
import type { Row } from "./rows.js";
import * as store from "./store.js";

export const setup = signal<store.Setup>({
  configurations: [plain("auto"), plain("ic3")],
  limitSeconds: 10,
  expected: [],
  imported: [],
});
export const models = signal<ReadonlyMap<string, NamedFile>>(new Map());
const runs = signal<ReadonlyMap<string, store.Run>>(new Map());

export const problems = signal<string[]>([]);
export const storageProblem = signal<string | undefined>(undefined);
export const running = signal<AbortController | undefined>(undefined);
export const current = signal<{ file: string; config: string } | undefined>(undefined);

const ownNames = computed(() => setup.value.configurations.map(nameOf));

export const configs = computed(() => [
  ...new Set([...ownNames.value, ...setup.value.imported.map((row) => row.config)]),
]);

/** The latest first. */
export const rows = computed(() => {
  const own = [...runs.value.values()]
    .filter((run) => ownNames.value.includes(run.row.config))
    .sort((one, other) => other.finishedAt - one.finishedAt)
    .map((run) => run.row);
  return joinRows(own, setup.value.imported, [...models.value.keys()]);
});

export const lines = computed(() =>
  toLines(rows.value, setup.value.expected, [...models.value.keys()]),
);

export const scores = computed(() =>
  configs.value.map((config) => scoreOf(lines.value, config, setup.value.limitSeconds)),
);

/** A run that gave up is worth repeating once it may take longer. */
function isDue(run: store.Run | undefined): boolean {
  if (!run) return true;
  return run.row.verdict === "unknown" && run.limitSeconds < setup.value.limitSeconds;
}

/** File by file, so that the configurations can be compared at any moment. */
export const pending = computed(() =>
  [...models.value.values()].flatMap((model) =>
    setup.value.configurations
      .filter((configuration) =>
        isDue(runs.value.get(store.keyOf(model.path, nameOf(configuration)))),
      )
      .map((configuration) => ({ model, configuration })),
  ),
);

function storageFailed(error: unknown): void {
  const full = error instanceof DOMException && error.name === "QuotaExceededError";
  const cause = full ? "The browser's storage is full" : "The browser refuses storage";
  storageProblem.value = `${cause}, so new rows will not survive a reload. The race goes on: export it to keep it.`;
}

export async function restoreRace(): Promise<void> {
  const stored = await store.load().catch(storageFailed);
  if (!stored) return;
  batch(() => {
    if (stored.setup) setup.value = stored.setup;
    runs.value = new Map(stored.runs.map((run) => [store.keyOfRun(run), run]));
    if (stored.unreadable > 0) {
      storageProblem.value = `A newer kstep stored ${plural(stored.unreadable, "record")} that this one cannot show.`;
    }
  });
}

export function changeSetup(change: Partial<store.Setup>): void {
  setup.value = { ...setup.value, ...change };
  store.saveSetup(setup.value).catch(storageFailed);
}

export function chooseConfiguration(configuration: Configuration, chosen: boolean): void {
  const others = setup.value.configurations.filter((one) => nameOf(one) !== nameOf(configuration));
  changeSetup({ configurations: chosen ? [...others, configuration] : others });
}

export function removeImported(config: string): void {
  changeSetup({ imported: setup.value.imported.filter((row) => row.config !== config) });
}

/** An import replaces an earlier one of the same name, and never passes for one of our own runs. */
function withImported(added: Row[]): Row[] {
  const marked = added.map((row) => ({
    ...row,
    config: `${row.config.replace(/ \(imported\)$/, "")} (imported)`,
  }));
  const names = new Set(marked.map((row) => row.config));
  return [...setup.value.imported.filter((row) => !names.has(row.config)), ...marked];
}

/** Rows belong to a file's content: an edited file of the same name is run again. */
async function forgetChanged(added: readonly NamedFile[]): Promise<void> {
  const earlier = [...runs.value.values()];
  const stale = new Set<store.Run>();
  for (const model of added) {
    const ofModel = earlier.filter((run) => run.row.file === model.path);
    if (ofModel.length === 0) continue;
    const now = await model.read().then(fingerprint, () => undefined);
    for (const run of ofModel) if (run.fingerprint !== now) stale.add(run);
  }
  runs.value = new Map([...runs.value].filter(([, run]) => !stale.has(run)));
  for (const run of stale) store.deleteRun(run).catch(storageFailed);
}

export async function addFiles(files: NamedFile[]): Promise<void> {
  const intake = await sortFiles(files);
  await forgetChanged(intake.models);
  const found = intake.models.length + intake.expected.length + intake.imported.length;
  if (found === 0 && intake.problems.length === 0) {
    intake.problems.push(`No model and no table is among ${plural(intake.skipped, "file")}.`);
  }
  const expected = [...setup.value.expected, ...intake.expected].map(
    (entry) => [store.keyOf(entry.file, entry.property), entry] as const,
  );
  batch(() => {
    problems.value = intake.problems;
    const added = intake.models.map((model) => [model.path, model] as const);
    models.value = new Map([...models.value, ...added]);
    changeSetup({
      expected: [...new Map(expected).values()],
      imported: withImported(intake.imported),
    });
  });
}

export async function startRace(): Promise<void> {
  if (running.value) return;
  const controller = new AbortController();
  running.value = controller;
  try {
    for (let next = pending.value[0]; next; next = pending.value[0]) {
      const { model, configuration } = next;
      current.value = { file: model.path, config: nameOf(configuration) };
      const run = await measure(model, configuration, setup.value.limitSeconds, controller.signal);
      runs.value = new Map(runs.value).set(store.keyOfRun(run), run);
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
  batch(() => {
    pauseRace();
    models.value = new Map();
    runs.value = new Map();
    problems.value = [];
    store.deleteAll().catch(storageFailed);
    changeSetup({ expected: [], imported: [] });
  });
}
