/**
 * What was typed in an editor. Each draft has a record of its own in local storage, so no later
 * edit and no other tab replaces it. Version 1 is read forever.
 */
import { signal } from "@preact/signals";
import * as v from "valibot";
import { attempt } from "./storage.js";

const STAMP = v.object({
  version: v.literal(1),
  id: v.string(),
  /** In milliseconds since 1970. */
  editedAt: v.number(),
});

export type Stamped<Content> = Content & v.InferOutput<typeof STAMP>;

/** `openKey` is in session storage, which is this tab's own and outlives a reload. */
export function draftStore<Content extends object>(
  prefix: string,
  openKey: string,
  schema: v.GenericSchema<Content>,
) {
  type Draft = Stamped<Content>;
  /** The latest first. */
  const drafts = signal<Draft[]>([]);
  /** The one that the editor holds. */
  const openDraft = signal<Draft | undefined>(undefined);
  /** The last edit could not be stored. */
  const unsaved = signal(false);

  function read(key: string): Draft | undefined {
    return attempt(() => {
      const record: unknown = JSON.parse(localStorage.getItem(key) ?? "");
      return { ...v.parse(schema, record), ...v.parse(STAMP, record) };
    });
  }

  /** Lists the drafts, and gives the one that this tab had open before a reload. */
  function loadDrafts(): Draft | undefined {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    drafts.value = keys
      .flatMap((key) => (key.startsWith(prefix) ? (read(key) ?? []) : []))
      .sort((one, other) => other.editedAt - one.editedAt);
    const open = attempt(() => sessionStorage.getItem(openKey));
    return drafts.value.find(({ id }) => id === open);
  }

  function setOpenDraft(draft: Draft | undefined): void {
    openDraft.value = draft;
    attempt(() => sessionStorage.setItem(openKey, draft?.id ?? ""));
  }

  /** Continues the open draft, unless another tab has changed it meanwhile. */
  function saveDraft(content: Content): void {
    const open = openDraft.value;
    const continues = open && (read(prefix + open.id)?.editedAt ?? 0) <= open.editedAt;
    const id = continues ? open.id : crypto.getRandomValues(new Uint32Array(2)).join("-");
    const draft: Draft = { version: 1, id, ...content, editedAt: Date.now() };
    drafts.value = [draft, ...drafts.value.filter((other) => other.id !== id)];
    setOpenDraft(draft);
    unsaved.value = !attempt(() => {
      localStorage.setItem(prefix + id, JSON.stringify(draft));
      return true;
    });
  }

  function discardDraft({ id }: Draft): void {
    drafts.value = drafts.value.filter((other) => other.id !== id);
    attempt(() => localStorage.removeItem(prefix + id));
  }

  return { drafts, openDraft, unsaved, loadDrafts, setOpenDraft, saveDraft, discardDraft };
}
