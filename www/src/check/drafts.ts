/** The models that were typed in the editor. */
import * as v from "valibot";
import { draftStore, type Stamped } from "../common/drafts.js";

const CONTENT = v.object({
  name: v.string(),
  text: v.string(),
  maps: v.array(v.object({ name: v.string(), text: v.string() })),
});

export type Draft = Stamped<v.InferOutput<typeof CONTENT>>;

export const { drafts, openDraft, unsaved, loadDrafts, setOpenDraft, saveDraft, discardDraft } =
  draftStore("kstep.draft.", "kstep.open-draft", CONTENT);
