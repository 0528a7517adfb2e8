import { KstepError } from "../error.js";
import { check, type PropertyResult, type Result } from "../index.js";
import { labelOf } from "../selection.js";
import { lengthOf } from "../shared/traces.js";
import { readRequest, type Request } from "./request.js";
import { describeStimulus } from "./stimulus.js";
import { announce, assemble, elaborateInTime, ofFlavor } from "./synthesize.js";
import type {
  AssertionResult,
  CoverResult,
  Synthesis,
  VerilogFiles,
  VerilogOptions,
  VerilogResult,
} from "./types.js";
import { warnOfVacuity } from "./vacuity.js";
import type { Elaboration } from "./yosys/protocol.js";

const OUTCOMES = { unsafe: "reached", safe: "unreachable", unknown: "unknown" } as const;

/**
 * Decides the assertions and covers of a Verilog design. Reaching a limit gives `"unknown"`, and
 * is not an error.
 */
export function checkVerilog(
  files: VerilogFiles,
  options: VerilogOptions = {},
): Promise<VerilogResult> {
  return runCheck(files, options);
}

/** `onModel` gets the model before it is checked. */
export async function runCheck(
  files: VerilogFiles,
  options: VerilogOptions,
  onModel?: (model: Uint8Array) => void,
): Promise<VerilogResult> {
  const request = readRequest(files, options);
  let design;
  try {
    design = await elaborateInTime(request);
  } catch (error) {
    const isOwnLimit =
      error instanceof KstepError && error.code === "timeout" && error !== options.signal?.reason;
    if (isOwnLimit) return nothingChecked(request, error.message);
    throw error;
  }
  const synthesis = assemble(design);
  onModel?.(synthesis.model);
  return checkDesign(design, synthesis, request);
}

async function checkDesign(
  design: Elaboration,
  synthesis: Synthesis,
  request: Request,
): Promise<VerilogResult> {
  const { model, top, clocking, assumptions, skipped } = synthesis;
  requireProperty(synthesis);
  const locate = locator(design);
  const { onProgress } = request;
  const checked = await check(model, {
    ...request.options,
    timeoutMs: request.remainingMs(),
    onProgress:
      onProgress &&
      (({ decided, ...progress }) =>
        onProgress({
          ...progress,
          elapsedMs: request.elapsedMs(),
          ...(decided && { decided: locate(decided) }),
        })),
  });
  const located = checked.properties.map(locate);
  const properties = located.filter((each) => !("outcome" in each));

  announce(request, "vacuity");
  const vacuity = await warnOfVacuity(design, checked, request);
  const isRestated = (code: string) =>
    code === "outputs-ignored" ||
    (code === "vacuous" && vacuity.some((each) => each.code === code));
  const warnings = [
    ...synthesis.warnings,
    ...checked.warnings.filter(({ code }) => !isRestated(code)),
    ...vacuity,
  ];
  if (properties.length === 0) {
    warnings.push({
      code: "covers-only",
      message: "no assertion is checked, only covers, so there is no verdict",
    });
  }
  return {
    ...checked,
    verdict: overallVerdict(properties),
    properties,
    covers: located.filter((each) => "outcome" in each),
    warnings,
    stats: { ...checked.stats, elapsedMs: request.elapsedMs() },
    design: describeStimulus(design, checked.signals),
    top,
    clocking,
    assumptions,
    skipped,
  };
}

function requireProperty({ properties, covers, top, warnings, skipped }: Synthesis): void {
  if (properties.length + covers.length > 0) return;
  const notes = warnings
    .filter(({ code }) => code === "not-checked")
    .map(({ message, source }) => ` In ${source?.file ?? ""}, ${message}.`);
  throw new KstepError(
    "no-property",
    `${top} has no assertion and no cover.${notes.join("")}`,
    skipped[0],
  );
}

function locator(design: Elaboration): (property: PropertyResult) => AssertionResult | CoverResult {
  const checks = { bad: ofFlavor(design, "assert", "cover"), justice: ofFlavor(design, "live") };
  return (property) => {
    const origin = checks[property.kind === "justice" ? "justice" : "bad"][property.index];
    if (origin === undefined)
      throw new KstepError("internal", `${labelOf(property)} is not in the design.`);
    const located: AssertionResult = { ...property, ...origin.statement };
    if (property.verdict === "unsafe" && property.kind !== "justice") {
      located.markedStep = lengthOf(property.trace) - (origin.isLate ? 2 : 1);
    }
    return origin.flavor === "cover"
      ? { ...located, outcome: OUTCOMES[property.verdict] }
      : located;
  };
}

function overallVerdict(properties: PropertyResult[]): Result["verdict"] {
  if (properties.some(({ verdict }) => verdict === "unsafe")) return "unsafe";
  return properties.length > 0 && properties.every(({ verdict }) => verdict === "safe")
    ? "safe"
    : "unknown";
}

/** The result where time ran out before there was a model. */
function nothingChecked(request: Request, message: string): VerilogResult {
  return {
    version: 1,
    verdict: "unknown",
    signals: [],
    properties: [],
    covers: [],
    warnings: [{ code: "timeout", message }],
    stats: {
      queries: 0,
      lemmas: 0,
      depth: 0,
      elapsedMs: request.elapsedMs(),
      peakMemoryMb: 0,
      workers: 0,
      engines: [],
    },
    top: request.order.top ?? "",
    clocking: { model: "single", clocks: [] },
    assumptions: [],
    skipped: [],
  };
}
