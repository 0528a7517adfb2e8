/** The verdict, the warnings, a row for each property, and the waveform of the one chosen. */
import { signal, useSignal } from "@preact/signals";
import { KstepError, readTrace, toVcd, type Bus } from "kstep";
import type { SourceLine, VerilogResult } from "kstep/verilog";
import type { Radix } from "../../src/check/waveform/values.js";
import { WaveformView } from "../../src/check/waveform/view.js";
import { DownloadButton, Notice, OUTCOME_ICONS, type Outcome } from "../../src/common/controls.js";
import { download } from "../../src/common/files.js";
import {
  capitalized,
  formatCount,
  formatSeconds,
  messageOf,
  plural,
} from "../../src/common/format.js";
import { Icon } from "../../src/common/icon.js";
import { usePages } from "../../src/common/pager.js";
import { labelOf } from "../../src/common/property.js";
import { decidedIn, run, scheduleCheck, stopCheck, type Decided, type Run } from "./run.js";
import { describe, lookOf, LOOKS, titleOf } from "./words.js";
import { opened, project, reveal } from "./workspace.js";

const ROWS = 8;
const WARNINGS = 4;

const PHASES: Partial<Record<NonNullable<Run["phase"]>, string>> = {
  loading: "Loading Yosys, which happens once.",
  synthesizing: "Yosys is reading the design.",
  vacuity: "Making sure that the proofs are not vacuous.",
};

const chosen = signal<string | undefined>(undefined);
const keyOf = (property: Decided) => `${opened.value} ${labelOf(property)}`;

export function choose(property: Decided): void {
  chosen.value = keyOf(property);
}

function Place({ source }: { source: SourceLine }) {
  return (
    <button class="place" onClick={() => reveal(source)}>
      {source.file}:{source.line}
    </button>
  );
}

function headline({ status, phase, early, result, error }: Run): [Outcome, string, string] {
  const soFar =
    early.length > 0 ? `${plural(early.length, "property", "properties")} decided so far.` : "";
  if (status === "running") return ["running", "Checking", (phase && PHASES[phase]) ?? soFar];
  if (status === "stopped") return ["unknown", "Stopped", soFar];
  if (result === undefined) {
    const isEmpty = error instanceof KstepError && error.code === "no-property";
    return isEmpty
      ? ["unknown", "Nothing to check", error.message]
      : ["error", "Error", capitalized(messageOf(error))];
  }
  const { verdict, properties, covers, clocking, stats } = result;
  const count = (wanted: string) =>
    [...properties, ...covers].filter((each) => lookOf(each) === wanted).length;
  const share = (part: number, whole: number, noun: string) =>
    `${formatCount(part)} of ${plural(whole, noun)}`;
  const facts = [
    verdict === "unsafe" && `${share(count("unsafe"), properties.length, "assertion")} can fail`,
    verdict !== "unsafe" &&
      properties.length > 0 &&
      `${share(count("safe"), properties.length, "assertion")} proved`,
    covers.length > 0 && `${share(count("reached"), covers.length, "cover")} reached`,
    clocking.reason !== undefined && `clocks tick freely, since ${clocking.reason}`,
    formatSeconds(stats.elapsedMs / 1000),
  ];
  return [verdict, capitalized(`${verdict} `).trim(), facts.filter(Boolean).join(" · ")];
}

function Summary() {
  const { status, error } = run.value;
  const [outcome, word, sentence] = headline(run.value);
  const [first, ...rest] = sentence.split("\n");
  const { file, line } = status === "done" && error instanceof KstepError ? error : {};
  const isRunning = status === "running";
  return (
    <section class={`verdict ${outcome}`} aria-label="Verdict">
      <span class="verdict-icon">
        <Icon name={OUTCOME_ICONS[outcome]} />
      </span>
      <p class="verdict-text" role="status">
        <strong>{word}</strong>{" "}
        {file !== undefined && line !== undefined && <Place source={{ file, line }} />} {first}
      </p>
      <button onClick={() => (isRunning ? stopCheck() : scheduleCheck(project.value, 0))}>
        <Icon name={isRunning ? "stop" : "play"} />
        {isRunning ? "Stop" : "Run again"}
      </button>
      {rest.length > 0 && <pre>{rest.join("\n")}</pre>}
    </section>
  );
}

function Warnings({ result }: { result: VerilogResult }) {
  const { shown, pager } = usePages(result.warnings, WARNINGS, "warnings");
  return (
    <>
      {shown.map(({ source, message }, at) => (
        <Notice key={at}>
          {source && <Place source={source} />} {capitalized(message)}
        </Notice>
      ))}
      {pager}
    </>
  );
}

function Properties({ all, selected }: { all: Decided[]; selected: Decided | undefined }) {
  const { shown, pager } = usePages(all, ROWS, "properties");
  const show = (property: Decided) => {
    choose(property);
    reveal(property.source);
  };
  return (
    <section class="card">
      <ul class="properties" aria-label="Properties">
        {shown.map((property) => {
          const { tone, icon, word } = LOOKS[lookOf(property)];
          const { file, line } = property.source;
          return (
            <li key={labelOf(property)}>
              <button aria-pressed={property === selected} onClick={() => show(property)}>
                <span class={`badge ${tone}`}>
                  <Icon name={icon} />
                  {word}
                </span>
                <code>{titleOf(property)}</code>
                <span class="muted">
                  {property.verdict !== "safe" && `${describe(property)} · `}
                  {file}:{line}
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

const isKstepsOwn = ({ name, kind }: Bus) =>
  name.startsWith("$") || kind === "bad" || kind === "constraint";

function Waveform({ result, property }: { result: VerilogResult; property: Decided }) {
  const cursor = useSignal<number | undefined>(undefined);
  const radix = useSignal<Radix>("hex");
  if (property.verdict !== "unsafe") return null;
  const isCover = "outcome" in property;
  return (
    <section class={`card ${isCover ? "cover" : ""}`} aria-label="Trace">
      <header>
        <h2>
          How <code>{titleOf(property)}</code> {isCover ? "is reached" : "fails"}
        </h2>
        <DownloadButton
          label="VCD"
          onClick={() =>
            download(`${result.top}.${labelOf(property)}.vcd`, toVcd(result, property))
          }
        />
      </header>
      <WaveformView
        key={keyOf(property)}
        {...{ cursor, radix, trace: property.trace, markedStep: property.markedStep }}
        markedAs={isCover ? "where it is reached" : undefined}
        rows={readTrace(result, property).buses.filter((bus) => !isKstepsOwn(bus))}
      />
    </section>
  );
}

export function Results() {
  const { status, result } = run.value;
  const order = Object.keys(LOOKS);
  const all = decidedIn(run.value).sort(
    (a, b) => order.indexOf(lookOf(a)) - order.indexOf(lookOf(b)),
  );
  const selected =
    all.find((each) => keyOf(each) === chosen.value) ??
    all.find(({ verdict }) => verdict === "unsafe");
  return (
    <div class="stack">
      <Summary />
      <div class={`stack ${status === "running" && result ? "stale" : ""}`}>
        {result && <Warnings result={result} />}
        {all.length > 0 && <Properties all={all} selected={selected} />}
        {result && selected && (
          <Waveform key={keyOf(selected)} result={result} property={selected} />
        )}
      </div>
    </div>
  );
}
