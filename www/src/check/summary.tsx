/** The overall verdict. */
import { ActionButton, OUTCOME_ICONS, VerilogPointer, type Outcome } from "../common/controls.js";
import { capitalized, formatCount, messageOf, plural } from "../common/format.js";
import { Icon } from "../common/icon.js";
import { Activity, Figures } from "./live.js";
import { startCheck, stopCheck, type Run } from "./state.js";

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
    const live = result.properties.some(({ kind }) => kind === "justice");
    return ["safe", "Safe", `${subject ?? all} in every ${live ? "run" : "reachable state"}.`];
  }
  const open = total > 0 ? share(total - count("safe"), "is undecided", "are undecided") : "";
  const wasStopped = result?.properties.some(
    (each) => "reason" in each && each.reason === "stopped",
  );
  return ["unknown", status === "stopped" || wasStopped ? "Stopped" : "Unknown", open];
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
          <VerilogPointer message={sentence} />
        </p>
        {running && <Activity />}
      </div>
      {run.status !== "failed" && <Figures run={run} />}
      <div class="row">
        <ActionButton icon="stop" label="Stop" inactive={!running} onClick={stopCheck} />
        <ActionButton icon="play" label="Run again" onClick={() => void startCheck()} />
      </div>
    </section>
  );
}
