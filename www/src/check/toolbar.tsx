/** The open model's name and size, its settings, and what can be done with it. */
import type { Inspection } from "kstep";
import { useState } from "preact/hooks";
import { DownloadButton, FileButton, Select, TimeLimit } from "../common/controls.js";
import { ENGINE_OPTIONS } from "../common/engines.js";
import { download } from "../common/files.js";
import { plural } from "../common/format.js";
import { Icon } from "../common/icon.js";
import { writeLink } from "./link.js";
import { stemOf, type Model } from "./model.js";
import * as state from "./state.js";

function describe({ signals, gates }: Inspection): string {
  const count = (kind: string) => signals.filter((signal) => signal.kind === kind).length;
  return [
    plural(count("input"), "input"),
    plural(count("latch"), "latch", "latches"),
    plural(gates, "gate"),
    ...(count("constraint") > 0 ? [plural(count("constraint"), "constraint")] : []),
  ].join(" · ");
}

function LinkButton({ model }: { model: Model }) {
  const [done, setDone] = useState<string>();
  async function share() {
    history.replaceState(null, "", `#${writeLink(model, state.settings.value)}`);
    try {
      await navigator.clipboard.writeText(location.href);
      setDone("Link copied");
    } catch {
      setDone("Link is in the address bar");
    }
  }
  return (
    <button
      aria-live="polite"
      onClick={() => void share().catch(state.reportProblem)}
      onBlur={() => setDone(undefined)}
    >
      <Icon name={done ? "check" : "link"} />
      {done ?? "Copy link"}
    </button>
  );
}

export function ModelBar({ model, hasSource }: { model: Model; hasSource: boolean }) {
  const { inspection, status, result } = state.run.value ?? {};
  const { engine, timeoutSeconds, shortest } = state.settings.value;
  const saveJson = () => download(`${stemOf(model)}.json`, JSON.stringify(result));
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
        <LinkButton model={model} />
        <DownloadButton label="JSON" inactive={status !== "finished"} onClick={saveJson} />
      </div>
      <div class="row settings">
        <Select
          label="Engine"
          value={engine}
          options={ENGINE_OPTIONS}
          onChange={(chosen) => state.changeSettings({ engine: chosen })}
        />
        <TimeLimit
          seconds={timeoutSeconds}
          onChange={(seconds) => state.changeSettings({ timeoutSeconds: seconds })}
        />
        <label class="field">
          <input
            type="checkbox"
            checked={shortest}
            onChange={(event) => state.changeSettings({ shortest: event.currentTarget.checked })}
          />
          <span>Shortest traces</span>
        </label>
      </div>
    </div>
  );
}
