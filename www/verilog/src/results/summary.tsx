/** The overall verdict, with the errors and warnings and their places. */
import { ActionButton, Notice, OUTCOME_ICONS, type Outcome } from "../../../src/common/controls.js";
import { baseName } from "../../../src/common/files.js";
import { capitalized, formatCount, formatSeconds, plural } from "../../../src/common/format.js";
import { Icon } from "../../../src/common/icon.js";
import { usePages } from "../../../src/common/pager.js";
import { reveal } from "../files.js";
import { entries, type Entry } from "../listing.js";
import { diagnosticsOf, run, stopCheck, type Fault, type Run } from "../run.js";
import type { LookName } from "../words.js";
import { checkAgain, edit, project } from "../workspace.js";

const NOTICES = 3;

const PHASES: Partial<Record<NonNullable<Run["phase"]>, string>> = {
  loading: "Loading Yosys, which happens once",
  synthesizing: "Reading the design",
};

const STATUSES = {
  pass: ["safe", "Pass"],
  fail: ["unsafe", "Fail"],
  unknown: ["unknown", "Unknown"],
  error: ["error", "Error"],
} as const;

function Place({ file, line, column }: Pick<Fault, "file" | "line" | "column">) {
  if (file === undefined || line === undefined) return null;
  return (
    <button class="place" title={file} onClick={() => reveal({ file, line, column })}>
      {baseName(file)}:{line}
    </button>
  );
}

function tally(all: Entry[]): (string | false)[] {
  const covers = all.filter(({ isCover }) => isCover).length;
  const assertions = all.length - covers;
  const count = (wanted: LookName) => all.filter(({ look }) => look === wanted).length;
  const share = (look: LookName, whole: number, noun: string) =>
    `${formatCount(count(look))} of ${plural(whole, noun)}`;
  return [
    count("unsafe") > 0
      ? `${share("unsafe", assertions, "assertion")} can fail`
      : assertions > 0 && `${share("safe", assertions, "assertion")} proved`,
    covers > 0 && `${share("reached", covers, "cover")} reached`,
    count("checking") > 0 && `${formatCount(count("checking"))} to go`,
  ];
}

const joined = (facts: (string | false | undefined)[]) => facts.filter(Boolean).join(" · ");

function headline(now: Run, all: Entry[]): [Outcome, string, string] {
  const { status, phase, outline, result, task, error } = now;
  const facts = outline ? tally(all) : [];
  if (status === "running") {
    return [
      "running",
      "Checking",
      outline ? joined(facts) : (PHASES[phase ?? "synthesizing"] ?? ""),
    ];
  }
  if (error) {
    const text = diagnosticsOf(error).find(({ severity }) => severity === "error")?.message;
    if (error.code === "no-property") return ["unknown", "Nothing to check", error.message];
    return ["error", "Error", capitalized(text ?? error.message)];
  }
  if (status === "stopped" || !result) {
    return [all[0]?.look === "unsafe" ? "unsafe" : "unknown", "Stopped", joined(facts)];
  }
  const { verdict, clocking, stats, skipped } = result;
  const circumstances = [
    !task && skipped.length > 0 && `${formatCount(skipped.length)} not checked`,
    clocking.reason !== undefined && `clocks tick freely, since ${clocking.reason}`,
    formatSeconds(stats.elapsedMs / 1000),
  ];
  if (!task)
    return [verdict, capitalized(`${verdict} `).trim(), joined([...facts, ...circumstances])];
  const expected = task.isExpected && task.status !== "pass" && "as the script expects";
  const unexpected =
    !task.isExpected && task.status === "pass" && "but the script expects otherwise";
  return [
    ...STATUSES[task.status],
    joined([capitalized(task.summary), expected, unexpected, ...circumstances]),
  ];
}

export function Summary() {
  const { status, error } = run.value;
  const [outcome, word, sentence] = headline(run.value, entries.value);
  const [first, ...rest] = sentence.split("\n");
  const fault = diagnosticsOf(error).find(({ severity }) => severity === "error");
  return (
    <section class={`verdict ${outcome}`} aria-label="Verdict">
      <span class="verdict-icon">
        <Icon name={OUTCOME_ICONS[outcome]} />
      </span>
      <p class="verdict-text" role="status" aria-busy={status === "running"}>
        <strong>{word}</strong> <Place {...fault} /> {first}
      </p>
      <div class="row">
        <ActionButton
          icon="stop"
          label="Stop"
          inactive={status !== "running"}
          onClick={stopCheck}
        />
        <ActionButton icon="play" label="Run again" onClick={() => checkAgain()} />
      </div>
      {rest.length > 0 && <pre>{rest.join("\n")}</pre>}
    </section>
  );
}

/** Without initial values, the reset is what a failing design most often lacks. */
function ResetHint() {
  const hint = run.value.outline?.resetHint;
  const { reset, script } = project.value;
  if (hint === undefined || reset.trim() || script || entries.value[0]?.look !== "unsafe")
    return null;
  return (
    <Notice>
      The registers have no initial values, so a run may start anywhere.
      <button onClick={() => edit({ reset: hint })}>
        Start in the reset <code>{hint}</code>
      </button>
    </Notice>
  );
}

/** The errors after the first, and the warnings. */
export function Notices() {
  const { number, outline, result, error } = run.value;
  const diagnostics = diagnosticsOf(error);
  const first = diagnostics.find(({ severity }) => severity === "error");
  const all = [
    ...diagnostics.filter((each) => each !== first),
    ...((result ?? outline)?.warnings ?? []).map(({ source, message }) => ({
      ...source,
      message,
      severity: "warning",
    })),
  ];
  const { shown, pager } = usePages(all, NOTICES, "messages", String(number));
  return (
    <>
      <ResetHint />
      {shown.map(({ severity, message, ...place }, at) => (
        <Notice key={at} error={severity === "error"}>
          <Place {...place} /> {capitalized(message)}
        </Notice>
      ))}
      {pager}
    </>
  );
}
