/** What lies beside the open model: its maps, and the drafts that were typed earlier. */
import { Chip, Notice } from "../common/controls.js";
import { capitalized } from "../common/format.js";
import type { Model } from "../common/model.js";
import { discardDraft, drafts, openDraft, type Draft } from "./drafts.js";
import { changeMaps, resumeDraft, unusedMaps } from "./state.js";

export function Maps({ model: { maps } }: { model: Model }) {
  if (maps.length === 0) return null;
  return (
    <>
      <div class="shelf">
        <span class="muted">Names from</span>
        <ul class="row" aria-label="Maps">
          {maps.map((map, index) => (
            <Chip
              key={index}
              name={map.name}
              unused={unusedMaps.value.has(map)}
              onRemove={() => void changeMaps(maps.filter((other) => other !== map))}
            />
          ))}
        </ul>
      </div>
      {[...unusedMaps.value].map(([{ name }, reason], index) => (
        <Notice key={index}>
          {name} is not used. {capitalized(reason)}
        </Notice>
      ))}
    </>
  );
}

const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

function discard(draft: Draft): void {
  if (confirm(`Discard what you typed in ${draft.name}?`)) discardDraft(draft);
}

export function Drafts() {
  const others = drafts.value.filter(({ id }) => id !== openDraft.value?.id);
  if (others.length === 0) return null;
  return (
    <div class="shelf">
      <span class="muted">Your drafts</span>
      <ul class="row" aria-label="Drafts">
        {others.map((draft) => (
          <Chip
            key={draft.id}
            name={draft.name}
            detail={WHEN.format(draft.editedAt)}
            onOpen={() => resumeDraft(draft)}
            onRemove={() => discard(draft)}
          />
        ))}
      </ul>
    </div>
  );
}
