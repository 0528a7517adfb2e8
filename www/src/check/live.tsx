/** The figures of a run, and the picture of its frames. */
import type { Phase, Result } from "kstep";
import { ENGINE_NAMES } from "../common/engines.js";
import { formatCount, formatSeconds, plural } from "../common/format.js";
import { progress, type Run } from "./state.js";

const PHASES: Record<Phase, string> = {
  reading: "Reading the model",
  simplifying: "Simplifying the circuit",
  searching: "Searching",
  shortening: "Shortening the trace",
  checking: "Checking the evidence",
};

const MIN_BARS = 16;
const MAX_BARS = 96;
const MAX_LABELS = 20;
const MAX_TRACES = 10;

export function Activity() {
  const { phase = "reading", engine } = progress.value ?? {};
  return (
    <>
      {PHASES[phase]}
      {phase === "searching" && engine && ` with ${ENGINE_NAMES[engine]}`}…
    </>
  );
}

/** The depth at which the verdicts came. Engines that lost the race may have gone far deeper. */
function finalDepth({ properties, stats }: Result): number {
  // Reading every trace of a large model would spell them all out.
  if (properties.length > MAX_TRACES) return stats.depth;
  return properties.reduce((deepest, property) => {
    if (property.verdict === "unknown") return Math.max(deepest, property.safeDepth);
    if (property.verdict === "unsafe") return Math.max(deepest, property.trace.steps.length - 1);
    const prover = stats.engines.find(({ engine }) => engine === property.engine);
    return Math.max(deepest, prover?.depth ?? 0);
  }, 0);
}

export function Figures({ run: { status, result } }: { run: Run }) {
  const finished = status === "finished" && result;
  const totals = finished ? { ...finished.stats, depth: finalDepth(finished) } : progress.value;
  const { depth = 0, queries = 0, elapsedMs = 0 } = totals ?? {};
  const figures = {
    Depth: formatCount(depth),
    Queries: formatCount(queries),
    "Queries/s": formatCount(elapsedMs > 0 ? (1000 * queries) / elapsedMs : 0),
    Time: totals ? formatSeconds(elapsedMs / 1000) : "–",
  };
  return (
    <dl class="figures">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);

export function LemmaChart({ run }: { run: Run }) {
  const lemmas = progress.value?.lemmas ?? [];
  if (lemmas.length === 0 && run.status !== "running") return null;
  const framesPerBar = Math.max(1, Math.ceil(lemmas.length / MAX_BARS));
  const bars = Array.from({ length: Math.ceil(lemmas.length / framesPerBar) }, (_, index) =>
    sum(lemmas.slice(index * framesPerBar, (index + 1) * framesPerBar)),
  );
  const tallest = Math.max(1, ...bars);
  const labelEvery = Math.ceil(bars.length / MAX_LABELS);
  const summary = `${plural(sum(lemmas), "lemma")} in ${plural(lemmas.length, "frame")}`;
  return (
    <section class="card">
      <header>
        <h2>Lemmas per frame</h2>
        <span class="muted">{summary}. A frame that empties completes the proof.</span>
      </header>
      <div
        class="bars"
        role="img"
        aria-label={summary}
        style={{ "--bars": Math.max(MIN_BARS, bars.length) }}
      >
        {bars.map((count, index) => (
          <div key={index} class="bar" style={{ "--share": count / tallest }}>
            <span class="bar-count">{labelEvery <= 2 && count}</span>
            <span class="bar-fill" />
            <span class="bar-frame">{index % labelEvery === 0 && index * framesPerBar + 1}</span>
          </div>
        ))}
      </div>
    </section>
  );
}
