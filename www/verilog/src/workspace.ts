/** The project that is open. Each change is stored at once, and no example or link replaces it. */
import { batch, computed, effect, signal } from "@preact/signals";
import * as v from "valibot";
import { download, type NamedFile } from "../../src/common/files.js";
import { messageOf, plural } from "../../src/common/format.js";
import { attempt, preference } from "../../src/common/storage.js";
import { BLANK, EXAMPLES, FIRST_EXAMPLE } from "./examples.js";
import { readFiles, toProject } from "./project/intake.js";
import { readLink } from "./project/link.js";
import { isScript, isSource, type Project } from "./project/project.js";
import * as store from "./project/store.js";
import { tasksOf, withScriptInPlace } from "./project/tasks.js";
import { toZip } from "./project/zip.js";
import { forgetRun, scheduleCheck } from "./run.js";

const TYPING_PAUSE_MS = 250;

export interface Message {
  text: string;
  isError?: boolean;
  /** A line for a terminal. */
  command?: string;
  offersZip?: boolean;
  outlastsEdits?: boolean;
}

export const project = signal(BLANK);
export const tasks = computed(() => tasksOf(project.value));
/** Absent for an example or a link, until it is changed. */
export const stored = signal<store.Stored | undefined>(undefined);
/** The title of the example that is open and unchanged. */
export const example = signal<string | undefined>(undefined);
/** Counts the projects that have been opened. Each has an undo history of its own. */
export const opened = signal(0);
export const shownFile = signal("");
/** What became of a link, a file or a name. */
export const message = signal<Message | undefined>(undefined);

export function complain(error: unknown): void {
  message.value = { text: messageOf(error), isError: true };
}

const PLACE = v.object({
  id: v.optional(v.string()),
  example: v.optional(v.string()),
  file: v.string(),
});
/** A reload returns to this tab's own place, and a new tab to the last of any. */
const places = (["sessionStorage", "localStorage"] as const).map((area) =>
  preference(area, "kstep.verilog-place", PLACE),
);

/** The file to begin with: the last source that the task reads, which tends to hold the top. */
export function leadingFile(): string {
  const { files } = project.value;
  const read = tasks.value.chosen?.files.map(({ path }) => path) ?? [];
  const sources = files.filter(isSource);
  const leading = sources.findLast(({ name }) => read.includes(name)) ?? sources[0] ?? files[0];
  return leading?.name ?? "";
}

function show(next: Project, from: { stored?: store.Stored; example?: string }): void {
  batch(() => {
    project.value = next;
    stored.value = from.stored;
    example.value = from.example;
    opened.value++;
    shownFile.value = leadingFile();
    message.value = undefined;
    forgetRun();
    checkAgain();
  });
}

export function checkAgain(delayMs = 0): void {
  scheduleCheck(project.value, tasks.value.chosen?.name, delayMs);
}

/** Left there, a link would come back at a reload. */
function leaveLink(): void {
  if (location.hash !== "") history.replaceState(null, "", location.href.replace(/#.*/, ""));
}

export function openExample(title: string): void {
  const found = EXAMPLES.get(title);
  if (found) show(found, { example: title });
  leaveLink();
}

export async function openStored(id: string): Promise<void> {
  const [loaded, record] = await store.loadProject(id);
  show(loaded, { stored: record });
  leaveLink();
}

/** Stores a new project, under a name that no other has, and opens it. */
export function create(template: Project): void {
  const named = { ...template, name: store.unusedName(template.name) };
  show(named, { stored: store.saveProject(named) });
  leaveLink();
}

async function openLatest(id = store.heads.value[0]?.id): Promise<void> {
  if (id === undefined) openExample(FIRST_EXAMPLE);
  else await openStored(id);
}

export async function deleteOpen(): Promise<void> {
  if (stored.value) await store.deleteProject(stored.value.id);
  await openLatest();
}

/** Gives whether the link is open now. */
function followLink(fragment: string): boolean {
  try {
    if (fragment !== "") show(readLink(fragment), {});
    return fragment !== "";
  } catch (error) {
    complain(error);
    return false;
  }
}

export async function openFirst(): Promise<void> {
  await store.listProjects();
  await store.moveDrafts();
  // Version 1 had only the draft's id for a tab's place.
  const id = attempt(() => sessionStorage.getItem("kstep.open-verilog-draft"));
  const place = places[0]?.read() ?? (id ? { id, file: "" } : places[1]?.read());
  if (!followLink(location.hash.slice(1))) {
    const damage = message.value;
    const last = store.heads.value.find((head) => head.id === place?.id);
    if (place?.example && EXAMPLES.has(place.example)) openExample(place.example);
    else {
      await openLatest(last?.id).catch((error: unknown) => {
        openExample(FIRST_EXAMPLE);
        complain(error);
      });
    }
    message.value ??= damage;
  }
  if (project.value.files.some(({ name }) => name === place?.file))
    shownFile.value = place?.file ?? "";
  effect(() => {
    const now = { id: stored.value?.id, example: example.value, file: shownFile.value };
    for (const each of places) each.write(now);
  });
  addEventListener("hashchange", () => followLink(location.hash.slice(1)));
  addEventListener("focus", () => void store.listProjects());
}

/** Changes and stores the project, without a new check. */
export function amend(change: Partial<Project>): void {
  const isFork = stored.value !== undefined && store.isOvertaken(stored.value);
  const record = isFork ? undefined : stored.value;
  const changed = { ...project.value, ...change };
  if (!record) changed.name = store.unusedName(changed.name);
  batch(() => {
    project.value = changed;
    stored.value = store.saveProject(changed, record);
    example.value = undefined;
    const forked = `Another tab has changed this project, so this tab's edits go to ${changed.name}.`;
    if (isFork) message.value = { text: forked, outlastsEdits: true };
    else if (!message.value?.outlastsEdits) message.value = undefined;
  });
  leaveLink();
}

export function edit(change: Partial<Project>): void {
  batch(() => {
    amend(change);
    checkAgain(TYPING_PAUSE_MS);
  });
}

export function renameProject(name: string): void {
  if (name === "" || name === project.value.name) return;
  if (store.unusedName(name) === name) amend({ name });
  else complain(`There is already a project named ${name}.`);
}

/** The files become a new project. */
export async function openFiles(given: NamedFile[]): Promise<void> {
  try {
    const intake = await readFiles(given);
    const read = toProject(intake);
    create(withScriptInPlace(read));
    const scripts = read.files.filter(isScript).length;
    if (scripts > 1 && !intake.manifest) {
      intake.remarks.push(`There are ${plural(scripts, ".sby file")}: choose one under Script.`);
    }
    if (intake.remarks.length > 0) message.value = { text: intake.remarks.join(" ") };
  } catch (error) {
    complain(error);
  }
}

export function downloadZip(): void {
  const { name, bytes, command } = toZip(project.value, tasks.value.chosen?.name);
  download(name, bytes);
  message.value = {
    text: `In the folder that ${name} unpacks to, this checks the project:`,
    command,
  };
}
