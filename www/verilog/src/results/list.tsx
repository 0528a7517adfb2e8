/** A row for each property, from the start of a check. A long list can be narrowed. */
import { group } from "d3-array";
import { useState } from "preact/hooks";
import { Search } from "../../../src/common/controls.js";
import { formatCount, matcher } from "../../../src/common/format.js";
import { Icon } from "../../../src/common/icon.js";
import { usePages } from "../../../src/common/pager.js";
import { reveal } from "../files.js";
import { choose, entries, selected, type Entry } from "../listing.js";
import { run } from "../run.js";
import { describe, LOOKS, placeOf, titleOf, type LookName } from "../words.js";

const ROWS = 6;

function Item({ entry }: { entry: Entry }) {
  const { statement, decided, look } = entry;
  const { tone, icon, word } = LOOKS[look];
  const show = () => {
    choose(entry);
    if (run.value.outline) reveal(statement.source);
  };
  const isStopped = !decided && run.value.status === "stopped";
  const detail = isStopped ? "stopped" : decided && decided.verdict !== "safe" && describe(decided);
  return (
    <li>
      <button aria-pressed={entry === selected.value} title={statement.text} onClick={show}>
        <span class={`badge ${tone}`}>
          <Icon name={icon} />
          {word}
        </span>
        <code>{titleOf(statement)}</code>
        <span class="muted">
          {detail && `${detail} · `}
          {placeOf(statement)}
        </span>
      </button>
    </li>
  );
}

export function PropertyList() {
  const all = entries.value;
  const { number } = run.value;
  const [query, setQuery] = useState("");
  // A new check lifts the filter by verdict, and a new failure turns to the first page.
  const [filter, setFilter] = useState<{ look: LookName | undefined; number: number }>();
  const only = filter?.number === number ? filter.look : undefined;
  const failures = all.filter(({ look }) => look === "unsafe").length;

  const matches = matcher(query);
  const found = all.filter((entry) =>
    matches(`${titleOf(entry.statement)} ${entry.statement.text} ${placeOf(entry.statement)}`),
  );
  const byLook = group(found, ({ look }) => look);
  const listed = only ? (byLook.get(only) ?? []) : found;
  const { shown, pager } = usePages(
    listed,
    ROWS,
    "properties",
    `${number} ${failures} ${only} ${query}`,
  );
  const looks = new Set([undefined, ...all.map(({ look }) => look), only]);
  if (all.length === 0) return null;
  return (
    <section class="card">
      {(all.length > ROWS || query) && (
        <header>
          <Search label="Search properties" value={query} onInput={setQuery} />
          <div class="row filters" role="group" aria-label="Filter by verdict">
            {[...looks].map((look) => (
              <button
                key={look}
                aria-pressed={look === only}
                onClick={() => setFilter({ look, number })}
              >
                {look ? LOOKS[look].word : "all"}{" "}
                <span class="muted">
                  {formatCount((look ? (byLook.get(look) ?? []) : found).length)}
                </span>
              </button>
            ))}
          </div>
        </header>
      )}
      <ul class="properties" aria-label="Properties">
        {shown.map((entry) => (
          <Item key={entry.key} entry={entry} />
        ))}
      </ul>
      {listed.length === 0 && <p class="empty">No property matches.</p>}
      {pager}
    </section>
  );
}
