/** Checks the model of an elaborated design, and gives the result in the design's terms. */
import { KstepError } from "../error.js";
import { check, type CheckOptions, type PropertyResult, type Result } from "../index.js";
import { withGoals } from "../shared/goals.js";
import { explainVacuity } from "./blame.js";
import { halfJoiner, joinHalves, partnersIn } from "./halves.js";
import { locator, warnOfStoppedClocks } from "./locate.js";
import type { Request } from "./request.js";
import { describeStimulus } from "./stimulus.js";
import { announce } from "./synthesize.js";
import type { Synthesis, VerilogResult } from "./types.js";
import { Vacuity } from "./vacuity.js";
import type { Elaboration } from "./yosys/protocol.js";

export async function checkDesign(
  design: Elaboration,
  synthesis: Synthesis,
  request: Request,
): Promise<VerilogResult> {
  const { model, top, clocking, assumptions, skipped, switchedOff, variables, resetHint } =
    synthesis;
  requireProperty(synthesis);
  const locateIn = locator(design);
  const partners = partnersIn(design);
  const join = halfJoiner(partners);
  let words: Result["words"];
  const locate = (property: PropertyResult) => locateIn(property, words);
  const { onProgress } = request;
  const vacuity = new Vacuity(design, (decided) => announce(request, "vacuity", locate(decided)));
  const options: CheckOptions = {
    ...request.options,
    timeoutMs: request.remainingMs(),
    onProgress({ decided: half, ...progress }) {
      words ??= progress.read?.words;
      vacuity.releaseOverdue();
      const whole = half && join(half);
      const decided = whole && vacuity.admit(whole);
      onProgress?.({
        ...progress,
        ...(vacuity.isAllThatIsLeft && { phase: "vacuity" }),
        elapsedMs: request.elapsedMs(),
        ...(decided && { decided: locate(decided) }),
      });
    },
  };
  const checked = await check(model, withGoals(options, vacuity.goals));
  vacuity.release();
  const located = joinHalves(checked.properties, partners).map((property) =>
    locate(vacuity.revise(property)),
  );
  const properties = located.filter((each) => !("outcome" in each));

  announce(request, "vacuity");
  const isRestated = (code: string) =>
    code === "outputs-ignored" || (code === "vacuous" && vacuity.end !== undefined);
  const warnings = [
    ...synthesis.warnings,
    ...checked.warnings.filter(({ code }) => !isRestated(code)),
    ...(await explainVacuity(design, vacuity, checked, request)),
    ...warnOfStoppedClocks(design, properties, words),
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
    switchedOff,
    variables,
    ...(resetHint !== undefined && { resetHint }),
  };
}

const ADVICE = " Add one, such as: assert property (@(posedge clk) count <= 9);";

function requireProperty({ properties, covers, top, warnings, skipped }: Synthesis): void {
  if (properties.length + covers.length > 0) return;
  const notes = warnings
    .filter(({ code }) => code === "not-checked")
    .map(({ message, source }) => ` In ${source?.file ?? ""}, ${message}.`);
  throw new KstepError(
    "no-property",
    `${top} has no assertion and no cover.${notes.join("") || ADVICE}`,
    skipped[0],
  );
}

function overallVerdict(properties: PropertyResult[]): Result["verdict"] {
  if (properties.some(({ verdict }) => verdict === "unsafe")) return "unsafe";
  return properties.length > 0 && properties.every(({ verdict }) => verdict === "safe")
    ? "safe"
    : "unknown";
}
