/** A row for each property. A list of more than a page has failures first, and can be narrowed. */
import type { Property, PropertyResult, UnknownReason, Verdict } from "kstep";
import { useState } from "preact/hooks";
import { Badge, Search } from "../common/controls.js";
import { ENGINE_NAMES } from "../common/engines.js";
import { formatCount, matcher, plural } from "../common/format.js";
import { usePages } from "../common/pager.js";
import { labelOf, titleOf } from "../common/property.js";
import type { Run } from "./state.js";

const PAGE = 10;
const URGENCY: readonly Verdict[] = ["unsafe", "unknown", "safe"];

const REASONS: Record<UnknownReason, string> = {
  timeout: "Time ran out",
  memory: "Memory ran out",
  "max-depth": "The depth limit was reached",
  "max-queries": "The query limit was reached",
  unchecked: "A proof was found, but time ran out before it was checked",
  stopped: "The check was stopped",
  unsupported: "This engine cannot decide it",
  vacuous: "The assumptions end every run",
};

/** A long trace is spelled out when it is first read, so only a `detailed` row reads it. */
function describe(property: PropertyResult, detailed: boolean): string {
  if (property.verdict === "unknown") {
    const { reason, safeDepth } = property;
    const known = safeDepth > 0 ? `; no failure in the first ${plural(safeDepth, "step")}` : "";
    return REASONS[reason] + known;
  }
  const engine = ENGINE_NAMES[property.engine];
  if (property.verdict === "safe") return `Proved by ${engine}`;
  const { loopStart } = property.trace;
  if (loopStart === undefined && !detailed) return `Fails, found by ${engine}`;
  return loopStart === undefined
    ? `Fails in step ${formatCount(property.trace.steps.length - 1)}, found by ${engine}`
    : `Loops from step ${formatCount(property.trace.steps.length - 1)} back to step ${formatCount(loopStart)}, found by ${engine}`;
}

interface PropertiesProps {
  run: Run;
  selected: Property | undefined;
  onSelect: (property: Property) => void;
}

export function Properties({ run, selected, onSelect }: PropertiesProps) {
  const [query, setQuery] = useState("");
  const [only, setOnly] = useState<Verdict>();
  const results = new Map(run.result?.properties.map((result) => [labelOf(result), result]));
  const verdictOf = (property: Property) => results.get(labelOf(property))?.verdict ?? "unknown";
  const all = run.inspection?.properties ?? [];
  const matches = matcher(query);
  const found = all.filter((property) => matches(`${labelOf(property)} ${property.name ?? ""}`));
  const having = (verdict: Verdict) => found.filter((property) => verdictOf(property) === verdict);
  const many = all.length > PAGE;
  const listed = many ? (only ? [only] : URGENCY).flatMap(having) : all;
  const { shown, pager } = usePages(listed, PAGE, "properties", `${only} ${query}`);
  const running = run.status === "running";
  return (
    <section class="card">
      {many && (
        <header>
          <h2>Properties</h2>
          <Search label="Search properties" value={query} onInput={setQuery} />
          <div class="row filters" role="group" aria-label="Filter by verdict">
            {[undefined, ...URGENCY].map((verdict) => (
              <button
                key={verdict}
                aria-pressed={verdict === only}
                onClick={() => setOnly(verdict)}
              >
                {verdict ?? "all"}{" "}
                <span class="muted">{formatCount((verdict ? having(verdict) : found).length)}</span>
              </button>
            ))}
          </div>
        </header>
      )}
      <ul class="properties" aria-label="Properties">
        {shown.map((property) => {
          const label = labelOf(property);
          const result = results.get(label);
          const chosen = selected !== undefined && label === labelOf(selected);
          return (
            <li key={label}>
              <button aria-pressed={chosen} onClick={() => onSelect(property)}>
                <Badge outcome={result?.verdict ?? (running ? "running" : "unknown")} />
                <code>
                  {titleOf(property)}
                  {property.kind === "justice" && <span class="tag">justice</span>}
                  {property.source && (
                    <small>
                      {property.source.file}:{property.source.line}
                    </small>
                  )}
                </code>
                <span class="muted">
                  {result
                    ? describe(result, !many || chosen)
                    : !running && "Stopped while the model was read"}
                </span>
              </button>
            </li>
          );
        })}
      </ul>
      {many && listed.length === 0 && <p class="empty">No property matches.</p>}
      {pager}
    </section>
  );
}
