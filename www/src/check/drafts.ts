/**
 * What was typed in the editor. Each draft has a record of its own in local storage, so no later
 * edit and no other tab replaces it. Version 1 is read forever.
 */
import { signal } from "@preact/signals";
import * as v from "valibot";

const DRAFT = v.object({
  version: v.literal(1),
  id: v.string(),
  name: v.string(),
  text: v.string(),
  maps: v.array(v.object({ name: v.string(), text: v.string() })),
  /** In milliseconds since 1970. */
  editedAt: v.number(),
});
const STORED = v.pipe(v.string(), v.parseJson(), DRAFT);

export type Draft = v.InferOutput<typeof DRAFT>;

const PREFIX = "kstep.draft.";
/** In session storage, which is this tab's own and outlives a reload. */
const OPEN_KEY = "kstep.open-draft";

/** The latest first. */
export const drafts = signal<Draft[]>([]);
/** The one that the editor holds. */
export const openDraft = signal<Draft | undefined>(undefined);
/** The last edit could not be stored. */
export const unsaved = signal(false);

/** Where storage is refused, even naming it throws. */
function attempt<Value>(use: () => Value): Value | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

function read(key: string): Draft | undefined {
  return attempt(() => v.parse(STORED, localStorage.getItem(key)));
}

/** Lists the drafts, and gives the one that this tab had open before a reload. */
export function loadDrafts(): Draft | undefined {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  drafts.value = keys
    .flatMap((key) => (key.startsWith(PREFIX) ? (read(key) ?? []) : []))
    .sort((one, other) => other.editedAt - one.editedAt);
  const open = attempt(() => sessionStorage.getItem(OPEN_KEY));
  return drafts.value.find(({ id }) => id === open);
}

export function setOpenDraft(draft: Draft | undefined): void {
  openDraft.value = draft;
  attempt(() => sessionStorage.setItem(OPEN_KEY, draft?.id ?? ""));
}

/** Continues the open draft, unless another tab has changed it meanwhile. */
export function saveDraft(content: Pick<Draft, "name" | "text" | "maps">): void {
  const open = openDraft.value;
  const continues = open && (read(PREFIX + open.id)?.editedAt ?? 0) <= open.editedAt;
  const id = continues ? open.id : crypto.getRandomValues(new Uint32Array(2)).join("-");
  const draft: Draft = { version: 1, id, ...content, editedAt: Date.now() };
  drafts.value = [draft, ...drafts.value.filter((other) => other.id !== id)];
  setOpenDraft(draft);
  unsaved.value = !attempt(() => {
    localStorage.setItem(PREFIX + id, JSON.stringify(draft));
    return true;
  });
}

export function discardDraft({ id }: Draft): void {
  drafts.value = drafts.value.filter((other) => other.id !== id);
  attempt(() => localStorage.removeItem(PREFIX + id));
}
