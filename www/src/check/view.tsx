import { KstepError, type Property } from "kstep";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { STARTER } from "../../examples/gallery.js";
import { FileButton, Notice, Problem } from "../common/controls.js";
import { chosenFiles } from "../common/files.js";
import { capitalized } from "../common/format.js";
import { Icon } from "../common/icon.js";
import { editableText, formatOf, fromText, type Model } from "../common/model.js";
import { labelOf } from "../common/property.js";
import { unsaved } from "./drafts.js";
import { Editor } from "./editor.js";
import { Evidence } from "./evidence.js";
import { Gallery } from "./gallery.js";
import { LemmaChart } from "./live.js";
import { Properties } from "./properties.js";
import { Drafts, Maps } from "./shelf.js";
import * as state from "./state.js";
import { Summary } from "./summary.js";
import { ModelBar } from "./toolbar.js";

function openInEditor(model: Model): void {
  state.sourceShown.value = true;
  state.openModel(model);
}

function onPaste({ target, clipboardData }: ClipboardEvent): void {
  const typing = target instanceof Element && target.closest("textarea, input:read-write");
  if (typing || !clipboardData) return;
  const text = clipboardData.getData("text/plain");
  const format = formatOf(text);
  if (clipboardData.files.length > 0) void state.openFiles(chosenFiles(clipboardData.files));
  else if (text.trim() === "") return;
  else if (format || !state.model.value) openInEditor(fromText(`pasted.${format ?? "aag"}`, text));
  else {
    const kind = /\bendmodule\b/.test(text) ? "Verilog" : "neither AIGER nor BTOR2";
    state.reportProblem(`The pasted text is ${kind}, so the open model stays.`);
  }
}

function Welcome() {
  return (
    <section class="welcome">
      <div>
        <h1>Prove a circuit safe, or see exactly how it fails.</h1>
        <p>
          kstep is a hardware model checker built on IC3. It runs in this tab, and checks every
          proof and every trace before it gives a verdict.
        </p>
      </div>
      <div class="drop-zone">
        <strong>Drop or paste a model</strong>
        <span class="muted">
          AIGER with its Yosys maps, or BTOR2. For Verilog there is{" "}
          <a href="verilog.html">a page of its own</a>.
        </span>
        <div class="row">
          <FileButton label="Choose a file" primary onFiles={state.openFiles} />
          <button onClick={() => openInEditor(STARTER)}>
            <Icon name="code" /> Write one
          </button>
        </div>
      </div>
    </section>
  );
}

function Results({ run }: { run: state.Run }) {
  const [wanted, setWanted] = useState<Property>();
  const results = run.result?.properties ?? [];
  // Until someone chooses, a failure is the most urgent thing to show.
  const selected = wanted
    ? results.find((property) => labelOf(property) === labelOf(wanted))
    : (results.find(({ verdict }) => verdict === "unsafe") ?? results[0]);
  const undecided = run.status !== "failed" && (run.result?.verdict ?? "unknown") === "unknown";
  return (
    <div class="stack">
      <Summary run={run} />
      {(run.result ?? run.inspection)?.warnings.map(({ message }) => (
        <Notice key={message}>{capitalized(message)}</Notice>
      ))}
      {(run.status === "running" || undecided) && <LemmaChart run={run} />}
      {(run.status !== "failed" || selected) && run.inspection && (
        <Properties run={run} selected={wanted ?? selected} onSelect={setWanted} />
      )}
      {run.result && selected && (
        <Evidence
          key={labelOf(selected)}
          model={run.model}
          result={run.result}
          property={selected}
        />
      )}
    </div>
  );
}

function Workspace({ model, run }: { model: Model; run: state.Run }) {
  const text = useMemo(() => editableText(model), [model]);
  const source = model.source ?? text;
  const format = formatOf(source ?? "") === "btor2" ? "BTOR2" : "AIGER";
  const { error } = run;
  const marked =
    error instanceof KstepError && error.line !== undefined
      ? { line: error.line, message: capitalized(error.message) }
      : undefined;

  useLayoutEffect(() => {
    if (marked) state.sourceShown.value = true;
  }, [error]);
  // The button that opened the model may be gone, and the keyboard's place with it.
  useLayoutEffect(() => document.querySelector("h1")?.focus({ preventScroll: true }), []);

  return (
    <>
      <ModelBar model={model} hasSource={source !== undefined} />
      <Maps model={model} />
      {unsaved.value && (
        <Notice>The browser will not store your text, so a reload would lose it.</Notice>
      )}
      <div class="workspace">
        {state.sourceShown.value && source !== undefined && (
          <Editor
            label={model.source === undefined ? `${format} text` : "Verilog source"}
            text={source}
            onInput={model.source === undefined ? state.editModel : undefined}
            error={marked}
          />
        )}
        <Results run={run} />
      </div>
    </>
  );
}

export function CheckView() {
  useLayoutEffect(() => {
    addEventListener("paste", onPaste);
    return () => removeEventListener("paste", onPaste);
  }, []);
  const model = state.model.value;
  const run = state.run.value;
  return (
    <>
      {state.problem.value && <Problem message={state.problem.value} />}
      <Drafts />
      {model && run ? <Workspace key={model.name} model={model} run={run} /> : <Welcome />}
      <Gallery heading={model ? "Examples" : "Or start with an example"} />
    </>
  );
}
