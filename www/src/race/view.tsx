import { useState } from "preact/hooks";
import { EXAMPLES } from "../../examples/gallery.js";
import { FileButton, Notice, Select } from "../common/controls.js";
import { formatCount, formatSeconds, plural } from "../common/format.js";
import { Icon } from "../common/icon.js";
import { CactusPlot, colorOf, ScatterPlot } from "./plots.js";
import { RaceSetup } from "./setup.js";
import * as race from "./state.js";
import { RaceTable } from "./table.js";

const addExamples = () =>
  race.addFiles(
    EXAMPLES.map(({ name, bytes }) => ({ path: name, read: () => Promise.resolve(bytes) })),
  );

function Models() {
  const { size } = race.models.value;
  const expected = race.setup.value.expected.length;
  return (
    <section class="card">
      <header>
        <h2>Models</h2>
        <span class="muted">
          {plural(size, "model")}
          {expected > 0 && `, ${plural(expected, "expected verdict")}`}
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
          Or drop files, folders and zip archives anywhere. Tables count too: expected verdicts (
          <code>file, property, verdict</code>) or another tool's results (also <code>seconds</code>
          ).
        </p>
      </div>
    </section>
  );
}

function Controls() {
  const total = race.models.value.size * race.setup.value.configurations.length;
  const left = race.pending.value.length;
  const running = race.running.value !== undefined;
  const idle = !running && left === 0;

  let status = `${formatCount(total - left)} of ${plural(total, "run")} finished`;
  if (race.setup.value.configurations.length === 0) status = "Choose a configuration";
  else if (total === 0 && race.lines.value.length === 0) status = "Add models to begin";
  else if (total === 0) status = "These rows were kept. Add their models to go on";
  const clear = () => {
    if (confirm("Remove all models and results of this race?")) race.clearRace();
  };

  return (
    <section class="card race-controls" aria-label="Progress">
      <button
        class="primary"
        aria-disabled={idle}
        onClick={() => (running ? race.pauseRace() : void race.startRace())}
      >
        <Icon name={running ? "pause" : "play"} />
        {running ? "Pause" : left > 0 && left < total ? "Resume" : "Start"}
      </button>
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
      {race.lines.value.length > 0 && <button onClick={clear}>Clear</button>}
    </section>
  );
}

function Scores() {
  return (
    <ul class="scores" aria-label="Scores">
      {race.scores.value.map((score, index) => (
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
            {score.safe} safe, {score.unsafe} unsafe
            {score.wrong > 0 && <strong class="flag">{score.wrong} wrong</strong>}
          </p>
        </li>
      ))}
    </ul>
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
      <CactusPlot scores={race.scores.value} limit={limit} />
      {across !== undefined && up !== undefined && (
        <ScatterPlot
          lines={race.lines.value}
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
  const disagreements = race.lines.value.filter((line) => line.disagrees).length;
  return (
    <>
      <div class="intro">
        <h1>Race the engines</h1>
        <p>Run a benchmark set under several configurations, and compare them with other tools.</p>
      </div>
      <div class="columns">
        <Models />
        <RaceSetup />
      </div>
      {race.problems.value.map((problem) => (
        <Notice key={problem} error>
          {problem}
        </Notice>
      ))}
      {race.storageProblem.value && <Notice>{race.storageProblem.value}</Notice>}
      <Controls />
      {disagreements > 0 && (
        <Notice error>
          {plural(disagreements, "disagreement")}: a property is called both safe and unsafe.
        </Notice>
      )}
      {race.rows.value.length > 0 && (
        <>
          <Scores />
          <Plots />
        </>
      )}
      {race.lines.value.length > 0 && <RaceTable />}
    </>
  );
}
