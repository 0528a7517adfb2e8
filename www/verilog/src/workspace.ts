/** The design in the editor. Each edit goes to a draft, which no example or link replaces. */
import { batch, signal } from "@preact/signals";
import * as v from "valibot";
import { draftStore } from "../../src/common/drafts.js";
import { readText, type NamedFile } from "../../src/common/files.js";
import { messageOf } from "../../src/common/format.js";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples.js";
import { PROJECT, projectOf, readLink, type Project } from "./project.js";
import { forgetRun, scheduleCheck } from "./run.js";

const TYPING_PAUSE_MS = 250;

export const store = draftStore(
  "kstep.verilog-draft.",
  "kstep.open-verilog-draft",
  v.object({ project: PROJECT }),
);

export const project = signal(projectOf({ "top.sv": "" }));
/** The example that is open and unchanged. */
export const example = signal<string | undefined>(undefined);
/** Counts the designs that have been opened. Each has an undo history of its own. */
export const opened = signal(0);
export const shownFile = signal("");
/** A line to bring into view. */
export const wantedLine = signal<{ line: number } | undefined>(undefined);
/** What went wrong with a link, a file or a name. */
export const complaint = signal<string | undefined>(undefined);

function open(next: Project, draft?: (typeof store.drafts.value)[number], title?: string): void {
  batch(() => {
    store.setOpenDraft(draft);
    project.value = next;
    example.value = title;
    opened.value++;
    shownFile.value = next.files[0]?.name ?? "";
    complaint.value = undefined;
    forgetRun();
  });
  scheduleCheck(next, 0);
}

/** Left there, a link would come back at a reload. */
function leaveLink(): void {
  if (location.hash !== "") history.replaceState(null, "", location.href.replace(/#.*/, ""));
}

export function openExample(title: string): void {
  const found = EXAMPLES[title];
  if (found) open(found, undefined, title);
  leaveLink();
}

export function openDraft(id: string): void {
  const draft = store.drafts.value.find((each) => each.id === id);
  if (draft) open(draft.project, draft);
  leaveLink();
}

function followLink(fragment: string): void {
  try {
    if (fragment !== "") open(readLink(fragment));
  } catch (error) {
    complaint.value = messageOf(error);
  }
}

export function openFirst(): void {
  const fragment = location.hash.slice(1);
  const draft = store.loadDrafts() ?? store.drafts.value[0];
  if (draft) open(draft.project, draft);
  else open(EXAMPLES[FIRST_EXAMPLE] ?? project.value, undefined, FIRST_EXAMPLE);
  followLink(fragment);
  addEventListener("hashchange", () => followLink(location.hash.slice(1)));
}

export function edit(change: Partial<Project>): void {
  batch(() => {
    project.value = { ...project.value, ...change };
    example.value = undefined;
    complaint.value = undefined;
    store.saveDraft({ project: project.value });
  });
  leaveLink();
  scheduleCheck(project.value, TYPING_PAUSE_MS);
}

export function editFile(name: string, change: Partial<Project["files"][number]>): void {
  edit({
    files: project.value.files.map((file) => (file.name === name ? { ...file, ...change } : file)),
  });
}

const hasFile = (name: string) => project.value.files.some((file) => file.name === name);

export function addFile(): void {
  let name = "new.sv";
  for (let count = 2; hasFile(name); count++) name = `new_${count}.sv`;
  edit({ files: [...project.value.files, { name, text: "" }] });
  shownFile.value = name;
}

export function renameFile(from: string, name: string): void {
  if (name === "" || name === from) return;
  if (hasFile(name)) complaint.value = `There is already a file named ${name}.`;
  else {
    batch(() => {
      editFile(from, { name });
      shownFile.value = name;
    });
  }
}

export function removeFile(name: string): void {
  const files = project.value.files.filter((file) => file.name !== name);
  batch(() => {
    edit({ files });
    shownFile.value = files[0]?.name ?? "";
  });
}

export function discardOpenDraft(): void {
  const draft = store.openDraft.value;
  if (draft) store.discardDraft(draft);
  openExample(FIRST_EXAMPLE);
}

/** The files become a new design. */
export async function openFiles(given: NamedFile[]): Promise<void> {
  const wanted = given.filter(({ path }) => /\.(s?vh?|hex|mem|inc)$/i.test(path));
  try {
    if (wanted.length === 0)
      throw new Error(
        "None of these is a Verilog file. Models in AIGER or BTOR2 go to index.html.",
      );
    const entries = await Promise.all(
      wanted.map(async (file) => [file.path, await readText(file)] as const),
    );
    open(projectOf(Object.fromEntries(entries)));
    store.saveDraft({ project: project.value });
    leaveLink();
  } catch (error) {
    complaint.value = messageOf(error);
  }
}

export function reveal({ file, line }: { file: string; line: number }): void {
  batch(() => {
    if (hasFile(file)) shownFile.value = file;
    wantedLine.value = { line };
  });
}
