/** From an edit to a marked line, in one call. */
import { readTrace } from "kstep";
import { checkVerilog } from "kstep/verilog";
import initialSource from "./design.sv?raw";
import { createEditor, markLines } from "./editor.js";
import { showAssertions, showStatus, showTrace, showWarnings } from "./panel.js";

let controller = new AbortController();
let hints;

const editor = createEditor(document.querySelector("#editor"), initialSource, (source) => {
  controller.abort();
  controller = new AbortController();
  showStatus("busy", "Checking…");
  setTimeout(update, 300, source, controller.signal);
});
update(initialSource, controller.signal);

async function update(source, signal) {
  try {
    hints = await checkVerilog({ "design.sv": source }, { hints, signal, timeoutMs: 60_000 });
    showResult(hints);
  } catch (error) {
    // An aborted check has been replaced by a newer one.
    if (!signal.aborted) showProblem(error);
  }
}

function showResult(result) {
  const outcomes = [...result.properties, ...result.covers].map((property) => ({
    label: property.name ?? (property.outcome ? "cover" : "assert"),
    line: property.source.line,
    verdict: property.outcome ?? property.verdict,
    message: property.outcome ?? describe(property),
  }));
  const failures = outcomes.filter(({ verdict }) => verdict === "unsafe");
  const summary = {
    safe: "Every assertion is proved",
    unsafe: `${failures.length} of ${result.properties.length} assertions can fail`,
    unknown: "There is no verdict",
  }[result.verdict];
  showStatus(result.verdict, `${summary} (${Math.round(result.stats.elapsedMs)} ms)`);
  showAssertions(outcomes);
  showWarnings(result.warnings);
  showTrace(failures.length > 0 ? readTrace(result) : undefined);
  markLines(editor, failures);
}

function describe({ verdict, markedStep, safeDepth, reason }) {
  if (verdict === "safe") return "proved";
  if (verdict === "unknown") return `holds for ${safeDepth} steps (${reason})`;
  return markedStep === undefined ? "can wait for ever" : `fails in step ${markedStep}`;
}

function showProblem({ message, line }) {
  showStatus("error", message);
  showAssertions([]);
  showWarnings([]);
  showTrace(undefined);
  markLines(editor, [{ line, message }]);
}
