/** The open model's name and size, its settings, and what can be done with it. */
import type { Inspection, Word } from "kstep";
import { useMemo } from "preact/hooks";
import { Checkbox, FileButton, Select, TimeLimit } from "../common/controls.js";
import { ENGINE_OPTIONS } from "../common/engines.js";
import { plural } from "../common/format.js";
import { Icon } from "../common/icon.js";
import { LinkButton } from "../common/link-button.js";
import { objectionToLink } from "../common/link.js";
import type { Model } from "../common/model.js";
import { ResultFiles } from "./result-files.js";
import { writeLink, type Settings } from "./link.js";
import * as state from "./state.js";

function describeWords(words: Word[]): string[] {
  const vectors = words.filter(({ indexWidth }) => indexWidth === undefined);
  const count = (kind: string) => vectors.filter((word) => word.kind === kind).length;
  const memories = words.filter(
    ({ kind, indexWidth }) => indexWidth !== undefined && (kind === "input" || kind === "state"),
  );
  return [
    plural(count("input"), "input"),
    plural(count("state"), "register"),
    ...(memories.length > 0 ? [plural(memories.length, "memory", "memories")] : []),
  ];
}

function describe({ signals, words, gates }: Inspection): string {
  const count = (kind: string) => signals.filter((signal) => signal.kind === kind).length;
  return [
    ...(words
      ? describeWords(words)
      : [
          plural(count("input"), "input"),
          plural(count("latch"), "latch", "latches"),
          plural(gates, "gate"),
        ]),
    ...(count("constraint") > 0 ? [plural(count("constraint"), "constraint")] : []),
  ].join(" · ");
}

function checkWith(change: Partial<Settings>): void {
  state.changeSettings(change);
  void state.startCheck();
}

export function ModelBar({ model, hasSource }: { model: Model; hasSource: boolean }) {
  // The model of the run changes only after a pause in typing.
  const { inspection, status, result, model: checked = model } = state.run.value ?? {};
  const { engine, timeoutSeconds, shortest } = state.settings.value;
  const objection = useMemo(() => objectionToLink(checked), [checked]);
  return (
    <div class="model-bar">
      <div class="model-name">
        <h1 tabIndex={-1}>{model.name}</h1>
        <p class="muted">
          {inspection ? describe(inspection) : plural(model.bytes.length, "byte")}
        </p>
      </div>
      <div class="row">
        <FileButton label="Open" onFiles={state.openFiles} />
        {hasSource && (
          <button
            aria-pressed={state.sourceShown.value}
            onClick={() => (state.sourceShown.value = !state.sourceShown.value)}
          >
            <Icon name="code" />
            {model.source === undefined ? "Edit" : "Verilog"}
          </button>
        )}
        <LinkButton
          write={() => writeLink(model, state.settings.value)}
          objection={objection}
          onError={state.reportProblem}
        />
        <ResultFiles model={model} result={status === "finished" ? result : undefined} />
      </div>
      <div class="row settings">
        <Select
          label="Engine"
          value={engine}
          options={ENGINE_OPTIONS}
          onChange={(chosen) => checkWith({ engine: chosen })}
        />
        <TimeLimit
          seconds={timeoutSeconds}
          onChange={state.changeTimeLimit}
          onEnter={() => void state.startCheck()}
        />
        <Checkbox
          label="Shortest traces"
          checked={shortest}
          onChange={(wanted) => checkWith({ shortest: wanted })}
        />
      </div>
    </div>
  );
}
