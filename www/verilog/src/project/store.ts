/**
 * The projects in IndexedDB. Each has a head, of version 2, and a record for each file, so that a
 * key stroke writes one file. The drafts of version 1 in local storage move here when first seen.
 */
import { signal } from "@preact/signals";
import { createStore, promisifyRequest } from "idb-keyval";
import * as v from "valibot";
import { attempt, preference } from "../../../src/common/storage.js";
import { FILE, FIRST_PROJECT, freeName, SETTINGS } from "./project.js";
import type { Project, ProjectFile } from "./project.js";

const HEAD = v.object({
  version: v.literal(2),
  id: v.string(),
  /** In milliseconds since 1970. */
  editedAt: v.number(),
  settings: SETTINGS,
  files: v.array(v.string()),
});

const DRAFT_PREFIX = "kstep.verilog-draft.";
const DRAFT = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ version: v.literal(1), id: v.string(), editedAt: v.number(), project: FIRST_PROJECT }),
);

type Head = v.InferOutput<typeof HEAD>;

/** What this tab knows of a stored project. */
export interface Stored {
  id: string;
  /** That of the last save that this tab has seen. */
  revision: string | undefined;
  /** The files that need not be written again. */
  files: Set<ProjectFile>;
}

/** The latest first. */
export const heads = signal<Head[]>([]);
/** The last change could not be stored. */
export const unsaved = signal(false);

/** The projects that the browser would not store, which last as long as this tab. */
const stranded = new Map<string, Project>();

const database = createStore("kstep-verilog", "projects");
/** Starts a transaction at once, so that the last key before a reload is not lost. */
let connection: IDBDatabase | undefined;

const keysUnder = (...prefix: string[]) => IDBKeyRange.bound(prefix, [...prefix, []]);
const randomId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");
/** Unlike IndexedDB, local storage tells at once whether another tab has saved the project. */
const revisionOf = (id: string) =>
  preference("localStorage", `kstep.verilog-revision.${id}`, v.string());

async function write(change: (store: IDBObjectStore) => void): Promise<void> {
  if (!connection) throw new Error("The browser refuses IndexedDB.");
  const transaction = connection.transaction("projects", "readwrite");
  change(transaction.objectStore("projects"));
  transaction.commit();
  await promisifyRequest(transaction);
}

async function read(keys: IDBKeyRange): Promise<unknown[]> {
  return database("readonly", (store) => {
    connection = store.transaction.db;
    return promisifyRequest<unknown[]>(store.getAll(keys));
  });
}

function list(added: Head[], without?: string): void {
  const byId = new Map([...heads.value, ...added].map((head) => [head.id, head]));
  heads.value = [...byId.values()]
    .filter(({ id }) => id !== without)
    .sort((one, other) => other.editedAt - one.editedAt);
}

/** Gives whether it is stored. */
async function put(stored: Stored, project: Project, editedAt: number): Promise<boolean> {
  const { id, files: written } = stored;
  const { files, ...settings } = project;
  const head: Head = { version: 2, id, editedAt, settings, files: files.map(({ name }) => name) };
  list([head]);
  stored.files = new Set(files);
  stranded.set(id, project);
  try {
    await write((store) => {
      if (written.size === 0) store.delete(keysUnder("file", id));
      for (const file of written)
        if (!stored.files.has(file)) store.delete(["file", id, file.name]);
      for (const file of files) if (!written.has(file)) store.put(file, ["file", id, file.name]);
      store.put(head, ["head", id]);
    });
    if (stranded.get(id) === project) stranded.delete(id);
  } catch {
    stored.files = new Set();
    if (!stranded.has(id)) stranded.set(id, project);
    unsaved.value = true;
    return false;
  }
  if (stranded.size === 0) unsaved.value = false;
  return true;
}

/** Lists the stored projects, also those of other tabs. */
export async function listProjects(): Promise<void> {
  const records = await read(keysUnder("head")).catch(() => []);
  heads.value = heads.value.filter(({ id }) => stranded.has(id));
  list(records.filter((record) => v.is(HEAD, record) && !stranded.has(record.id)) as Head[]);
}

export async function moveDrafts(): Promise<void> {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  for (const key of keys.filter((each) => each.startsWith(DRAFT_PREFIX))) {
    const draft = attempt(() => v.parse(DRAFT, localStorage.getItem(key)));
    if (!draft) continue;
    // An older page may have stored the draft again, after its project here was changed.
    const id = heads.value.some((head) => head.id === draft.id) ? randomId() : draft.id;
    const project = { ...draft.project, name: unusedName(draft.project.name) };
    const isMoved = await put(
      { id, revision: undefined, files: new Set() },
      project,
      draft.editedAt,
    );
    if (isMoved) localStorage.removeItem(key);
  }
}

export const unusedName = (name: string) =>
  freeName(
    heads.value.map(({ settings }) => settings.name),
    (suffix) => name + suffix,
  );

export async function loadProject(id: string): Promise<[Project, Stored]> {
  const revision = revisionOf(id).read();
  const kept = stranded.get(id);
  if (kept) return [kept, { id, revision, files: new Set() }];
  const [[record], records] = await Promise.all([
    read(IDBKeyRange.only(["head", id])),
    read(keysUnder("file", id)),
  ]);
  if (!v.is(HEAD, record)) throw new Error("That project has been deleted in another tab.");
  const byName = new Map(v.parse(v.array(FILE), records).map((file) => [file.name, file]));
  const files = record.files.map((name) => byName.get(name) ?? { name, text: "" });
  return [
    { ...record.settings, files },
    { id, revision, files: new Set(files) },
  ];
}

/** Whether another tab has saved or deleted the project since this one read it. */
export const isOvertaken = ({ id, revision }: Stored) => revisionOf(id).read() !== revision;

/** Without `stored`, it becomes a new project. */
export function saveProject(project: Project, stored?: Stored): Stored {
  const saved = stored ?? { id: randomId(), revision: undefined, files: new Set<ProjectFile>() };
  revisionOf(saved.id).write(randomId());
  saved.revision = revisionOf(saved.id).read();
  void put(saved, project, Date.now());
  return saved;
}

export async function deleteProject(id: string): Promise<void> {
  stranded.delete(id);
  unsaved.value &&= stranded.size > 0;
  list([], id);
  revisionOf(id).remove();
  attempt(() => localStorage.removeItem(DRAFT_PREFIX + id));
  if (!connection) return;
  await write((store) => {
    store.delete(["head", id]);
    store.delete(keysUnder("file", id));
  });
}
