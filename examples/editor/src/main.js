/** From an edit to a marked line: Yosys makes the model, and kstep checks it. */
import { check, readTrace } from "kstep";
import initialSource from "./design.sv?raw";
import { createEditor, markLines } from "./editor.js";
import { showAssertions, showStatus, showTrace } from "./panel.js";
import { synthesizeInWorker } from "./yosys.js";

let controller = new AbortController();
let previousResult;

const editor = createEditor(document.querySelector("#editor"), initialSource, (source) => {
  controller.abort();
  controller = new AbortController();
  showStatus("busy", "Checking…");
  setTimeout(update, 300, source, controller.signal);
});
update(initialSource, controller.signal);

async function update(source, signal) {
  try {
    const design = await synthesizeInWorker(source, signal);
    if (design.error !== undefined) showProblem(design.error, design.line);
    else if (design.assertions.length === 0) showProblem("The design has no assertion.");
    else {
      const { model, map, assertions } = design;
      const result = await check(model, { map, hints: previousResult, signal, timeoutMs: 20_000 });
      previousResult = result;
      showResult(result, assertions);
    }
  } catch (error) {
    // An aborted check has been replaced by a newer one.
    if (!signal.aborted) showProblem(error.message);
  }
}

function showResult(result, assertions) {
  const outcomes = result.properties.map((property) => ({
    ...assertions[property.index],
    verdict: property.verdict,
    message: describe(property),
  }));
  const failures = outcomes.filter(({ verdict }) => verdict === "unsafe");
  const summary = {
    safe: "Every assertion is proved",
    unsafe: `${failures.length} of ${outcomes.length} assertions can fail`,
    unknown: "Some assertions are undecided",
  }[result.verdict];
  showStatus(result.verdict, `${summary} (${Math.round(result.stats.elapsedMs)} ms)`);
  showAssertions(outcomes);
  showTrace(failures.length > 0 ? readTrace(result) : undefined);
  markLines(editor, failures);
}

function describe(property) {
  if (property.verdict === "safe") return "proved";
  if (property.verdict === "unsafe") return `fails in step ${property.trace.steps.length - 1}`;
  return `holds for ${property.safeDepth} steps (${property.reason})`;
}

function showProblem(message, line) {
  showStatus("error", message);
  showAssertions([]);
  showTrace(undefined);
  markLines(editor, [{ line, message }]);
}
