/** Choosing what races: configurations and the time limit. */
import { sort } from "d3-array";
import { check, type Engine } from "kstep";
import { useState } from "preact/hooks";
import { Notice, Select, TimeLimit } from "../common/controls.js";
import { ENGINE_OPTIONS, ENGINES } from "../common/engines.js";
import { messageOf } from "../common/format.js";
import { Icon } from "../common/icon.js";
import { nameOf, plain, readTuning } from "./configuration.js";
import { changeSetup, chooseConfiguration, setup } from "./state.js";

/** The core knows its switches, and names a wrong one when it is given any model. */
const SMALLEST_MODEL = "aag 0 0 0 0 0 1\n0\n";

function CustomConfiguration() {
  const [engine, setEngine] = useState<Engine>("ic3");
  const [workers, setWorkers] = useState("1");
  const [switches, setSwitches] = useState("");
  const [problem, setProblem] = useState<string>();
  const counts = Array.from(
    { length: navigator.hardwareConcurrency },
    (_, index) => `${index + 1}`,
  );

  async function add() {
    const configuration = { engine, workers: Number(workers), tuning: readTuning(switches) };
    await check(SMALLEST_MODEL, configuration);
    chooseConfiguration(configuration, true);
    setProblem(undefined);
  }

  return (
    <details class="custom">
      <summary>Add a configuration of your own</summary>
      <form
        class="row"
        onSubmit={(event) => {
          event.preventDefault();
          add().catch((error: unknown) => setProblem(messageOf(error)));
        }}
      >
        <Select label="Engine" value={engine} options={ENGINE_OPTIONS} onChange={setEngine} />
        <Select
          label="Workers"
          value={workers}
          options={counts.map((count) => [count, count])}
          onChange={setWorkers}
        />
        <label class="field">
          <span>Switches</span>
          <input
            type="text"
            placeholder="simplify=false"
            value={switches}
            onInput={(event) => setSwitches(event.currentTarget.value)}
          />
        </label>
        <button>
          <Icon name="plus" /> Add
        </button>
      </form>
      {problem && <Notice error>{problem}</Notice>}
    </details>
  );
}

function Choice(props: { name: string; chosen: boolean; onChange: (chosen: boolean) => void }) {
  return (
    <label class="choice">
      <input
        type="checkbox"
        checked={props.chosen}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.name}
    </label>
  );
}

export function RaceSetup() {
  const { configurations, unticked = [], limitSeconds } = setup.value;
  const chosen = configurations.map(nameOf);
  // In the order of their names, so that a tick moves no box.
  const known = sort([...configurations, ...unticked], nameOf);
  const offered = new Map([...ENGINES.map(plain), ...known].map((one) => [nameOf(one), one]));
  return (
    <section class="card">
      <header>
        <h2>Configurations</h2>
        <TimeLimit
          seconds={limitSeconds}
          onChange={(seconds) => changeSetup({ limitSeconds: seconds })}
        />
      </header>
      <div class="body stack">
        <div class="row" role="group" aria-label="Configurations">
          {[...offered].map(([name, configuration]) => (
            <Choice
              key={name}
              name={name}
              chosen={chosen.includes(name)}
              onChange={(on) => chooseConfiguration(configuration, on)}
            />
          ))}
        </div>
        <CustomConfiguration />
      </div>
    </section>
  );
}
