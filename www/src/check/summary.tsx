/** The overall verdict, and a row for each property. */
import type { Property, PropertyResult, UnknownReason } from "kstep";
import { Badge, OUTCOME_ICONS, type Outcome } from "../common/controls.js";
import { ENGINE_NAMES } from "../common/engines.js";
import { capitalized, formatCount, messageOf, plural } from "../common/format.js";
import { Icon } from "../common/icon.js";
import { usePages } from "../common/pager.js";
import { labelOf, titleOf } from "../common/property.js";
import { Activity, Figures } from "./live.js";
import { startCheck, stopCheck, type Run } from "./state.js";

const REASONS: Record<UnknownReason, string> = {
  timeout: "Time ran out",
  memory: "Memory ran out",
  "max-depth": "The depth limit was reached",
  "max-queries": "The query limit was reached",
  unchecked: "A proof was found, but time ran out before it was checked",
  stopped: "The check was stopped",
  unsupported: "Justice properties are not checked",
};

function describe(property: PropertyResult): string {
  if (property.verdict === "unknown") {
    const { reason, safeDepth } = property;
    const known = safeDepth > 0 ? `; no failure in the first ${plural(safeDepth, "step")}` : "";
    return REASONS[reason] + known;
  }
  const engine = ENGINE_NAMES[property.engine];
  if (property.verdict === "unsafe") {
    return `Fails in step ${formatCount(property.trace.steps.length - 1)}, found by ${engine}`;
  }
  const { length } = property.proof.clauses;
  return `Proved by ${engine}${length > 0 ? ` with ${plural(length, "clause")}` : ""}`;
}

function headline({ status, result, inspection, error }: Run): [Outcome, string, string] {
  if (status === "failed") return ["error", "Error", capitalized(messageOf(error))];
  if (status === "running") return ["running", "Checking", ""];
  const total = inspection?.properties.length ?? 0;
  const count = (verdict: string) =>
    result?.properties.filter((property) => property.verdict === verdict).length ?? 0;
  const share = (part: number, one: string, many: string) =>
    total === 1
      ? `The property ${one}.`
      : `${formatCount(part)} of ${plural(total, "property", "properties")} ${part === 1 ? one : many}.`;

  if (count("unsafe") > 0) return ["unsafe", "Unsafe", share(count("unsafe"), "fails", "fail")];
  if (result?.verdict === "safe") {
    const subject = ["The property holds", "Both properties hold"][total - 1];
    const all = `All ${formatCount(total)} properties hold`;
    return ["safe", "Safe", `${subject ?? all} in every reachable state.`];
  }
  const open = total > 0 ? share(total - count("safe"), "is undecided", "are undecided") : "";
  return ["unknown", status === "stopped" ? "Stopped" : "Unknown", open];
}

export function Summary({ run }: { run: Run }) {
  const [outcome, word, sentence] = headline(run);
  const running = run.status === "running";
  return (
    <section class={`verdict ${outcome}`} aria-label="Verdict">
      <span class="verdict-icon">
        <Icon name={OUTCOME_ICONS[outcome]} />
      </span>
      <div class="verdict-text">
        <p role="status">
          <strong>{word}</strong> {sentence}
        </p>
        {running && <Activity />}
      </div>
      {run.status !== "failed" && <Figures run={run} />}
      <button onClick={() => (running ? stopCheck() : void startCheck())}>
        <Icon name={running ? "stop" : "play"} />
        {running ? "Stop" : "Run again"}
      </button>
    </section>
  );
}

interface PropertiesProps {
  run: Run;
  selected: Property | undefined;
  onSelect: (property: Property) => void;
}

export function Properties({ run, selected, onSelect }: PropertiesProps) {
  const { shown, pager } = usePages(run.inspection?.properties ?? [], 10, "properties");
  const results = new Map(run.result?.properties.map((result) => [labelOf(result), result]));
  const running = run.status === "running";
  return (
    <section class="card">
      <ul class="properties" aria-label="Properties">
        {shown.map((property) => {
          const label = labelOf(property);
          const result = results.get(label);
          return (
            <li key={label}>
              <button
                aria-pressed={selected !== undefined && label === labelOf(selected)}
                onClick={() => onSelect(property)}
              >
                <Badge outcome={result?.verdict ?? (running ? "running" : "unknown")} />
                <code>{titleOf(property)}</code>
                <span class="muted">
                  {result ? describe(result) : !running && "Stopped before a verdict"}
                </span>
              </button>
            </li>
          );
        })}
      </ul>
      {pager}
    </section>
  );
}
