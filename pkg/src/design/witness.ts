/** The AIGER witness format. */
import { labelOf } from "../selection.js";
import { writeBtor2Witness } from "./btor2-witness.js";
import { unrolled } from "./lasso.js";
import { selectFailure, type PropertyChoice, type Traced } from "./select.js";

/** A failure as an AIGER or BTOR2 witness. By default, that of the first unsafe property. */
export function toWitness(result: Traced, property?: PropertyChoice): string {
  const { property: failing, trace } = selectFailure(result, property);
  if (result.words) return writeBtor2Witness(failing, result.words, trace);
  const inputs = result.signals.filter(({ kind }) => kind === "input").length;
  const latches = result.signals.filter(({ kind }) => kind === "latch").length;
  const initial = trace.steps[0]?.slice(inputs, inputs + latches) ?? "";
  const rows = trace.steps.map((step) => step.slice(0, inputs));
  return ["1", labelOf(failing), initial, ...unrolled(failing, trace, rows), ".", ""].join("\n");
}
