import { useLayoutEffect, useState } from "preact/hooks";
import { EXAMPLES } from "../../examples/gallery.js";
import { ActionButton, FileButton, Notice, Problem, Select } from "../common/controls.js";
import { formatCount, formatSeconds, plural } from "../common/format.js";
import { Icon } from "../common/icon.js";
import { CactusPlot, colorOf, ScatterPlot } from "./plots.js";
import { Reports } from "./reports.js";
import { RaceSetup } from "./setup.js";
import * as race from "./state.js";
import { RaceTable } from "./table.js";

const addExamples = () =>
  race.addFiles(
    EXAMPLES.map(({ name, bytes }) => ({ path: name, read: () => Promise.resolve(bytes) })),
  );

function Models() {
  const { length } = race.setup.value.models;
  const absent = length - race.loaded.value.length;
  return (
    <section class="card">
      <header>
        <h2>Models</h2>
        <span class="muted">
          {plural(length, "model")}
          {absent > 0 && `, ${formatCount(absent)} to be added again`}
        </span>
      </header>
      <div class="body stack">
        <div class="row">
          <FileButton label="Choose files" onFiles={race.addFiles} />
          <FileButton label="Choose a folder" folder onFiles={race.addFiles} />
          <button onClick={() => void addExamples()}>
            <Icon name="plus" /> Add the examples
          </button>
        </div>
        <p class="muted">
          Or drop AIGER and BTOR2 files, folders, zip archives or an exported race anywhere. Tables
          count too: expected verdicts (<code>file, property, verdict</code>) or another tool's
          results (also <code>seconds</code>).
        </p>
      </div>
    </section>
  );
}

function Controls() {
  const total = race.loaded.value.length * race.setup.value.configurations.length;
  const left = race.pending.value.length;
  const running = race.running.value !== undefined;

  let status = `${formatCount(total - left)} of ${plural(total, "run")} finished`;
  if (race.reading.value > 0) status = "Reading the files";
  else if (race.setup.value.configurations.length === 0) status = "Choose a configuration";
  else if (total === 0 && race.lines.value.length === 0) status = "Add models to begin";
  else if (total === 0) status = "These rows were kept. Add their models to go on";
  const clear = () => {
    if (confirm("Remove all models and results of this race?")) race.clearRace();
  };

  return (
    <section class="card race-controls" aria-label="Progress">
      <ActionButton
        primary
        icon="play"
        label={left > 0 && left < total ? "Resume" : "Start"}
        inactive={running || left === 0}
        onClick={() => void race.startRace()}
      />
      <ActionButton icon="pause" label="Pause" inactive={!running} onClick={race.pauseRace} />
      <div>
        <p>
          {/* Announcing each of hundreds of runs would drown a screen reader. */}
          <strong role="status" aria-busy={running}>
            {status}
          </strong>
          <span class="muted">
            {race.current.value && `${race.current.value.config} on ${race.current.value.file}`}
          </span>
        </p>
        <progress aria-label="Finished runs" value={total - left} max={Math.max(1, total)} />
      </div>
      {race.lines.value.length + race.setup.value.tables.length > 0 && (
        <button onClick={clear}>Clear</button>
      )}
    </section>
  );
}

function Scores() {
  return (
    <ul class="scores" aria-label="Scores">
      {race.comparison.value.scores.map((score, index) => (
        <li key={score.config} class="card" style={{ "--series": colorOf(index) }}>
          <h2>{score.config}</h2>
          <dl class="figures">
            <div>
              <dt>Solved</dt>
              <dd>
                {formatCount(score.times.length)} <small>of {formatCount(score.finished)}</small>
              </dd>
            </div>
            <div title="The mean time, where an unsolved model counts twice the limit">
              <dt>PAR-2</dt>
              <dd>{score.par2 === undefined ? "–" : formatSeconds(score.par2)}</dd>
            </div>
          </dl>
          <p class="muted">
            {score.safe} safe, {score.unsafe} unsafe{" "}
            {score.wrong > 0 && <strong class="flag">{score.wrong} wrong</strong>}
          </p>
        </li>
      ))}
    </ul>
  );
}

function Basis() {
  const { lines, remarks } = race.comparison.value;
  const all = race.lines.value.length;
  const which =
    lines.length === all
      ? `all ${plural(all, "model")}`
      : `the ${formatCount(lines.length)} of ${plural(all, "model")} that every column has`;
  return (
    <section
      class={`basis ${remarks.length > 0 ? "unknown" : ""}`}
      aria-label="Basis of the scores"
    >
      <p>
        The scores and plots compare {which}, under a limit of {race.setup.value.limitSeconds} s.
      </p>
      <ul>
        {remarks.map((remark) => (
          <li key={remark}>{remark}</li>
        ))}
      </ul>
    </section>
  );
}

function Plots() {
  const [wantedAcross, setAcross] = useState<string>();
  const [wantedUp, setUp] = useState<string>();
  const configs = race.configs.value;
  const across = configs.find((config) => config === wantedAcross) ?? configs[0];
  const up = configs.find((config) => config === wantedUp) ?? configs[1];
  const options = configs.map((config) => [config, config] as const);
  const limit = race.setup.value.limitSeconds;
  return (
    <div class="columns">
      <CactusPlot scores={race.comparison.value.scores} limit={limit} />
      {across !== undefined && up !== undefined && (
        <ScatterPlot
          lines={race.comparison.value.lines}
          {...{ across, up, limit }}
          controls={
            <>
              <Select label="x" value={across} options={options} onChange={setAcross} />
              <Select label="y" value={up} options={options} onChange={setUp} />
            </>
          }
        />
      )}
    </div>
  );
}

export function RaceView() {
  useLayoutEffect(() => void race.openRace(), []);
  if (!race.owner.value) return null;
  const elsewhere = race.owner.value === "another tab";
  const disagreements = race.lines.value.filter((line) => line.disputed.length > 0).length;
  return (
    <>
      <div class="intro">
        <h1>Race the engines</h1>
        <p>Run a benchmark set under several configurations, and compare them with other tools.</p>
      </div>
      {elsewhere && (
        <Notice>
          Another tab has this race, so here it can only be read. Two at once would spoil each
          other's times. <button onClick={race.takeRace}>Use it here</button>
        </Notice>
      )}
      <fieldset class="stack" disabled={elsewhere}>
        <div class="columns">
          <Models />
          <RaceSetup />
        </div>
        {race.problems.value.map((problem) => (
          <Problem key={problem} message={problem} />
        ))}
        {race.remarks.value.map((remark) => (
          <p key={remark} class="muted remark">
            {remark}
          </p>
        ))}
        {race.storageProblem.value && <Notice>{race.storageProblem.value}</Notice>}
        <Controls />
        <Reports />
      </fieldset>
      {disagreements > 0 && (
        <Notice error>
          {plural(disagreements, "disagreement")}: a property is called both safe and unsafe.
        </Notice>
      )}
      {race.rows.value.length > 0 && (
        <>
          <Scores />
          <Basis />
          <Plots />
        </>
      )}
      {race.lines.value.length > 0 && <RaceTable />}
    </>
  );
}
